package org.rmlkit.plugins.transforms;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution, with full relative accuracy in the lower tail. */
final class StandardNormal {
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** Past this |z|, the mass of a tail underflows. */
  private static final double FARTHEST = 37;

  private StandardNormal() {}

  /** Returns the nearest z whose tail has a mass that a double can hold. */
  static double withinReach(double gaussian) {
    return Math.max(-FARTHEST, Math.min(FARTHEST, gaussian));
  }

  /** Returns the mass beyond z, on the side away from 0. */
  static double tail(double gaussian) {
    return below(-Math.abs(withinReach(gaussian)));
  }

  /** Returns φ(z). */
  static double density(double gaussian) {
    return Math.exp(logDensity(gaussian));
  }

  static double logDensity(double gaussian) {
    return -0.5 * gaussian * gaussian - LOG_ROOT_TWO_PI;
  }

  /** Returns Φ(z). */
  static double below(double gaussian) {
    return 0.5 * Erfc.value(-gaussian / ROOT_TWO);
  }

  /** Returns Φ⁻¹(p). */
  static double quantile(double probability) {
    return -ROOT_TWO * InverseErfc.value(2 * probability);
  }

  /**
   * Returns the z with these masses on its two sides, from the smaller, which is the more exact.
   */
  static double fromTails(double below, double above) {
    return below < above ? quantile(below) : -quantile(above);
  }
}
