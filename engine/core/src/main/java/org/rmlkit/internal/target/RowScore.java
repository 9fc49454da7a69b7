package org.rmlkit.internal.target;

import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.spi.ErrorModel;

/**
 * One row's −log p(y | g), split as ½u² + c. The split follows the error model's residual, and the
 * sum its density alone, so a poor residual costs runs and never correctness.
 *
 * @param residual u
 * @param rest c; infinite where the prediction cannot give the measurement
 */
record RowScore(double residual, double rest) {
  /** No density that a double can hold makes c lower, unless the residual is far too large. */
  static final double LOWEST_REST = -750;

  private static final RowScore IMPOSSIBLE = new RowScore(0, Double.POSITIVE_INFINITY);

  static RowScore of(ErrorModel model, Censoring censoring, double value, double predicted) {
    double loss =
        -switch (censoring) {
          case NONE -> model.logDensity(value, predicted);
          case BELOW -> model.logChanceBelow(value, predicted);
          case ABOVE -> model.logChanceAbove(value, predicted);
        };
    if (!Double.isFinite(loss)) {
      return IMPOSSIBLE;
    }
    if (censoring != Censoring.NONE) {
      double size = Math.sqrt(2 * Math.max(0, loss));
      return new RowScore(censoring == Censoring.BELOW ? size : -size, 0);
    }
    double residual = model.residual(value, predicted);
    if (!(loss - residual * residual / 2 >= LOWEST_REST)) {
      residual = Math.copySign(Math.sqrt(2 * Math.max(0, loss - LOWEST_REST)), predicted - value);
    }
    return new RowScore(residual, loss - residual * residual / 2);
  }

  boolean isPossible() {
    return rest < Double.POSITIVE_INFINITY;
  }

  double logDensity() {
    return -residual * residual / 2 - rest;
  }
}
