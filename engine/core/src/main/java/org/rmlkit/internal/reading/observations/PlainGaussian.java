package org.rmlkit.internal.reading.observations;

import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import org.rmlkit.internal.problem.prior.NormalTail;
import org.rmlkit.spi.ErrorModel;

/**
 * The errors of a plain {@code sd}, for a row that is censored or whose correlation is estimated.
 * That key needs no plugin.
 */
record PlainGaussian(double sd) implements ErrorModel {
  @Override
  public double logDensity(double measured, double predicted) {
    return NormalTail.logDensity(residual(measured, predicted)) - Math.log(sd);
  }

  @Override
  public double draw(double predicted, RandomGenerator random) {
    return measurementAt(random.nextGaussian(), predicted);
  }

  @Override
  public double residual(double measured, double predicted) {
    return (predicted - measured) / sd;
  }

  @Override
  public double measurementAt(double residual, double predicted) {
    return predicted - residual * sd;
  }

  @Override
  public double logChanceBelow(double limit, double predicted) {
    return NormalTail.logCdf(-residual(limit, predicted));
  }

  @Override
  public double logChanceAbove(double limit, double predicted) {
    return NormalTail.logCdf(residual(limit, predicted));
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
  public OptionalDouble gaussianSd() {
    return OptionalDouble.of(sd);
  }
}
