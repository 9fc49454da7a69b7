package org.rmlkit.internal.methods.ensemble;

import java.util.stream.DoubleStream;

/** The summary that a few wild members do not disturb. */
final class Medians {
  private Medians() {}

  /** Returns the median; NaN of nothing. */
  static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    int count = sorted.length;
    return count == 0 ? Double.NaN : (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
