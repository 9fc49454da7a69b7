package org.rmlkit.internal.problem.prior;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution in logarithms, which do not underflow in the tails. */
public final class NormalTail {
  static final double LOG_HALF = Math.log(0.5);
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** Below this, a probability is about to underflow. */
  private static final double LEAST_LOG_PROBABILITY = -700;

  /** From √(−2 log p), Newton's method needs three steps for full precision out there. */
  private static final int NEWTON_STEPS = 5;

  /** Below this width, a series is exact where a difference of two masses would cancel. */
  private static final double NARROW = 1e-2;

  private NormalTail() {}

  /** Returns log φ(z). */
  public static double logDensity(double z) {
    return -0.5 * z * z - LOG_ROOT_TWO_PI;
  }

  /** Returns log Φ(z). */
  public static double logCdf(double z) {
    return z > 0
        ? Math.log1p(-0.5 * Erfc.value(z / ROOT_TWO))
        : Math.log(0.5 * Erfcx.value(-z / ROOT_TWO)) - 0.5 * z * z;
  }

  /** Returns Φ⁻¹(p) from log p, accurately for p up to about a half. */
  static double quantile(double logProbability) {
    if (logProbability > LEAST_LOG_PROBABILITY || Double.isInfinite(logProbability)) {
      return -ROOT_TWO * InverseErfc.value(2 * Math.exp(logProbability));
    }
    double z = -Math.sqrt(-2 * logProbability);
    for (int newtonStep = 0; newtonStep < NEWTON_STEPS; newtonStep++) {
      z -= (logCdf(z) - logProbability) * Math.sqrt(Math.PI / 2) * Erfcx.value(-z / ROOT_TWO);
    }
    return z;
  }

  /**
   * Returns log(Φ(to) − Φ(from)).
   *
   * @param width to − from, which the caller may know better than their difference gives it
   */
  static double logMass(double from, double to, double width) {
    double middle = from + width / 2;
    if (width * Math.max(1, Math.abs(middle)) < NARROW) {
      double m2 = middle * middle;
      double w2 = width * width;
      double series = (m2 - 1) * w2 / 24 + (m2 * m2 - 6 * m2 + 3) * w2 * w2 / 1920;
      return logDensity(middle) + Math.log(width) + Math.log1p(series);
    }
    double larger = logCdf(from > 0 ? -from : to);
    double smaller = logCdf(from > 0 ? -to : from);
    return larger + Math.log(-Math.expm1(smaller - larger));
  }

  /** Returns log(exp(a) + exp(b)), of which b is finite. */
  static double logSum(double a, double b) {
    return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
  }
}
