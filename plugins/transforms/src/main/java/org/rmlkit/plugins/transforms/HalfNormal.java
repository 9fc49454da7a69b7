package org.rmlkit.plugins.transforms;

import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.InverseErf;

/** x = σu, where u is the size of a standard normal: 2Φ(u) − 1 = Φ(z). */
final class HalfNormal extends OpenIntervalTransform {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final double sd;

  HalfNormal(double sd) {
    super(0, Double.POSITIVE_INFINITY);
    this.sd = sd;
  }

  @Override
  double quantile(double gaussian) {
    return sd * size(gaussian);
  }

  @Override
  double normalScore(double physical) {
    double size = physical / sd;
    return StandardNormal.fromTails(Erf.value(size / ROOT_TWO), 2 * StandardNormal.below(-size));
  }

  @Override
  double slope(double gaussian) {
    return sd * sizeSlope(gaussian, size(gaussian));
  }

  @Override
  double bend(double gaussian) {
    double size = size(gaussian);
    return size * sizeSlope(gaussian, size) - gaussian;
  }

  private static double size(double gaussian) {
    double tail = StandardNormal.tail(gaussian);
    return gaussian < 0 ? ROOT_TWO * InverseErf.value(tail) : -StandardNormal.quantile(tail / 2);
  }

  /** Returns du/dz = φ(z) / 2φ(u). */
  private static double sizeSlope(double gaussian, double size) {
    return Math.exp((size - gaussian) * (size + gaussian) / 2) / 2;
  }
}
