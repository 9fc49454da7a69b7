package org.rmlkit.spi;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/**
 * How a measurement y scatters around the forward model's prediction g. Only {@link #logDensity}
 * and {@link #draw} are required.
 *
 * <p>An error model is immutable and is called from many threads. Its methods must take any finite
 * prediction without throwing, since a search tries absurd ones.
 */
public interface ErrorModel {
  /**
   * Returns log p(y | g), with every constant, so that p integrates to 1 over y; for counts, sums
   * to 1. It is negative infinity where this prediction cannot give this measurement.
   */
  double logDensity(double measured, double predicted);

  /**
   * Simulates a measurement, with no randomness but the generator's. It is NaN if the prediction
   * can give none.
   */
  double draw(double predicted, RandomGenerator random);

  /**
   * Returns how far the prediction lies above the measurement, on a scale on which errors are
   * roughly standard normal. Residuals steer the search and are plotted; the posterior follows from
   * {@link #logDensity} alone.
   *
   * <p>The default is the signed root of the deviance, ±√(2 log p(y | y) − 2 log p(y | g)), which
   * suits a density that is smooth, and highest where g = y.
   */
  default double residual(double measured, double predicted) {
    double fall = logDensity(measured, measured) - logDensity(measured, predicted);
    return fall > 0 ? Math.copySign(Math.sqrt(2 * fall), predicted - measured) : 0;
  }

  /**
   * Says why a value can never be a measurement, if it cannot. The host asks before any run, and
   * puts the row's place in front.
   *
   * @return the cause and the remedy, in whole sentences
   */
  default Optional<String> objectionTo(double measured) {
    return Optional.empty();
  }

  /** Tells whether the measurements are whole numbers, each with a chance of its own. */
  default boolean isDiscrete() {
    return false;
  }

  /** Tells whether {@link #logChanceBelow} and {@link #logChanceAbove} are implemented. */
  default boolean allowsCensoring() {
    return false;
  }

  /** Returns log P(y &lt; limit | g), the likelihood of a value such as {@code <0.05}. */
  default double logChanceBelow(double limit, double predicted) {
    throw undeclared("logChanceBelow", "allowsCensoring");
  }

  /** Returns log P(y &gt; limit | g), the likelihood of a value such as {@code >3}. */
  default double logChanceAbove(double limit, double predicted) {
    throw undeclared("logChanceAbove", "allowsCensoring");
  }

  /**
   * Tells whether {@link #residual} is exactly standard normal, with {@link #measurementAt} as its
   * inverse. The host can then correlate the residuals of neighbouring rows.
   */
  default boolean allowsCorrelation() {
    return false;
  }

  /** Returns the measurement that has this residual. */
  default double measurementAt(double residual, double predicted) {
    throw undeclared("measurementAt", "allowsCorrelation");
  }

  /**
   * Returns the sd if the measurement is normal around the prediction, with one sd for every
   * prediction. The host then takes its faster path for Gaussian errors.
   */
  default OptionalDouble gaussianSd() {
    return OptionalDouble.empty();
  }

  private UnsupportedOperationException undeclared(String method, String flag) {
    return new UnsupportedOperationException(
        getClass().getName()
            + " does not implement "
            + method
            + "(). Implement it, or return false from "
            + flag
            + "().");
  }
}
