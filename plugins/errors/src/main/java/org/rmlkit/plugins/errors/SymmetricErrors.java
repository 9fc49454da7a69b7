package org.rmlkit.plugins.errors;

import org.rmlkit.spi.ErrorModel;

/** Errors that add to the prediction, and are as likely up as down. */
abstract class SymmetricErrors implements ErrorModel {
  /** Returns the log of the chance that an error exceeds a size, which is not negative. */
  abstract double logTail(double size);

  @Override
  public boolean allowsCensoring() {
    return true;
  }

  @Override
  public double logChanceBelow(double limit, double predicted) {
    return logChanceOfMore(predicted - limit);
  }

  @Override
  public double logChanceAbove(double limit, double predicted) {
    return logChanceOfMore(limit - predicted);
  }

  private double logChanceOfMore(double error) {
    return error >= 0 ? logTail(error) : Math.log1p(-Math.exp(logTail(-error)));
  }
}
