package org.rmlkit.internal.results.content;

import java.math.BigDecimal;
import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.spi.Transform;

/** What sort of values an entry of x takes, as far as that changes how they are shown. */
public sealed interface ValueKind {
  ValueKind CONTINUOUS = new Continuous();

  /** Returns the kind of an entry with this prior, and this period if it has one. */
  static ValueKind of(Transform prior, OptionalDouble period) {
    if (period.isPresent()) {
      return new Periodic(prior.lowerBound(), period.getAsDouble());
    }
    return prior.isDiscrete() ? new Discrete(prior.labels()) : CONTINUOUS;
  }

  /** Any number in a range. */
  record Continuous() implements ValueKind {}

  /**
   * Separate values, each of which has a probability.
   *
   * @param labels the names that 0, 1, 2 and on stand for, or none
   */
  record Discrete(List<String> labels) implements ValueKind {
    /** Returns a value as the user wrote it: its name, or the number without a needless point. */
    public String text(double value) {
      return labels.isEmpty()
          ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
          : labels.get((int) value);
    }
  }

  /** A range whose ends are the same point. */
  record Periodic(double start, double period) implements ValueKind {
    /** Returns the equivalent value within half a period of a centre. */
    public double nearest(double value, double centre) {
      return value - period * Math.rint((value - centre) / period);
    }

    /** Returns the equivalent value within the range. */
    public double inRange(double value) {
      return value - period * Math.floor((value - start) / period);
    }

    /** Returns the direction of the mean of the values, seen as points on a circle. */
    public double mean(double[] values) {
      double sine = 0;
      double cosine = 0;
      for (double value : values) {
        sine += Math.sin(2 * Math.PI * (value - start) / period);
        cosine += Math.cos(2 * Math.PI * (value - start) / period);
      }
      return inRange(start + period * Math.atan2(sine, cosine) / (2 * Math.PI));
    }
  }
}
