package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.CorrelationFactor;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.problem.observations.ExponentialCorrelation;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.SquareMatrix;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.Wording;

/** Reads the two ways in which the errors of a file's rows may be correlated. */
final class ErrorCorrelationReader {
  /** Errors closer than this many correlation lengths are as good as equal. */
  private static final double LEAST_GAP = 1e-12;

  record Covariance(double[] deviations, ErrorCorrelation correlation) {}

  private ErrorCorrelationReader() {}

  /** Reads {@code covariance}, and keeps the part that belongs to the fitted rows. */
  static Covariance covariance(Node source, List<String> names, int[] fitted, Host host) {
    for (String key : List.of("sd", "variance", "relative_sd", "correlation")) {
      if (source.has(key)) {
        throw source.get(key).invalid("'covariance' says all about the errors. Leave this out.");
      }
    }
    SquareMatrix matrix = new SquareMatrix(source.get("covariance"), host);
    List<String> labels = matrix.labels();
    if (labels.isEmpty()) {
      if (matrix.size() != names.size() && matrix.size() != fitted.length) {
        throw matrix.invalid(
            "has "
                + count(matrix.size(), "row")
                + " for "
                + count(names.size(), "observation")
                + ". Give a row and a column for each.");
      }
      labels =
          matrix.size() == names.size()
              ? names
              : Arrays.stream(fitted).mapToObj(names::get).toList();
    }
    matrix.check(labels);
    int[] places = placesOf(labels, names, fitted, matrix);
    CorrelationFactor factor =
        CorrelationFactor.of(
            fitted.length,
            (row, column) -> matrix.correlation(places[row], places[column]),
            culprits ->
                matrix.invalid(
                    "is not positive definite: its entries for "
                        + Wording.list(culprits.stream().map(i -> names.get(fitted[i])).toList())
                        + " cannot all hold. Check them, save more digits, or add to the diagonal."));
    return new Covariance(
        Arrays.stream(places).mapToDouble(place -> Math.sqrt(matrix.variance(place))).toArray(),
        factor);
  }

  private static int[] placesOf(
      List<String> labels, List<String> names, int[] fitted, SquareMatrix matrix) {
    Map<String, Integer> places = new HashMap<>();
    for (String label : labels) {
      if (places.put(label, places.size()) != null) {
        throw matrix.invalid("has " + quote(label) + " twice. Give each row a name of its own.");
      }
    }
    return Arrays.stream(fitted)
        .mapToObj(names::get)
        .mapToInt(
            name -> {
              Integer place = places.get(name);
              if (place == null) {
                throw matrix.invalid(
                    "has no column "
                        + quote(name)
                        + ", only "
                        + Wording.list(labels)
                        + ". Name the columns like the observations, or delete the header.");
              }
              return place;
            })
        .toArray();
  }

  /** Reads {@code correlation: {along, length, by}}. */
  static ErrorCorrelation exponential(
      Node settings,
      DataTable table,
      String along,
      Optional<String> by,
      List<String> names,
      int[] fitted) {
    double length = settings.positive("length");
    double[] positions = table.numbers(along);
    List<String> series =
        by.map(table::texts).orElseGet(() -> Collections.nCopies(positions.length, ""));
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
    double[] gaps = new double[order.length];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    for (int i = 1; i < order.length; i++) {
      int row = fitted[order[i]];
      int before = fitted[order[i - 1]];
      if (series.get(row).equals(series.get(before))) {
        gaps[i] = (positions[row] - positions[before]) / length;
      }
      if (gaps[i] < LEAST_GAP) {
        throw table.invalid(
            row,
            quote(names.get(before))
                + " and "
                + quote(names.get(row))
                + " have the same "
                + quote(along)
                + ", so the errors' correlation is not positive definite. Average"
                + " the two, or name a column that tells their series apart as 'by'.");
      }
    }
    return new ExponentialCorrelation(order, gaps);
  }
}
