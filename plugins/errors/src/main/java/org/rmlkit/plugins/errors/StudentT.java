package org.rmlkit.plugins.errors;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.rng.sampling.distribution.TSampler;

/** Errors that are a scale s times Student's t with ν degrees of freedom. */
final class StudentT extends SymmetricErrors {
  /** Past this ν the mean deviance is 1 to six digits, and its formula only loses them. */
  private static final double NEARLY_NORMAL = 1e6;

  private final double degrees;
  private final double scale;
  private final double width;
  private final double logPeak;
  private final double meanDeviance;

  StudentT(double degrees, double scale) {
    this.degrees = degrees;
    this.scale = scale;
    width = scale * Math.sqrt(degrees);
    logPeak = -LogBeta.value(degrees / 2, 0.5) - Math.log(width);
    double half = Math.min(degrees, NEARLY_NORMAL) / 2;
    meanDeviance = (2 * half + 1) * (Digamma.value(half + 0.5) - Digamma.value(half));
  }

  /** Returns twice the fall of the log density from its peak. */
  private double deviance(double error) {
    double ratio = error / width;
    double square = ratio * ratio;
    return (degrees + 1)
        * (Double.isFinite(square) ? Math.log1p(square) : 2 * Math.log(Math.abs(ratio)));
  }

  @Override
  public double logDensity(double measured, double predicted) {
    return logPeak - deviance(predicted - measured) / 2;
  }

  /** The root of the deviance, scaled to a mean square of 1. */
  @Override
  public double residual(double measured, double predicted) {
    double error = predicted - measured;
    return Math.copySign(Math.sqrt(deviance(error) / meanDeviance), error);
  }

  @Override
  public double draw(double predicted, RandomGenerator random) {
    return predicted + scale * TSampler.of(random::nextLong, degrees).sample();
  }

  @Override
  double logTail(double size) {
    double ratio = size / width;
    double square = ratio * ratio;
    double bothTails =
        square < 1
            ? RegularizedBeta.complement(square / (1 + square), 0.5, degrees / 2)
            : RegularizedBeta.value(1 / (1 + square), degrees / 2, 0.5);
    // Where that underflows, the tail is the density over its rate of decay.
    return bothTails >= Double.MIN_NORMAL
        ? Math.log(bothTails / 2)
        : logDensity(0, size) + Math.log(size / degrees) + Math.log1p(1 / square);
  }
}
