package org.rmlkit.internal.reading.observations;

import java.util.function.Function;
import org.rmlkit.spi.InvalidInputException;

/**
 * Where one row's errors get one number from.
 *
 * @param number the number, if it is known beforehand
 * @param entry its index in x otherwise, and else {@link #KNOWN}
 * @param refusal makes the exception for a wrong value, at the place that it came from
 */
record SettingSource(double number, int entry, Function<String, InvalidInputException> refusal) {
  static final int KNOWN = -1;

  boolean isKnown() {
    return entry == KNOWN;
  }

  double at(double[] parameters) {
    return isKnown() ? number : parameters[entry];
  }

  /** Returns what sources share that always give the same number. */
  Number identity() {
    return isKnown() ? (Number) Double.valueOf(number) : (Number) Integer.valueOf(entry);
  }
}
