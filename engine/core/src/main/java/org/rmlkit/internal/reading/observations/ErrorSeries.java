package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.problem.observations.ExponentialCorrelation;
import org.rmlkit.internal.table.DataTable;

/**
 * A file's {@code correlation: {along, length, by}}.
 *
 * @param order the fitted rows' indices, series by series along the line
 * @param distances in that order, each from its predecessor; infinite at the start of a series
 * @param lengths in that order, each row's correlation length
 */
record ErrorSeries(Node source, int[] order, double[] distances, SettingSource[] lengths) {
  /** Errors closer than this many correlation lengths are as good as equal. */
  private static final double LEAST_GAP = 1e-12;

  /**
   * Reads it.
   *
   * @param column finds the column that a value names
   */
  static ErrorSeries read(
      Node settings,
      DataTable table,
      Function<Node, String> column,
      IntFunction<SettingSource> lengthByRow,
      int[] fitted) {
    String along = column.apply(settings.get("along"));
    double[] positions = table.numbers(along);
    List<String> series =
        settings
            .child("by")
            .map(column)
            .map(table::texts)
            .orElseGet(() -> Collections.nCopies(positions.length, ""));
    for (int row : fitted) {
      if (Double.isNaN(positions[row])) {
        throw table
            .column(along)
            .invalid(row, "The cell is empty, but the errors are correlated along it. Fill it.");
      }
    }
    int[] order =
        IntStream.range(0, fitted.length)
            .boxed()
            .sorted(
                Comparator.<Integer, String>comparing(i -> series.get(fitted[i]))
                    .thenComparingDouble(i -> positions[fitted[i]]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] distances = new double[order.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    for (int i = 1; i < order.length; i++) {
      int row = fitted[order[i]];
      int before = fitted[order[i - 1]];
      if (series.get(row).equals(series.get(before))) {
        distances[i] = positions[row] - positions[before];
      }
    }
    return new ErrorSeries(
        settings,
        order,
        distances,
        Arrays.stream(order)
            .mapToObj(i -> lengthByRow.apply(fitted[i]))
            .toArray(SettingSource[]::new));
  }

  /** Refuses a length that can be zero or less, and two rows in one place. */
  ErrorSeries checked(
      DataTable table, List<String> names, int[] fitted, ErrorParameters parameters) {
    entries().forEach(entry -> parameters.tryExtremes(entry, this::gaps));
    double[] gaps = gaps(parameters.medians());
    for (int i = 1; i < gaps.length; i++) {
      if (lengths[i].isKnown() ? gaps[i] < LEAST_GAP : distances[i] == 0) {
        throw table.invalid(
            fitted[order[i]],
            quote(names.get(fitted[order[i - 1]]))
                + " and "
                + quote(names.get(fitted[order[i]]))
                + " have the same "
                + quote(source.text("along"))
                + ", so the errors' correlation is not positive definite. Average"
                + " the two, or name a column that tells their series apart as 'by'.");
      }
    }
    return this;
  }

  /** Returns the entries of x that the lengths name. */
  IntStream entries() {
    return Arrays.stream(lengths)
        .filter(length -> !length.isKnown())
        .mapToInt(SettingSource::entry)
        .distinct();
  }

  ErrorCorrelation at(double[] parameters) {
    return new ExponentialCorrelation(order, gaps(parameters));
  }

  private double[] gaps(double[] parameters) {
    double[] gaps = new double[order.length];
    for (int i = 0; i < gaps.length; i++) {
      double length = lengths[i].at(parameters);
      if (!(length > 0)) {
        throw lengths[i]
            .refusal()
            .apply("'length' is " + (float) length + ". Give a value above zero.");
      }
      gaps[i] = distances[i] / length;
    }
    return gaps;
  }
}
