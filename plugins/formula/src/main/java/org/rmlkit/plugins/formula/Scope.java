package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.Table;

/** The parameters and columns that a problem's formulas can name. */
final class Scope {
  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+(?:[eEdD][-+]?\\d+)?");

  private final Map<String, Parameter> parameters = new LinkedHashMap<>();
  private final Table covariates;
  private final List<String> observationNames;
  private final Map<String, double[]> readColumns = new HashMap<>();
  private final Map<String, Optional<double[]>> codedColumns = new HashMap<>();

  Scope(ModelContext context) {
    context.parameters().forEach(parameter -> parameters.put(parameter.name(), parameter));
    covariates = context.covariates();
    observationNames = context.observationNames();
  }

  Optional<Parameter> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  boolean hasExactColumn(String name) {
    return covariates.columnNames().contains(name);
  }

  /** Returns the column that the name matches, exactly or but for letter case. */
  Optional<String> findColumn(String name) {
    return covariates.find(name);
  }

  /** Returns these rows of the column that the name matches, exactly or but for letter case. */
  Optional<double[]> column(String name, int[] rows) {
    return covariates
        .find(name)
        .map(column -> readColumns.computeIfAbsent(column, covariates::numbers))
        .map(all -> select(all, rows));
  }

  /**
   * Numbers the names in a column from 0, in the order in which they first occur. An empty cell is
   * NaN. It returns nothing for a column that holds any number, where a word is a slip.
   */
  Optional<double[]> nameCodes(String column, int[] rows) {
    return codedColumns.computeIfAbsent(column, this::code).map(all -> select(all, rows));
  }

  private Optional<double[]> code(String column) {
    List<String> cells = covariates.texts(column);
    if (cells.stream().anyMatch(NUMBER.asMatchPredicate())) {
      return Optional.empty();
    }
    Map<String, Double> codes = new HashMap<>();
    cells.stream()
        .filter(cell -> !cell.isEmpty())
        .forEach(cell -> codes.putIfAbsent(cell, (double) codes.size()));
    return Optional.of(
        cells.stream().mapToDouble(cell -> codes.getOrDefault(cell, Double.NaN)).toArray());
  }

  /** Rows are in rising order, so as many as there are means all. */
  private static double[] select(double[] all, int[] rows) {
    return rows.length == all.length
        ? all
        : Arrays.stream(rows).mapToDouble(row -> all[row]).toArray();
  }

  /** Returns the column that a setting names. */
  String requireColumn(Settings name) {
    return findColumn(name.asText())
        .orElseThrow(
            () ->
                name.invalid(
                    "The observations have no column '%s'. %s"
                        .formatted(
                            name.asText(),
                            covariates.columnNames().isEmpty()
                                ? "Add it to them."
                                : Spelling.advice(name.asText(), covariates.columnNames()))));
  }

  /** Returns the rows that share their cells in some columns, by those cells. */
  Map<List<String>, int[]> groupRows(List<String> columns) {
    List<List<String>> texts = columns.stream().map(covariates::texts).toList();
    Map<List<String>, IntStream.Builder> groups = new LinkedHashMap<>();
    for (int row : allRows()) {
      List<String> cells = texts.stream().map(column -> column.get(row)).toList();
      groups.computeIfAbsent(cells, unused -> IntStream.builder()).add(row);
    }
    Map<List<String>, int[]> rows = new LinkedHashMap<>();
    groups.forEach((cells, group) -> rows.put(cells, group.build().toArray()));
    return rows;
  }

  int[] allRows() {
    return IntStream.range(0, observationNames.size()).toArray();
  }

  List<String> texts(String column) {
    return covariates.texts(column);
  }

  /** Names an observation for a message. */
  String describeRow(int row) {
    return "the observation '%s' (row %s)".formatted(observationNames.get(row), row + 1);
  }

  /** Returns the parameters' names, then the columns'. */
  List<String> names() {
    List<String> names = new ArrayList<>(parameters.keySet());
    names.addAll(covariates.columnNames());
    return names;
  }
}
