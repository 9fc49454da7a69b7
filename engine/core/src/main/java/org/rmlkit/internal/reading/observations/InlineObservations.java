package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Setting;

/** Reads observations that are written in the problem, such as {name: d, value: 0.8, sd: 0.1}. */
final class InlineObservations {
  private static final List<String> KEYS =
      Keys.OBSERVATION_ROW.stream().map(Setting::name).toList();

  private InlineObservations() {}

  static ObservationGroup read(List<Node> rows, int firstIndex) {
    List<String> names = new ArrayList<>();
    double[] values = new double[rows.size()];
    DoubleStream.Builder deviations = DoubleStream.builder();
    for (int i = 0; i < values.length; i++) {
      Node row = rows.get(i);
      row.entries().forEach((key, value) -> checkKey(row, key, value));
      names.add(row.has("name") ? row.text("name") : ObservationGroup.defaultName(firstIndex + i));
      values[i] = valueOf(row);
      if (!Double.isNaN(values[i])) {
        deviations.add(deviationOf(row, values[i]));
      }
    }
    InlineTable table = new InlineTable(rows);
    List<String> covariates =
        table.columnNames().stream().filter(key -> !KEYS.contains(key)).toList();
    return new ObservationGroup(
        rows.get(0),
        table,
        covariates,
        names,
        values,
        deviations.build().toArray(),
        Optional.empty());
  }

  /** Any other key is a covariate, unless it looks like a slip. */
  private static void checkKey(Node row, String key, Node value) {
    if (KEYS.contains(key)) {
      return;
    }
    boolean isStray =
        value.isNothing()
            && (key.contains(":") || key.isEmpty() || Character.isDigit(key.charAt(0)));
    boolean isMisspelt =
        key.length() >= 4
            && key.length() < 15
            && KEYS.stream()
                .anyMatch(
                    known ->
                        !row.has(known)
                            && Wording.editDistance(key.toLowerCase(Locale.ROOT), known) <= 1);
    if (isStray || isMisspelt || !value.isScalar()) {
      List<String> known = new ArrayList<>(KEYS);
      known.add("file");
      throw SettingsCheck.unknownKey(key, value, known);
    }
    // A value that is a column's name, and a key such as 'path' or 'fiel'.
    if (row.has("value")
        && !row.get("value").isNumber()
        && value.asText().toLowerCase(Locale.ROOT).matches(".*[.](csv|tsv|txt|dat)")) {
      throw value.invalid("The key " + quote(key) + " is unknown here. Did you mean 'file'?");
    }
  }

  private static double valueOf(Node row) {
    if (!row.has("value")) {
      List<String> numeric =
          row.keys().stream()
              .filter(key -> !KEYS.contains(key) && row.get(key).isNumber())
              .toList();
      boolean hasError = row.has("sd") || row.has("variance") || row.has("relative_sd");
      if (hasError && !numeric.isEmpty() && !row.entries().containsKey("value")) {
        throw row.invalid(
            "The row has an error but no 'value'. Rename "
                + quote(numeric.get(0))
                + " if that is the measurement, or write 'value: null' to only predict the row.");
      }
      return Double.NaN;
    }
    Node value = row.get("value");
    return value.isScalar() && value.asText().isBlank() ? Double.NaN : value.asNumber();
  }

  private static double deviationOf(Node row, double value) {
    ErrorSize.checkKeys(row);
    if (!row.has("sd") && !row.has("variance") && !row.has("relative_sd")) {
      List<String> others = row.keys().stream().filter(key -> !KEYS.contains(key)).toList();
      for (String key : others) {
        if (List.of("sigma", "std", "stdev", "error").contains(key)
            || Wording.nearest(key, List.of("sd")).filter(sd -> key.length() > 1).isPresent()) {
          throw row.get(key)
              .invalid("The key " + quote(key) + " is unknown here. Did you mean 'sd'?");
        }
      }
      throw row.invalid("The key 'sd' is missing. Give the error as sd, variance or relative_sd.");
    }
    double absolute =
        row.has("variance")
            ? Math.sqrt(row.positive("variance"))
            : row.has("sd") ? row.positive("sd") : 0;
    double relative = row.has("relative_sd") ? row.positive("relative_sd") : 0;
    return ErrorSize.combine(absolute, relative, value, row::invalid);
  }
}
