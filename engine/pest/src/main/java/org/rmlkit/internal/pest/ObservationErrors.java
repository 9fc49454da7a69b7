package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.table.NumberText;

/**
 * The errors of the fitted rows: from {@code obscov}, their group's covariance file, or the row.
 */
final class ObservationErrors {
  private final ControlFile control;
  private final Notes notes;
  private final List<ObservationRow> rows;
  private final Covariances covariances;

  /**
   * Reads the files.
   *
   * @param observed the rows that {@code obscov} is about
   * @param rows those and the prior information
   */
  ObservationErrors(
      ControlFile control, List<ObservationRow> observed, List<ObservationRow> rows, Notes notes) {
    this.control = control;
    this.notes = notes;
    this.rows = rows;
    Optional<Covariances> obscov =
        control
            .option("obscov", "observation_covariance", "obscov_filename")
            .map(option -> CovarianceFile.read(control, option, fittedKeys(observed), notes));
    covariances = obscov.orElseGet(() -> new Covariances(fittedKeys(rows), notes));
    notes.check(
        obscov.isPresent()
            ? "The errors come from obscov, and the weights only say which rows are fitted"
            : "An error's sd is 1 / weight. If the weights were set to balance groups, put the real errors into observations.csv");
    List<String> columns = List.of("obgnme", "covfle");
    List<Fields> groups = new ArrayList<>();
    control
        .section("observation groups")
        .forEach(line -> groups.add(Fields.of(line, columns, 1, notes)));
    ExternalTable.forEachRow(control, "observation groups", columns, notes, groups::add);
    for (Fields group : groups) {
      // PEST allows a regularisation target, which is a number, in the file's place.
      if (group.text("covfle").isEmpty() || !Double.isNaN(NumberText.parse(group.text("covfle")))) {
        continue;
      }
      if (obscov.isPresent()) {
        notes.dropped(
            "The covariance files of groups, since obscov comes first", group.text("obgnme"));
      } else {
        readGroupFile(group);
      }
    }
  }

  private static List<String> fittedKeys(List<ObservationRow> rows) {
    return rows.stream().filter(ObservationRow::isFitted).map(ObservationRow::key).toList();
  }

  /** A matrix without names has a row for each of the group's members, in their order. */
  private void readGroupFile(Fields group) {
    List<ObservationRow> members =
        rows.stream().filter(row -> row.group().equalsIgnoreCase(group.text("obgnme"))).toList();
    if (fittedKeys(members).isEmpty()) {
      return;
    }
    Path file = control.existing(group.text("covfle"), group::invalid);
    NamedMatrix matrix =
        NamedMatrix.isText(file)
            ? TextMatrixFile.readForGroup(file, members.size())
            : NamedMatrix.read(file);
    List<String> keys = members.stream().map(ObservationRow::key).toList();
    boolean namesMembers = new HashSet<>(matrix.rowNames()).containsAll(fittedKeys(members));
    if (!namesMembers && !matrix.rowNames().isEmpty()) {
      notes.check(
          "A covariance file has other names, so its rows are taken in the order of the group",
          group.text("obgnme"));
    }
    covariances.add(matrix, namesMembers ? matrix.rowNames() : keys, 1, group::invalid);
    notes.check(
        "The errors come from a covariance file, and the weights only say which rows are fitted, in the groups",
        group.text("obgnme"));
  }

  boolean areCorrelated() {
    return !covariances.groups().isEmpty();
  }

  double deviation(ObservationRow row) {
    return covariances.covers(row.key()) ? covariances.deviation(row.key()) : row.deviation();
  }

  /** Returns the covariance of some fitted rows, as the text of a CSV file. */
  String covariance(List<ObservationRow> fitted) {
    if (fitted.size() > Limits.DENSE_BLOCK) {
      throw control.invalid(
          "With correlated errors, the limit is "
              + count(Limits.DENSE_BLOCK, "fitted observation")
              + ". Import without the covariance files, and give the errors a correlation length instead.");
    }
    Map<String, Integer> places = new HashMap<>();
    fitted.forEach(row -> places.put(row.key(), places.size()));
    double[][] correlation = new double[fitted.size()][fitted.size()];
    for (Covariances.CorrelatedGroup group : covariances.groups()) {
      int[] at = group.keys().stream().mapToInt(key -> places.getOrDefault(key, -1)).toArray();
      for (int i = 0; i < at.length; i++) {
        for (int j = 0; j < at.length; j++) {
          if (at[i] >= 0 && at[j] >= 0) {
            correlation[at[i]][at[j]] = group.correlation(i, j);
          }
        }
      }
    }
    double[] deviations = fitted.stream().mapToDouble(this::deviation).toArray();
    if (Arrays.stream(deviations).anyMatch(sd -> Double.isInfinite(sd * sd))) {
      throw control.invalid("The variance of an error is out of all scale. Correct it.");
    }
    return MatrixText.of(
        fitted.size(), (i, j) -> (i == j ? 1 : correlation[i][j]) * deviations[i] * deviations[j]);
  }
}
