package org.rmlkit.plugins.errors;

import java.util.random.RandomGenerator;

/** Errors e with the density exp(−|e| / b) / 2b, for a scale b. */
final class Laplace extends SymmetricErrors {
  /** The width of the residual's smooth core, in scales. It gives a mean square of 1. */
  private static final double CORE = 1.56;

  private final double scale;
  private final double logPeak;

  Laplace(double scale) {
    this.scale = scale;
    logPeak = -Math.log(2 * scale);
  }

  @Override
  public double logDensity(double measured, double predicted) {
    return logPeak - Math.abs(predicted - measured) / scale;
  }

  /** The root of the deviance is infinitely steep at 0, where it would trap a solve. */
  @Override
  public double residual(double measured, double predicted) {
    double error = (predicted - measured) / scale;
    return error * Math.sqrt(2 / (Math.abs(error) + CORE));
  }

  @Override
  public double draw(double predicted, RandomGenerator random) {
    return predicted + (random.nextBoolean() ? scale : -scale) * random.nextExponential();
  }

  @Override
  double logTail(double size) {
    return -size / scale - Math.log(2);
  }
}
