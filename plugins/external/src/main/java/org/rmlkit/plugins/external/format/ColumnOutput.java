package org.rmlkit.plugins.external.format;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Table;

/** A column of a table that a simulator writes: in order, by name, or interpolated. */
public final class ColumnOutput {
  private static final Pattern ZONED_TIME =
      Pattern.compile("(?i)\\d:\\d\\d(:[\\d.,]++)?+ ?+([ap]m\\b)?+ ?+([a-z]|[-+]\\d)");

  private final ModelContext context;
  private final String file;
  private final String column;
  private final Map<String, List<String>> seriesColumns;
  private final Set<String> warnings = ConcurrentHashMap.newKeySet();

  /** Takes, by name, the observations' columns that choose rows if the table has them too. */
  public ColumnOutput(
      ModelContext context, String file, String column, Map<String, List<String>> seriesColumns) {
    this.context = context;
    this.file = file;
    this.column = column;
    this.seriesColumns = seriesColumns;
  }

  /** Reads the rows for these observations from top to bottom. */
  public OutputReader inOrder(int[] observations) {
    return (folder, sink) -> {
      Table table = table(folder);
      double[] values = numbers(table, column);
      Arrays.stream(rows(table, observations)).forEach(row -> sink.next(values[row]));
    };
  }

  public OutputReader byName(String nameColumn, int[] observations) {
    return (folder, sink) -> {
      Table table = table(folder);
      double[] values = numbers(table, column);
      List<String> names = table.texts(find(table, nameColumn));
      for (int row : rows(table, observations)) {
        sink.named(names.get(row).strip(), values[row]);
      }
    };
  }

  /** Interpolates along a column of the table, to these observations' values in their column. */
  public OutputReader interpolated(String along, String covariate, int[] observations) {
    double[] points = context.covariates().numbers(covariate);
    String observedTime = context.covariates().texts(covariate).get(observations[0]);
    List<String> names = context.observationNames();
    return (folder, sink) -> {
      Table table = table(folder);
      double[] values = numbers(table, column);
      double[] axis = numbers(table, along);
      if (axis.length > 0) {
        compareZones(observedTime, table.texts(find(table, along)).get(0));
      }
      for (SeriesRows.Series series : series(table, observations)) {
        Curve curve = new Curve(file, along, series, axis, values);
        for (int observation : series.observations()) {
          sink.at(observation, curve.at(points[observation], names.get(observation)));
        }
      }
    };
  }

  private int[] rows(Table table, int[] observations) {
    return seriesColumns.isEmpty()
        ? IntStream.range(0, table.rowCount()).toArray()
        : series(table, observations).stream()
            .flatMapToInt(series -> Arrays.stream(series.rows()))
            .sorted()
            .toArray();
  }

  private List<SeriesRows.Series> series(Table table, int[] observations) {
    SeriesRows rows = new SeriesRows(table, seriesColumns);
    for (String name : rows.unrelated()) {
      warnOnce(
          name,
          "The column '"
              + name
              + "' of "
              + file
              + " shares no value with the observations' column of that name, so 'where' does not choose among its rows. If it should, spell the values alike.");
    }
    return rows.of(observations);
  }

  private void compareZones(String observed, String simulated) {
    boolean dataHaveZone = ZONED_TIME.matcher(observed).find();
    if (dataHaveZone != ZONED_TIME.matcher(simulated).find()
        && isDate(observed)
        && isDate(simulated)) {
      warnOnce(
          "time zone",
          "The observations' times have "
              + (dataHaveZone ? "a" : "no")
              + " time zone ("
              + Excerpt.of(observed)
              + "), and those in "
              + file
              + " have "
              + (dataHaveZone ? "none" : "one")
              + " ("
              + Excerpt.of(simulated)
              + "). A time without a zone is taken as UTC, so the two may lie hours apart. Give both a zone, or neither.");
    }
  }

  private static boolean isDate(String time) {
    return Double.isNaN(SimulatorNumbers.parse(SimulatorNumbers.comparable(time)));
  }

  private void warnOnce(String subject, String warning) {
    if (warnings.add(subject)) {
      context.inform("Warning: " + warning);
    }
  }

  private Table table(Path folder) throws RunFault {
    try {
      return context.readTable(folder.resolve(file));
    } catch (InvalidInputException cause) {
      throw RunFault.failed(file + " is not a complete table", String.valueOf(cause.getMessage()));
    }
  }

  private double[] numbers(Table table, String name) throws RunFault {
    String found = find(table, name);
    try {
      return table.numbers(found).clone();
    } catch (InvalidInputException unreadable) {
      // Fortran's forms are numbers too, and a cell that no observation needs may hold anything.
      return table.texts(found).stream()
          .mapToDouble(text -> SimulatorNumbers.parse(text.strip()))
          .toArray();
    }
  }

  private String find(Table table, String name) throws RunFault {
    Optional<String> found = table.find(name);
    if (found.isEmpty()) {
      throw RunFault.failed(
          file + " has no column '" + name + "'",
          "It has " + new NameIndex(table.columnNames()) + ".");
    }
    return found.get();
  }
}
