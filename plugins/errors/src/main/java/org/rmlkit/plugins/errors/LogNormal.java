package org.rmlkit.plugins.errors;

import java.util.Optional;

/** Errors that multiply: log y is normal around log g, so that g is the median of y. */
final class LogNormal extends TransformedNormal {
  private final double sigma;
  private final double logSigma;

  LogNormal(double sigma) {
    this.sigma = sigma;
    this.logSigma = Math.log(sigma);
  }

  @Override
  boolean admits(double predicted) {
    return predicted > 0;
  }

  @Override
  double logStretch(double measured, double predicted) {
    return logSigma + Math.log(measured);
  }

  @Override
  public double logDensity(double measured, double predicted) {
    return measured > 0 ? super.logDensity(measured, predicted) : Double.NEGATIVE_INFINITY;
  }

  /** A prediction that has decayed to 0 is surely below any limit. */
  @Override
  public double logChanceBelow(double limit, double predicted) {
    return predicted == 0 ? 0 : super.logChanceBelow(limit, predicted);
  }

  @Override
  public double residual(double measured, double predicted) {
    return (Math.log(predicted) - Math.log(measured)) / sigma;
  }

  @Override
  public double measurementAt(double residual, double predicted) {
    return predicted * Math.exp(-residual * sigma);
  }

  @Override
  public Optional<String> objectionTo(double measured) {
    return measured > 0
        ? Optional.empty()
        : Optional.of(
            "Log-normal errors need a value above zero. Write one below the detection limit as"
                + " <LIMIT, such as <0.05, or use normal errors with 'proportional'.");
  }
}
