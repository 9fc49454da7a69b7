package org.rmlkit.internal.problem.observations;

/** A factor L of the correlation matrix LLᵀ of some errors. */
public interface ErrorCorrelation {
  /** Replaces v by L⁻¹v. */
  void solve(double[] values);

  /** Replaces v by L⁻ᵀv. */
  void solveTransposed(double[] values);

  /** Returns Lv as a new array, which correlates independent standard normals. */
  double[] apply(double[] independent);

  /** Returns log det L. */
  double logDeterminant();

  /** Returns the diagonal of (LLᵀ)⁻¹: for each error, 1 over its variance given the others. */
  double[] precisions();

  /** Returns the correlation of some of the errors, whose indices are in order. */
  ErrorCorrelation restrictedTo(int[] kept);

  /** Returns log p(u_i | the other u) − log p(u_i), for errors u in units of their sd. */
  default double[] gainsFromTheOthers(double[] errors) {
    double[] pulls = errors.clone();
    solve(pulls);
    solveTransposed(pulls);
    double[] precisions = precisions();
    double[] gains = new double[errors.length];
    for (int i = 0; i < gains.length; i++) {
      double surprise = pulls[i] * pulls[i] / precisions[i];
      gains[i] = (errors[i] * errors[i] - surprise + Math.log(precisions[i])) / 2;
    }
    return gains;
  }
}
