package org.rmlkit.spi;

import java.util.List;

/**
 * A prior, given as an increasing map from a standard normal z to the physical value x = F⁻¹(Φ(z)).
 *
 * <p>A transform is immutable and is called from many threads. Its results are finite for |z| up to
 * 30 and lie strictly between the bounds.
 */
public interface Transform {
  /** Returns the physical value x for the standard normal value z. */
  double toPhysical(double gaussian);

  /** Returns z for a physical value x: infinite at or past a bound. */
  double toGaussian(double physical);

  /** Returns dx/dz. The default is a central difference. */
  default double derivative(double gaussian) {
    double step = 1e-5;
    return (toPhysical(gaussian + step) - toPhysical(gaussian - step)) / (2 * step);
  }

  /** Returns d²x/dz². The default is a central difference. */
  default double secondDerivative(double gaussian) {
    double step = 1e-3;
    return (derivative(gaussian + step) - derivative(gaussian - step)) / (2 * step);
  }

  /** Returns the lower end of the support. */
  default double lowerBound() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Returns the upper end of the support. */
  default double upperBound() {
    return Double.POSITIVE_INFINITY;
  }

  /** Tells whether the values are positive and best drawn on a logarithmic axis. */
  default boolean isLogScale() {
    return false;
  }

  /**
   * Tells whether x is the same for every z. Such a parameter is sent to the model but not sampled,
   * and {@link #toGaussian} is never called.
   */
  default boolean isConstant() {
    return false;
  }

  /**
   * Tells whether x takes separate values, so that {@link #toPhysical} is a staircase with the
   * slope 0. Its bounds then lie just outside the least and the greatest value. {@link #toGaussian}
   * returns a z inside the step for one of the values, and the edge between two steps for a number
   * between their values.
   */
  default boolean isDiscrete() {
    return false;
  }

  /** Tells whether every x is a whole number, which a model may then receive without a point. */
  default boolean isWholeNumber() {
    return false;
  }

  /** Returns the names that the values 0, 1, 2 and on stand for, or none if x is just a number. */
  default List<String> labels() {
    return List.of();
  }
}
