package org.rmlkit.plugins.external.format;

import org.rmlkit.spi.Parameter;

/** An entry of x as text: a category by its name, and a whole number without a point. */
public final class EntryText {
  private EntryText() {}

  /** Tells whether the entry is a category or a whole number, which scaling can undo. */
  static boolean isDiscrete(Parameter parameter, double value) {
    return !parameter.labels().isEmpty()
        || (parameter.isWholeNumber() && value == (double) (long) value);
  }

  public static String of(Parameter parameter, double value) {
    if (!parameter.labels().isEmpty()) {
      return parameter.labels().get((int) Math.round(value));
    }
    return isDiscrete(parameter, value)
        ? Long.toString((long) value)
        : SimulatorNumbers.exact(value);
  }
}
