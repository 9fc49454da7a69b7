package org.rmlkit.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.prior.Prior;

/** Helps with figures that are computed for each entry of x. */
public final class EntryFigures {
  /** With more entries than this, proposals keep no copy of x. */
  private static final int MOST_LISTED = 200;

  private static final double[] NONE = {};

  private EntryFigures() {}

  /** Measures each entry's column of the rows; a fixed entry has no measure. */
  public static <T> List<Optional<T>> measure(
      Prior prior, double[][] rows, Function<double[], T> measure) {
    return IntStream.range(0, prior.entryCount())
        .parallel()
        .mapToObj(
            entry ->
                prior.transforms().get(entry).isConstant()
                    ? Optional.<T>empty()
                    : Optional.of(measure.apply(column(rows, entry))))
        .toList();
  }

  /** Returns one figure for every entry that is not fixed, and NaN for the others. */
  public static double[] alike(Prior prior, double figure) {
    return prior.transforms().stream()
        .mapToDouble(transform -> transform.isConstant() ? Double.NaN : figure)
        .toArray();
  }

  /** Returns the smallest figure of the entries that are not fixed. */
  public static double smallest(double[] byEntry) {
    return Arrays.stream(byEntry).filter(figure -> !Double.isNaN(figure)).min().orElse(0);
  }

  /** Returns x as the table of proposals keeps it. */
  public static double[] listed(double[] parameters) {
    return parameters.length <= MOST_LISTED ? parameters : NONE;
  }

  static double[] column(double[][] rows, int entry) {
    double[] column = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      column[i] = rows[i][entry];
    }
    return column;
  }
}
