package org.rmlkit.plugins.errors;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.rmlkit.spi.ErrorModel;

/** Errors whose residual r is exactly standard normal, and falls as the measurement y rises. */
abstract class TransformedNormal implements ErrorModel {
  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  /** Tells whether a prediction can give any measurement. */
  abstract boolean admits(double predicted);

  /** Returns log |dy/dr|. */
  abstract double logStretch(double measured, double predicted);

  @Override
  public abstract double residual(double measured, double predicted);

  @Override
  public abstract double measurementAt(double residual, double predicted);

  @Override
  public double logDensity(double measured, double predicted) {
    if (!admits(predicted)) {
      return Double.NEGATIVE_INFINITY;
    }
    double residual = residual(measured, predicted);
    return -residual * residual / 2 - logStretch(measured, predicted) - LOG_ROOT_TWO_PI;
  }

  @Override
  public double draw(double predicted, RandomGenerator random) {
    return admits(predicted) ? measurementAt(random.nextGaussian(), predicted) : Double.NaN;
  }

  @Override
  public boolean allowsCensoring() {
    return true;
  }

  @Override
  public boolean allowsCorrelation() {
    return true;
  }

  @Override
  public double logChanceBelow(double limit, double predicted) {
    return admits(predicted) ? logTail(residual(limit, predicted)) : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double logChanceAbove(double limit, double predicted) {
    return admits(predicted) ? logTail(-residual(limit, predicted)) : Double.NEGATIVE_INFINITY;
  }

  /** Returns log P(r > from), which does not underflow. */
  private static double logTail(double from) {
    double scaled = from / Math.sqrt(2);
    return from < 0
        ? Math.log1p(-Erfc.value(-scaled) / 2)
        : Math.log(Erfcx.value(scaled) / 2) - scaled * scaled;
  }
}
