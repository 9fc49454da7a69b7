package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.rmlkit.internal.results.Csv;
import org.rmlkit.internal.table.Wording;

/** The members that stand for the prior in PESTPP-IES. */
final class PriorEnsemble {
  static final String FILE = "prior-ensemble.csv";

  private final List<String> keys;
  private final double[][] members;

  private PriorEnsemble(List<String> keys, double[][] members) {
    this.keys = keys;
    this.members = members;
  }

  /**
   * Reads the ensemble that the control file names, if it is there and has a spread.
   *
   * @param adjustable the keys that it must cover
   */
  static Optional<PriorEnsemble> read(ControlFile control, List<String> adjustable, Notes notes) {
    ControlFile.Option option =
        control.option("ies_par_en", "ies_parameter_ensemble", "ies_par_csv").orElse(null);
    if (option == null) {
      return Optional.empty();
    }
    // Set-ups are often passed on without it, since a script draws it anew.
    String instead = ", so the priors come from the other settings and may differ from it";
    if (!control.has(option.value())) {
      notes.dropped("The prior ensemble, whose file is missing" + instead, option.value());
      return Optional.empty();
    }
    Path file = control.existing(option.value(), option.line()::invalid);
    NamedMatrix matrix = NamedMatrix.read(file);
    if (NamedMatrix.isCsv(file)
        && control.option("ies_csv_by_reals").filter(ControlFile.Option::isFalse).isPresent()) {
      matrix = matrix.transposed();
    }
    if (matrix.rowCount() < 2) {
      notes.dropped("The prior ensemble, which has no spread" + instead, option.value());
      return Optional.empty();
    }
    notes.check(
        "The prior is the Gaussian with the mean and covariance of the "
            + matrix.rowCount()
            + " members of "
            + quote(option.value())
            + (matrix.rowCount() > adjustable.size()
                ? ""
                : ". It is of low rank: it varies in only "
                    + (matrix.rowCount() - 1)
                    + " directions, and so will the posterior"));
    return Optional.of(new PriorEnsemble(adjustable, columns(matrix, adjustable, option)));
  }

  private static double[][] columns(
      NamedMatrix matrix, List<String> wanted, ControlFile.Option option) {
    Set<String> present = new HashSet<>(matrix.columnNames());
    List<String> missing = wanted.stream().filter(key -> !present.contains(key)).toList();
    if (!missing.isEmpty()) {
      throw option
          .line()
          .invalid(quote(option.value()) + " lacks " + Wording.list(missing) + ". Add them to it.");
    }
    Map<String, Integer> places = new HashMap<>();
    wanted.forEach(key -> places.put(key, places.size()));
    int[] placeOf =
        matrix.columnNames().stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray();
    double[][] members = new double[matrix.rowCount()][wanted.size()];
    matrix.forEachCell(
        (row, column, value) -> {
          if (placeOf[column] >= 0) {
            members[row][placeOf[column]] = value;
          }
        });
    return members;
  }

  /** Returns the text of {@link #FILE}. */
  String asCsv() {
    StringBuilder text =
        new StringBuilder(keys.stream().map(Csv::text).collect(Collectors.joining(",", "", "\n")));
    for (double[] member : members) {
      text.append(
          Arrays.stream(member).mapToObj(Csv::number).collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString();
  }
}
