package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.Measurements;
import org.rmlkit.internal.table.SiteColumns;
import org.rmlkit.spi.InvalidInputException;

/**
 * A column of measurements, some of which may be limits such as {@code <0.05}.
 *
 * @param values each measurement or limit; NaN in a row that is only predicted
 * @param includeLimit the rows written with {@code <=} or {@code >=}, which matters for counts
 */
record MeasuredValues(
    Column cells, double[] values, List<Censoring> censorings, BitSet includeLimit) {
  static boolean isLimit(String cell) {
    return !cell.isEmpty() && "<>≤≥".indexOf(cell.charAt(0)) >= 0 && !Cells.isMissing(cell);
  }

  /** Reads a file's column. */
  static MeasuredValues read(DataTable table, String name) {
    Column cells = table.column(name);
    boolean hasLimits =
        IntStream.range(0, cells.size()).mapToObj(cells::cell).anyMatch(MeasuredValues::isLimit);
    DataTable plain = hasLimits ? new WithoutSigns(table) : table;
    // A table of sites looks for a row of sums in each site's own column.
    return of(
        cells,
        table instanceof SiteColumns ? plain.numbers(name) : new Measurements(plain).numbers(name));
  }

  /** Takes the numbers that were read from some cells, and finds the limits among them. */
  static MeasuredValues of(Column cells, double[] values) {
    List<Censoring> censorings =
        new ArrayList<>(Collections.nCopies(values.length, Censoring.NONE));
    BitSet includeLimit = new BitSet();
    for (int row = 0; row < values.length; row++) {
      String cell = cells.cell(row);
      if (isLimit(cell)) {
        if (!Double.isFinite(values[row])) {
          throw noLimit(cells, row);
        }
        censorings.set(row, "<≤".indexOf(cell.charAt(0)) >= 0 ? Censoring.BELOW : Censoring.ABOVE);
        includeLimit.set(row, cell.matches("(?s)(.=|[≤≥]).*"));
      }
    }
    return new MeasuredValues(cells, values, censorings, includeLimit);
  }

  /** Returns a cell without its sign of comparison, if it has one. */
  static String withoutSign(Column cells, int row) {
    String cell = cells.cell(row);
    if (!isLimit(cell)) {
      return cell;
    }
    String limit = cell.replaceFirst("^.=?\\s*", "");
    if (!limit.matches("(?s)[-+−.,0-9].*")) {
      throw noLimit(cells, row);
    }
    return limit;
  }

  private static InvalidInputException noLimit(Column cells, int row) {
    return cells.invalid(
        row,
        quote(cells.cell(row))
            + " has no limit. Write the detection limit as a number, such as <0.05, or empty the"
            + " cell to leave the row unfitted.");
  }

  /** Returns the rows that have a value. */
  int[] fitted() {
    return IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])).toArray();
  }

  boolean isCensored(int row) {
    return censorings.get(row) != Censoring.NONE;
  }

  /** A table whose limits read as plain numbers. */
  private record WithoutSigns(DataTable table) implements DataTable {
    @Override
    public double[] numbers(String name) {
      Column cells = table.column(name);
      return table.numbersOf(new ColumnView(cells, row -> withoutSign(cells, row)));
    }

    @Override
    public List<String> columnNames() {
      return table.columnNames();
    }

    @Override
    public int rowCount() {
      return table.rowCount();
    }

    @Override
    public Column column(String name) {
      return table.column(name);
    }

    @Override
    public InvalidInputException invalid(int row, String message) {
      return table.invalid(row, message);
    }
  }
}
