package org.rmlkit.internal.problem.observations;

/** A factor L of the correlation matrix LLᵀ of some errors. */
public interface ErrorCorrelation {
  /** Replaces v by L⁻¹v. */
  void solve(double[] values);

  /** Replaces v by L⁻ᵀv. */
  void solveTransposed(double[] values);

  /** Returns log det L. */
  double logDeterminant();
}
