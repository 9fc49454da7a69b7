package org.rmlkit.internal.problem.prior;

import java.util.List;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Gives entries the correlations of an ensemble's members. L has orthogonal columns, one for each
 * direction in which the members vary, so it is never larger than the ensemble.
 */
public final class EnsembleMap implements GaussianMap {
  private final Matrix patterns;
  private final double[] variances;

  /** Takes each entry's deviations from its mean over the members, scaled to the length 1. */
  public EnsembleMap(List<double[]> deviations) {
    Matrix byMember = Matrix.ofRows(deviations.get(0).length, deviations);
    Spectrum spectrum = Spectrum.ofGram(byMember, 0);
    patterns = byMember.times(spectrum.vectors());
    variances = spectrum.values();
  }

  @Override
  public int dimension() {
    return variances.length;
  }

  @Override
  public double[] apply(double[] independent) {
    return patterns.times(independent);
  }

  @Override
  public double[] applyTransposed(double[] perEntry) {
    return patterns.transposeTimes(perEntry);
  }

  @Override
  public double[] nearestPreimage(double[] perEntry) {
    if (!Vectors.isFinite(perEntry)) {
      return GaussianMap.super.nearestPreimage(perEntry);
    }
    double[] independent = applyTransposed(perEntry);
    for (int i = 0; i < independent.length; i++) {
      independent[i] /= variances[i];
    }
    return independent;
  }
}
