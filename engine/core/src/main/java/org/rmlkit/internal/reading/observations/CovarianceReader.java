package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.CorrelationFactor;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.SquareMatrix;
import org.rmlkit.internal.table.Wording;

/** Reads the covariance matrix of a file's errors. */
final class CovarianceReader {
  record Covariance(double[] deviations, ErrorCorrelation correlation) {}

  private CovarianceReader() {}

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
}
