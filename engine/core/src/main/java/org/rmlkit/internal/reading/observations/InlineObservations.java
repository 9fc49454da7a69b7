package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Setting;

/** Reads observations that are written in the problem, such as {name: d, value: 0.8, sd: 0.1}. */
final class InlineObservations {
  private static final String ERRORS = "errors";

  /** {@code errors} is left out: with a single value it is a covariate, as it always was. */
  private static final List<String> KEYS =
      ObservationKeys.ROW.stream().map(Setting::name).filter(key -> !key.equals(ERRORS)).toList();

  /** Shorter keys one letter from ours, such as 'id' and 'sx', are likelier to be covariates. */
  private static final int SHORTEST_SLIP = 4;

  private InlineObservations() {}

  static ObservationGroup read(List<Node> rows, int firstIndex, ReadingAids aids) {
    InlineTable table = new InlineTable(rows);
    Column cells = table.column("value");
    SettingLookup lookup = new SettingLookup(table, aids.parameters());
    ErrorModelReader reader = new ErrorModelReader(lookup, aids.parameters(), aids.host());
    List<String> names = new ArrayList<>();
    double[] values = new double[rows.size()];
    List<ErrorRecipe> recipes = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Node row = rows.get(i);
      row.entries().forEach((key, value) -> checkKey(row, key, value));
      names.add(row.has("name") ? row.text("name") : ObservationGroup.defaultName(firstIndex + i));
      values[i] = valueOf(row, cells, i);
      if (!Double.isNaN(values[i])) {
        boolean hasModel = hasErrorModel(row) || (row.has(ERRORS) && !hasPlainError(row));
        recipes.add(
            hasModel
                ? reader.read(row).apply(i)
                : ErrorRecipe.gaussian(deviationOf(row, values[i], aids)));
      }
    }
    Set<String> taken = new HashSet<>(KEYS);
    taken.addAll(lookup.columnsOfErrors());
    if (rows.stream().anyMatch(InlineObservations::hasErrorModel)) {
      taken.add(ERRORS);
    }
    MeasuredValues measured = MeasuredValues.of(cells, values);
    return new ObservationGroup(
        rows.get(0),
        table,
        table.columnNames().stream().filter(key -> !taken.contains(key)).toList(),
        names,
        measured,
        ItemErrors.of(measured, recipes, Optional.empty(), firstIndex, aids.parameters()));
  }

  private static boolean hasErrorModel(Node row) {
    return row.has(ERRORS) && !row.get(ERRORS).isScalar();
  }

  private static boolean hasPlainError(Node row) {
    return row.has("sd") || row.has("variance") || row.has("relative_sd");
  }

  /** Any other key is a covariate, unless it looks like a slip. */
  private static void checkKey(Node row, String key, Node value) {
    if (KEYS.contains(key) || key.equals(ERRORS)) {
      return;
    }
    boolean isStray =
        value.isNothing()
            && (key.contains(":") || key.isEmpty() || Character.isDigit(key.charAt(0)));
    boolean isMisspelt =
        key.length() >= SHORTEST_SLIP
            && KEYS.stream()
                .anyMatch(
                    known ->
                        !row.has(known)
                            && Math.abs(key.length() - known.length()) <= 1
                            && Wording.editDistance(key.toLowerCase(Locale.ROOT), known) <= 1);
    if (isStray || isMisspelt || !value.isScalar()) {
      List<String> known = new ArrayList<>(KEYS);
      known.addAll(List.of(ERRORS, "file"));
      throw SettingsCheck.unknownKey(key, value, known);
    }
    // A value that is a column's name, and a key such as 'path' or 'fiel'.
    if (row.has("value")
        && !row.get("value").isNumber()
        && value.asText().toLowerCase(Locale.ROOT).matches(".*[.](csv|tsv|txt|dat)")) {
      throw value.invalid("The key " + quote(key) + " is unknown here. Did you mean 'file'?");
    }
  }

  private static double valueOf(Node row, Column cells, int index) {
    if (!row.has("value")) {
      List<String> numeric =
          row.keys().stream()
              .filter(key -> !KEYS.contains(key) && row.get(key).isNumber())
              .toList();
      boolean hasError = hasPlainError(row) || hasErrorModel(row);
      if (hasError && !numeric.isEmpty() && !row.entries().containsKey("value")) {
        throw row.invalid(
            "The row has an error but no 'value'. Rename "
                + quote(numeric.get(0))
                + " if that is the measurement, or write 'value: null' to only predict the row.");
      }
      return Double.NaN;
    }
    Node value = row.get("value");
    if (value.isScalar() && MeasuredValues.isLimit(value.asText())) {
      return NumberText.parse(MeasuredValues.withoutSign(cells, index).strip());
    }
    return value.isScalar() && value.asText().isBlank() ? Double.NaN : value.asNumber();
  }

  private static double deviationOf(Node row, double value, ReadingAids aids) {
    ErrorSize.checkKeys(row);
    for (String key : List.of("sd", "variance", "relative_sd")) {
      if (row.has(key) && row.get(key).isScalar() && !row.get(key).isNumber()) {
        ErrorSize.refuseParameter(row, key, aids.parameters());
      }
    }
    if (!hasPlainError(row)) {
      List<String> others = row.keys().stream().filter(key -> !KEYS.contains(key)).toList();
      for (String key : others) {
        if (List.of("sigma", "std", "stdev", "error").contains(key)
            || Wording.nearest(key, List.of("sd")).filter(sd -> key.length() > 1).isPresent()) {
          throw row.get(key)
              .invalid("The key " + quote(key) + " is unknown here. Did you mean 'sd'?");
        }
      }
      throw row.invalid(
          "The key 'sd' is missing. Give the error as sd, variance or relative_sd."
              + ErrorSize.IF_UNKNOWN);
    }
    double absolute =
        row.has("variance")
            ? Math.sqrt(row.positive("variance"))
            : row.has("sd") ? row.positive("sd") : 0;
    double relative = row.has("relative_sd") ? row.positive("relative_sd") : 0;
    double deviation = ErrorSize.combine(absolute, relative, value, row::invalid);
    aids.bias().add(row, relative, value, deviation);
    return deviation;
  }
}
