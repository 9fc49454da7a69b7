package org.rmlkit.plugins.external.format;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.HostContext;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Table;

/** A column of a table that a simulator writes: in order, by name, or interpolated. */
public final class ColumnOutput {
  /** How far outside the table, relative to its end, a point may lie: printing rounds the ends. */
  private static final double ROUNDING = 1e-6;

  private final HostContext host;
  private final String file;
  private final String column;

  public ColumnOutput(HostContext host, String file, String column) {
    this.host = host;
    this.file = file;
    this.column = column;
  }

  public OutputReader inOrder() {
    return (folder, sink) -> Arrays.stream(numbers(table(folder), column)).forEach(sink::next);
  }

  public OutputReader byName(String nameColumn) {
    return (folder, sink) -> {
      Table table = table(folder);
      double[] values = numbers(table, column);
      List<String> names = table.texts(find(table, nameColumn));
      for (int row = 0; row < values.length; row++) {
        sink.named(names.get(row).strip(), values[row]);
      }
    };
  }

  /** Interpolates linearly along a column, to {@code points[i]} for each observation i chosen. */
  public OutputReader interpolated(String along, double[] points, int[] observations) {
    return (folder, sink) -> {
      Table table = table(folder);
      double[] values = numbers(table, column);
      double[] axis = numbers(table, along);
      double direction = axis.length > 0 && axis[0] > axis[axis.length - 1] ? -1 : 1;
      for (int row = 0; row < axis.length; row++) {
        axis[row] *= direction;
        if (!Double.isFinite(axis[row])) {
          throw OutputReader.notANumber(file, "See row " + (row + 1) + " of '" + along + "'.");
        }
        if (row > 0 && axis[row] < axis[row - 1]) {
          throw RunFault.failed(
              "'" + along + "' in " + file + " is not in order",
              "It turns back in row " + (row + 1) + ". Write each series to a column of its own.");
        }
      }
      for (int observation : observations) {
        double point = direction * points[observation];
        if (!covers(axis, point)) {
          throw RunFault.failed(
              file + " does not reach every observation's '" + along + "'",
              axis.length == 0
                  ? "It has no rows."
                  : "It runs from "
                      + direction * axis[0]
                      + " to "
                      + direction * axis[axis.length - 1]
                      + ", and an observation lies at "
                      + points[observation]
                      + ".");
        }
        sink.at(observation, interpolate(axis, values, point));
      }
    };
  }

  private static boolean covers(double[] axis, double point) {
    double slack = ROUNDING * Math.abs(point);
    if (axis.length > 1) {
      // Far from zero, as with dates, a relative slack alone would hide missing rows.
      slack = Math.min(slack, 100 * ROUNDING * (axis[axis.length - 1] - axis[0]));
    }
    return axis.length > 0 && point >= axis[0] - slack && point <= axis[axis.length - 1] + slack;
  }

  private double interpolate(double[] axis, double[] values, double point) throws RunFault {
    int found = Arrays.binarySearch(axis, point);
    if (found >= 0) {
      for (int other : new int[] {found - 1, found + 1}) {
        if (other >= 0
            && other < axis.length
            && axis[other] == point
            && values[other] != values[found]) {
          throw RunFault.failed(
              file + " has two values of '" + column + "' at one observation",
              "See rows " + (found + 1) + " and " + (other + 1) + ".");
        }
      }
      return values[found];
    }
    int above = -found - 1;
    if (above == 0 || above == axis.length) {
      return values[Math.min(above, axis.length - 1)];
    }
    double share = (point - axis[above - 1]) / (axis[above] - axis[above - 1]);
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }

  private Table table(Path folder) throws RunFault {
    try {
      return host.readTable(folder.resolve(file));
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
