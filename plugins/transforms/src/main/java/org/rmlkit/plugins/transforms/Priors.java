package org.rmlkit.plugins.transforms;

import java.util.Arrays;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.Table;
import org.rmlkit.spi.Transform;

/** Makes transforms from settings that must agree with each other. */
final class Priors {
  /** The distance from p10 to p90 in standard deviations. */
  private static final double DECILE_RANGE = -2 * StandardNormal.quantile(0.1);

  /** Beyond these, the incomplete gamma and beta functions are slow or lose accuracy. */
  private static final double LEAST_SHAPE = 1e-4;

  private static final double GREATEST_SHAPE = 1e7;

  /** An empirical prior's tails reach at most this many times the span of its values. */
  private static final double SPANS_TO_TAIL = 100;

  private Priors() {}

  static Transform normal(Settings settings) {
    String choice = "Give 'mean' and 'sd' (or 'variance'), or else 'p10' and 'p90'.";
    if (usesPercentiles(settings, choice, "mean", "sd", "variance")) {
      Range range = Range.of(settings, "p10", "p90");
      return new Normal(range.low + range.width() / 2, range.width() / DECILE_RANGE);
    }
    if (settings.has("sd") && settings.has("variance")) {
      throw settings.get("variance").invalid("Both 'sd' and 'variance' are given. Keep one.");
    }
    requireKeys(settings, choice, "mean", settings.has("variance") ? "variance" : "sd");
    double sd =
        settings.has("sd") ? settings.positive("sd") : Math.sqrt(settings.positive("variance"));
    return new Normal(settings.number("mean"), sd);
  }

  static Transform logNormal(Settings settings) {
    String choice = "Give 'median' and 'sigma', or else 'p10' and 'p90'.";
    if (usesPercentiles(settings, choice, "median", "sigma")) {
      double low = settings.positive("p10");
      double high = Range.of(settings, "p10", "p90").high;
      return new LogNormal(
          Math.sqrt(low) * Math.sqrt(high),
          OpenIntervalTransform.logRatio(high, low) / DECILE_RANGE);
    }
    requireKeys(settings, choice, "median", "sigma");
    return new LogNormal(settings.positive("median"), settings.positive("sigma"));
  }

  static Transform uniform(Settings settings) {
    Range range = Range.of(settings, "min", "max");
    return new Uniform(range.low, range.high);
  }

  static Transform logUniform(Settings settings) {
    return new LogUniform(settings.positive("min"), Range.of(settings, "min", "max").high);
  }

  static Transform gamma(Settings settings) {
    return new ScaledExponential(logGamma(settings), settings.positive("scale"));
  }

  static Transform beta(Settings settings) {
    Range range =
        new Range(settings.number("min", 0), settings.number("max", 1))
            .checked(settings, "min", "max");
    return new Beta(shape(settings, "alpha"), shape(settings, "beta"), range.low, range.high);
  }

  static Transform triangular(Settings settings) {
    Range range = Range.of(settings, "min", "max");
    double mode = settings.number("mode");
    if (mode < range.low || mode > range.high) {
      throw settings
          .get("mode")
          .invalid(
              "'mode' is %s. Give a value from 'min' to 'max', %s to %s."
                  .formatted(mode, range.low, range.high));
    }
    return new Triangular(range.low, mode, range.high);
  }

  static Transform studentT(Settings settings) {
    return new StudentT(shape(settings, "df"), location(settings), scale(settings));
  }

  static Transform inverseGamma(Settings settings) {
    return new ScaledExponential(
        new MirroredDistribution(logGamma(settings)), settings.positive("scale"));
  }

  private static RealLineDistribution logGamma(Settings settings) {
    return new LogGammaDistribution(shape(settings, "shape"));
  }

  static double location(Settings settings) {
    return settings.number("location", 0);
  }

  static double scale(Settings settings) {
    return settings.has("scale") ? settings.positive("scale") : 1;
  }

  static Transform empirical(Settings settings, HostContext host) {
    Table table = host.readTable(settings.get("file").asPath());
    String choice = "Set 'column' to one of: " + String.join(", ", table.columnNames()) + ".";
    if (table.columnNames().size() != 1) {
      requireKeys(settings, choice, "column");
    }
    Settings place = settings.find("column").orElse(settings);
    String column = settings.has("column") ? place.asText() : table.columnNames().get(0);
    if (table.find(column).isEmpty()) {
      throw place.invalid(
          "%s has no column '%s'. %s".formatted(settings.text("file"), column, choice));
    }
    double[] values =
        Arrays.stream(table.numbers(column))
            .filter(value -> !Double.isNaN(value))
            .sorted()
            .toArray();
    if (values.length < 2 || values[0] == values[values.length - 1]) {
      throw place.invalid(
          "The column '%s' of %s has fewer than two different values. Add more, or use the type 'fixed'."
              .formatted(column, settings.text("file")));
    }
    if (!Double.isFinite(SPANS_TO_TAIL * (values[values.length - 1] - values[0]))) {
      throw place.invalid(
          "The column '%s' of %s spans more than 1e306. Remove any marker for missing values."
              .formatted(column, settings.text("file")));
    }
    return Empirical.of(values);
  }

  private static double shape(Settings settings, String key) {
    double shape = settings.positive(key);
    if (shape < LEAST_SHAPE || shape > GREATEST_SHAPE) {
      throw settings
          .get(key)
          .invalid(
              "'%s' is %s. Give a value from 1e-4 to 1e7; above that, use the type 'normal'."
                  .formatted(key, settings.text(key)));
    }
    return shape;
  }

  private static boolean usesPercentiles(Settings settings, String choice, String... others) {
    if (!settings.has("p10") && !settings.has("p90")) {
      return false;
    }
    for (String other : others) {
      if (settings.has(other)) {
        throw settings.get(other).invalid("'" + other + "' is mixed with percentiles. " + choice);
      }
    }
    requireKeys(settings, choice, "p10", "p90");
    return true;
  }

  private static void requireKeys(Settings settings, String remedy, String... keys) {
    for (String key : keys) {
      if (!settings.has(key)) {
        throw settings.invalid("The key '" + key + "' is missing. " + remedy);
      }
    }
  }

  private record Range(double low, double high) {
    static Range of(Settings settings, String lowKey, String highKey) {
      return new Range(settings.number(lowKey), settings.number(highKey))
          .checked(settings, lowKey, highKey);
    }

    Range checked(Settings settings, String lowKey, String highKey) {
      Settings place = settings.find(highKey).orElse(settings);
      String ends = "'%s' is %s and '%s' is %s".formatted(lowKey, low, highKey, high);
      if (Math.nextUp(low) >= high) {
        throw place.invalid(
            "%s, which leaves no value between them. Make '%s' the larger, or use the type 'fixed'."
                .formatted(ends, highKey));
      }
      if (Double.isInfinite(width())) {
        throw place.invalid(ends + ", and their difference overflows. Narrow the range.");
      }
      return this;
    }

    double width() {
      return high - low;
    }
  }
}
