package org.rmlkit.internal.forecast;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/** Regresses any number of quantities on the same features, with an intercept. */
final class LeastSquares {
  /** Just above rounding: it steadies features that repeat each other, and biases no others. */
  private static final double RIDGE = 1e-12;

  /**
   * One quantity's fit.
   *
   * @param slopes by feature
   * @param variance the quantity's
   * @param leftVariance what the fit leaves of it, corrected for the number of features
   */
  record Fit(double intercept, double[] slopes, double variance, double leftVariance) {
    double at(double[] features) {
      return intercept + Vectors.dot(slopes, features);
    }
  }

  private final double[] means;
  private final double[] inverseScales;
  private final Matrix standardized;
  private final Cholesky normalEquations;
  private final double inflation;

  /**
   * Prepares the regression.
   *
   * @param features a row for each draw
   * @param distinct how many of the draws differ; more than the features and one
   */
  LeastSquares(List<double[]> features, int distinct) {
    means = Vectors.mean(features);
    inverseScales = new double[means.length];
    List<double[]> centred = features.stream().map(row -> Vectors.minus(row, means)).toList();
    centred.forEach(row -> Vectors.addScaled(inverseScales, 1, Vectors.product(row, row)));
    Arrays.setAll(inverseScales, i -> inverseScales[i] > 0 ? 1 / Math.sqrt(inverseScales[i]) : 0);
    standardized =
        Matrix.ofRows(
            means.length,
            centred.stream().map(row -> Vectors.product(row, inverseScales)).toList());
    normalEquations = Cholesky.ofSemidefinite(standardized.columnGram(), means.length, RIDGE);
    inflation = (distinct - 1.0) / (distinct - 1 - means.length);
  }

  Fit fit(double[] values) {
    double[] centred = Moments.centred(values);
    double[] solution = normalEquations.solve(standardized.transposeTimes(centred));
    double[] slopes = Vectors.product(solution, inverseScales);
    return new Fit(
        Moments.mean(values) - Vectors.dot(slopes, means),
        slopes,
        Vectors.squaredNorm(centred) / values.length,
        inflation * Vectors.squaredDistance(centred, standardized.times(solution)) / values.length);
  }
}
