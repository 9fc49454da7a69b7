package org.rmlkit.internal.problem.observations;

/** Gaussian errors of the fitted observations, with the covariance C = KKᵀ. */
public interface Noise {
  /** Replaces v by K⁻¹v. */
  void whiten(double[] values);

  /** Replaces v by K⁻ᵀv. */
  void whitenTransposed(double[] values);

  /** Returns log det K. */
  double logDeterminant();

  /** Returns the standard deviation of a fitted observation, counted among the fitted ones. */
  double standardDeviation(int fittedIndex);
}
