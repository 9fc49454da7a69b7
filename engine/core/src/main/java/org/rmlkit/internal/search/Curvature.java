package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Linearization;

/**
 * The misfit's Gauss-Newton model at one point, ½zᵀGᵀGz − bᵀz, reduced to the directions that the
 * data inform.
 *
 * @param information the leading eigenpairs of GᵀG
 * @param pull b = Gᵀ(Gz − r)
 */
public record Curvature(Spectrum information, double[] pull) {
  /** A direction in which the data add less than this to the prior's precision is left out. */
  static final double SMALLEST_INFORMATION = 2e-3;

  /** An average is taken over no more numbers than this. */
  private static final int MOST_NUMBERS = 12_000_000;

  public static Curvature at(Linearization at) {
    Matrix jacobian = at.jacobian();
    double[] offset = Vectors.minus(jacobian.times(at.point().position()), at.point().residual());
    return new Curvature(
        Spectrum.ofGram(jacobian, SMALLEST_INFORMATION), jacobian.transposeTimes(offset));
  }

  /**
   * Returns the posterior under the mean of one or more models.
   *
   * @param smallestInformation directions that are informed less than this keep their prior
   */
  public static LowRankGaussian posterior(List<Curvature> models, double smallestInformation) {
    double[] pull = Vectors.mean(models.stream().map(Curvature::pull).toList());
    Spectrum information =
        mean(
            models.stream().map(Curvature::information).toList(), pull.length, smallestInformation);
    return new LowRankGaussian(
        new LowRankGaussian(pull, information).covarianceTimes(pull), information);
  }

  /** Returns the eigenpairs above a floor of the mean of several GᵀG. */
  static Spectrum mean(List<Spectrum> informations, int dimension, double floor) {
    List<double[]> scaledRows = new ArrayList<>();
    int used = 0;
    for (Spectrum own : informations) {
      if (used > 0 && ((long) scaledRows.size() + own.values().length) * dimension > MOST_NUMBERS) {
        break;
      }
      used++;
      for (int i = 0; i < own.values().length && own.values()[i] > floor; i++) {
        scaledRows.add(Vectors.scaled(Math.sqrt(own.values()[i]), own.vectors().column(i)));
      }
    }
    if (scaledRows.isEmpty()) {
      return new Spectrum(new double[0], Matrix.ofColumns(dimension, List.of()));
    }
    Matrix stacked = Matrix.ofRows(dimension, scaledRows);
    scaledRows.clear();
    Spectrum sum = Spectrum.ofGram(stacked, used * floor);
    return new Spectrum(Vectors.scaled(1.0 / used, sum.values()), sum.vectors());
  }
}
