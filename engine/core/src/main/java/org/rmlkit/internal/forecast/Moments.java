package org.rmlkit.internal.forecast;

import java.util.Arrays;
import org.rmlkit.internal.algebra.Vectors;

/** Moments of equally weighted values. */
final class Moments {
  private Moments() {}

  /** Sums offsets from one value, which keeps a constant exact. */
  static double mean(double[] values) {
    return values[0] + Arrays.stream(values).map(value -> value - values[0]).sum() / values.length;
  }

  static double[] centred(double[] values) {
    double mean = mean(values);
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }

  static double variance(double[] values) {
    return Vectors.squaredNorm(centred(values)) / (values.length - 1);
  }

  /** Returns one column of some rows. */
  static double[] column(double[][] rows, int column) {
    return Arrays.stream(rows).mapToDouble(row -> row[column]).toArray();
  }
}
