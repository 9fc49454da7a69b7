package org.rmlkit.internal.problem.observations;

import java.util.Arrays;

/** Independent errors: K = diag(σ). */
public record IndependentNoise(double[] standardDeviations) implements Noise {
  @Override
  public void whiten(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= standardDeviations[i];
    }
  }

  @Override
  public void whitenTransposed(double[] values) {
    whiten(values);
  }

  @Override
  public double logDeterminant() {
    return Arrays.stream(standardDeviations).map(Math::log).sum();
  }

  @Override
  public double standardDeviation(int fittedIndex) {
    return standardDeviations[fittedIndex];
  }
}
