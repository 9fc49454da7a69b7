package org.rmlkit.internal.target;

import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.spi.ErrorModel;

/**
 * How a {@link RowScore} changes with the prediction g. Differences of the error model cost no run,
 * and spare its author the derivatives.
 *
 * @param residual ∂u/∂g
 * @param rest ∂c/∂g
 */
record RowSlope(double residual, double rest) {
  /** A central difference over this share of a function's scale is good to about ten digits. */
  static final double STEP = 1e-5;

  /** A step that moves the score this many times more or less still gives about seven. */
  private static final double STEP_LATITUDE = 100;

  /** A try that sees no change lengthens the step by this, so that the tries span 30 decades. */
  private static final double LARGEST_GROWTH = 1e6;

  private static final int MOST_TRIES = 6;

  /** A difference of up to so many last places is rounding, which must not couple the rows. */
  private static final int ROUNDING_ULPS = 16;

  /** A censored row with a smaller residual is flat, and a longer step would only find its edge. */
  private static final double SATISFIED = 1e-3;

  static RowSlope of(ErrorModel model, Censoring censoring, double value, double predicted) {
    double size = Math.max(Math.abs(predicted), Math.abs(value));
    double step = STEP * (size > 0 ? size : 1);
    // It stays so at the very edge of what is possible, as at a count's mean of 0.
    RowSlope slope = new RowSlope(0, 0);
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      step = Math.max(step, ROUNDING_ULPS * Math.ulp(predicted));
      RowScore high = RowScore.of(model, censoring, value, predicted + step);
      RowScore low = RowScore.of(model, censoring, value, predicted - step);
      if (!high.isPossible() || !low.isPossible()) {
        if (tries > 0) {
          break;
        }
        step = STEP * Math.abs(predicted);
        continue;
      }
      double rise = high.residual() - low.residual();
      double restRise = high.rest() - low.rest();
      double magnitude = high.residual() * high.residual() + Math.abs(high.rest());
      if (Math.abs(restRise) <= ROUNDING_ULPS * Math.ulp(magnitude)) {
        restRise = 0;
      }
      double width = (predicted + step) - (predicted - step);
      slope = new RowSlope(rise / width, restRise / width);
      double moved = (Math.abs(rise) + Math.abs(restRise)) / Math.max(1, Math.abs(high.residual()));
      boolean isFlat = censoring != Censoring.NONE && Math.abs(high.residual()) < SATISFIED;
      if (moved < STEP * STEP_LATITUDE && (moved > STEP / STEP_LATITUDE || isFlat)) {
        break;
      }
      step *= Math.min(LARGEST_GROWTH, STEP / moved);
    }
    return Double.isFinite(slope.residual + slope.rest) ? slope : new RowSlope(0, 0);
  }
}
