package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/**
 * Finds what a setting of the errors stands for in each row of one table: a number, a parameter, an
 * entry such as {@code sigma[1]} or {@code sigma[site]}, or a column of numbers and parameters.
 */
final class SettingLookup {
  private static final Pattern INDEXED = Pattern.compile("(.+?)\\s*\\[\\s*(.+?)\\s*]");
  private static final Pattern INDEX = Pattern.compile("[-+]?[0-9.]+");

  private final DataTable table;
  private final ErrorParameters parameters;
  private final Map<String, double[]> numbersByColumn = new HashMap<>();
  private final Set<String> columnsOfErrors = new HashSet<>();

  SettingLookup(DataTable table, ErrorParameters parameters) {
    this.table = table;
    this.parameters = parameters;
  }

  /** Returns the columns that were used and are called like their setting, so are no covariates. */
  Set<String> columnsOfErrors() {
    return columnsOfErrors;
  }

  /** Returns the source of the value at a key, by row. */
  IntFunction<SettingSource> of(Node mapping, String key) {
    Node value = mapping.get(key);
    String text = value.asText().strip();
    Optional<SettingSource> forAllRows =
        value.isNumber()
            ? Optional.of(new SettingSource(value.asNumber(), SettingSource.KNOWN, value::invalid))
            : parameter(text, value::invalid);
    if (forAllRows.isPresent()) {
      return row -> forAllRows.get();
    }
    Optional<String> column = table.find(text);
    if (column.isPresent()) {
      if (column.get().equalsIgnoreCase(key) || column.get().equalsIgnoreCase("sd")) {
        columnsOfErrors.add(column.get());
      }
      return ofColumn(column.get(), key);
    }
    Matcher parts = INDEXED.matcher(text);
    if (parts.matches() && parameters.find(parts.group(1)).isPresent()) {
      return byIndexColumn(parameters.find(parts.group(1)).get(), parts.group(2), value);
    }
    throw unknown(value, text);
  }

  /** Reads a text such as {@code sigma} or {@code sigma[1]}, if it is one. */
  private Optional<SettingSource> parameter(
      String text, Function<String, InvalidInputException> refusal) {
    Optional<Parameter> whole = parameters.find(text);
    if (whole.isPresent()) {
      if (whole.get().size() > 1) {
        throw refusal.apply(
            "%s has %s. Choose one, as in %s[0], or one for each row by a column: '%3$s[site]'."
                .formatted(
                    quote(text), count(whole.get().size(), "value"), Wording.printable(text)));
      }
      return Optional.of(source(whole.get(), 0, refusal));
    }
    Matcher parts = INDEXED.matcher(text);
    if (!parts.matches() || !INDEX.matcher(parts.group(2)).matches()) {
      return Optional.empty();
    }
    return parameters
        .find(parts.group(1))
        .map(array -> source(array, NumberText.parse(parts.group(2)), refusal));
  }

  private SettingSource source(
      Parameter parameter, double index, Function<String, InvalidInputException> refusal) {
    int entry = parameters.entry(parameter, index, refusal);
    String name = quote(parameter.name());
    if (parameters.isFixed(entry)) {
      return new SettingSource(
          parameters.medians()[entry],
          SettingSource.KNOWN,
          message -> refusal.apply("It is the fixed parameter " + name + ". " + message));
    }
    return new SettingSource(
        Double.NaN,
        entry,
        message ->
            refusal.apply(
                "The prior of "
                    + name
                    + " reaches values that this setting cannot take. "
                    + message
                    + (parameters.isDiscrete(entry)
                        ? " So leave that value out of the prior's range or its 'values', as by min: 1."
                        : " So bound that prior, as by min: 0, or choose one such as lognormal.")));
  }

  private IntFunction<SettingSource> ofColumn(String name, String key) {
    Column cells = table.column(name);
    double[] numbers =
        numbersByColumn.computeIfAbsent(
            name,
            unused ->
                table.numbersOf(
                    new ColumnView(
                        cells, row -> namesParameter(cells.cell(row)) ? "" : cells.cell(row))));
    return row -> {
      Function<String, InvalidInputException> refusal = message -> cells.invalid(row, message);
      if (!Double.isNaN(numbers[row])) {
        return new SettingSource(numbers[row], SettingSource.KNOWN, refusal);
      }
      return parameter(cells.cell(row), refusal)
          .orElseThrow(
              () ->
                  refusal.apply(
                      "The errors' "
                          + quote(key)
                          + " has no value here. Give one, or empty the measurement to leave the row unfitted."));
    };
  }

  private boolean namesParameter(String cell) {
    int bracket = cell.indexOf('[');
    return parameters.find(cell).isPresent()
        || (bracket > 0 && parameters.find(cell.substring(0, bracket)).isPresent());
  }

  private IntFunction<SettingSource> byIndexColumn(Parameter array, String name, Node value) {
    String column =
        table
            .find(name)
            .orElseThrow(
                () ->
                    value.invalid(
                        "There is no column "
                            + quote(name)
                            + " to take the index from. "
                            + Wording.choose(name, table.columnNames())));
    parameters.name(array);
    Column cells = table.column(column);
    double[] indices = numbersByColumn.computeIfAbsent(column, table::numbers);
    return row -> {
      int entry = parameters.entry(array, indices[row], message -> cells.invalid(row, message));
      return source(array, entry - array.offset(), value::invalid);
    };
  }

  private InvalidInputException unknown(Node value, String text) {
    if (text.matches("[0-9.]+ ?%")) {
      return value.invalid("Write a share as a plain number: 5% is 'proportional: 0.05'.");
    }
    List<String> known = new ArrayList<>(parameters.names());
    known.addAll(table.columnNames());
    return value.invalid(
        quote(text)
            + " is no number, parameter or column. "
            + Wording.choose(text, known)
            + " To estimate it, declare it under 'parameters'.");
  }
}
