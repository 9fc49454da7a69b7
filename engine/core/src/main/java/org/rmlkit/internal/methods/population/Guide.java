package org.rmlkit.internal.methods.population;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.ModeDensity;

/**
 * What steers the moves of one half of the families: the other half, held still. Members that
 * steered their own relatives would huddle, and overstate the evidence.
 *
 * @param shape the Gaussian of the positions
 */
record Guide(List<double[]> positions, Gaussian shape, ModeDensity modes) {
  /** Keeps the Gaussian proper where all positions agree; far below any posterior's variance. */
  private static final double SMALLEST_VARIANCE = 1e-14;

  /** After resampling, about this share of the members are as good as independent. */
  private static final double INDEPENDENT_SHARE = 0.5;

  static Guide of(List<double[]> positions, ModeDensity modes) {
    double[] mean = Vectors.mean(positions);
    double[] sds = deviations(positions);
    double[] units = Arrays.stream(sds).map(sd -> 1 / sd / Math.sqrt(positions.size())).toArray();
    List<double[]> standardized =
        positions.stream().map(z -> Vectors.product(Vectors.minus(z, mean), units)).toList();
    double[] covariance =
        withoutChance(
            Matrix.ofRows(mean.length, standardized).columnGram(), mean.length, positions.size());
    Arrays.setAll(covariance, i -> covariance[i] * sds[i / sds.length] * sds[i % sds.length]);
    return new Guide(positions, Gaussian.withCovariance(mean, covariance), modes);
  }

  /** Returns the sd of each coordinate. */
  static double[] deviations(List<double[]> positions) {
    double[] mean = Vectors.mean(positions);
    double[] squares = new double[mean.length];
    for (double[] position : positions) {
      double[] offset = Vectors.minus(position, mean);
      Vectors.addScaled(squares, 1.0 / positions.size(), Vectors.product(offset, offset));
    }
    return Arrays.stream(squares).map(square -> Math.sqrt(square + SMALLEST_VARIANCE)).toArray();
  }

  /**
   * Resets to 1 those eigenvalues of a correlation matrix that chance explains (Marchenko and
   * Pastur). Unlike shrinking, that leaves a thin ridge thin.
   */
  private static double[] withoutChance(double[] correlation, int dimension, int count) {
    double chance = Math.sqrt(dimension / (INDEPENDENT_SHARE * count));
    Spectrum spectrum = Spectrum.of(correlation, dimension, Double.NEGATIVE_INFINITY);
    double[] cleaned = new double[correlation.length];
    for (int k = 0; k < spectrum.values().length; k++) {
      double value = Math.max(SMALLEST_VARIANCE, spectrum.values()[k]);
      double kept = Math.abs(Math.sqrt(value) - 1) < chance ? 1 : value;
      double[] axis = spectrum.vectors().column(k);
      Arrays.setAll(cleaned, i -> cleaned[i] + kept * axis[i / dimension] * axis[i % dimension]);
    }
    return cleaned;
  }

  /** Returns the difference of two positions taken at random, which is as likely as its reverse. */
  double[] difference(RandomStream random) {
    return Vectors.minus(any(random), any(random));
  }

  private double[] any(RandomStream random) {
    return positions.get((int) (random.uniform() * positions.size()));
  }
}
