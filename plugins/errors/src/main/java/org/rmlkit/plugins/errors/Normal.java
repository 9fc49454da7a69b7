package org.rmlkit.plugins.errors;

import java.util.OptionalDouble;
import org.rmlkit.spi.Settings;

/** Gaussian errors with the sd √(a² + (bg)²), for an absolute part a and a proportion b. */
final class Normal extends TransformedNormal {
  private final double absolute;
  private final double logAbsolute;
  private final double proportion;

  private Normal(double absolute, double proportion) {
    this.absolute = absolute;
    this.logAbsolute = Math.log(absolute);
    this.proportion = proportion;
  }

  static Normal of(Settings settings) {
    boolean hasVariance = settings.has("variance");
    if (hasVariance && settings.has("sd")) {
      throw settings.invalid("Both 'sd' and 'variance' are given. Keep one of the two.");
    }
    String key = hasVariance ? "variance" : "sd";
    if (!settings.has(key)) {
      if (!settings.has("proportional")) {
        throw settings.invalid("The key 'sd' is missing. Give sd, proportional or both.");
      }
      return new Normal(0, settings.positive("proportional"));
    }
    // Either part may be 0, but not both.
    double proportion =
        settings.number("proportional", 0) == 0 ? 0 : settings.positive("proportional");
    double size = proportion > 0 && settings.number(key) == 0 ? 0 : settings.positive(key);
    return new Normal(hasVariance ? Math.sqrt(size) : size, proportion);
  }

  private double sd(double predicted) {
    return proportion == 0 ? absolute : Math.hypot(absolute, proportion * predicted);
  }

  @Override
  boolean admits(double predicted) {
    return absolute > 0 || proportion * predicted != 0;
  }

  @Override
  double logStretch(double measured, double predicted) {
    return proportion == 0 ? logAbsolute : Math.log(sd(predicted));
  }

  @Override
  public double residual(double measured, double predicted) {
    return (predicted - measured) / sd(predicted);
  }

  @Override
  public double measurementAt(double residual, double predicted) {
    return predicted - residual * sd(predicted);
  }

  @Override
  public OptionalDouble gaussianSd() {
    return proportion == 0 ? OptionalDouble.of(absolute) : OptionalDouble.empty();
  }
}
