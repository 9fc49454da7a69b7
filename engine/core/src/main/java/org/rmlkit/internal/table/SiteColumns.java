package org.rmlkit.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rmlkit.spi.InvalidInputException;

/**
 * A table with a column of measurements for each site, seen as one with a row for each measurement:
 * all rows for the first site, then all for the second. The other columns are repeated.
 */
public final class SiteColumns implements DataTable {
  /** The column that holds the heading under which a measurement stood. */
  public static final String SITE = "site";

  private final DataTable table;
  private final List<String> sites;
  private final String valueColumn;
  private final List<String> columnNames;

  /**
   * Reshapes a table that has no column called {@link #SITE}.
   *
   * @param sites columns of the table, as it spells them
   */
  public SiteColumns(DataTable table, List<String> sites) {
    this.table = table;
    this.sites = List.copyOf(sites);
    valueColumn = sites.get(0);
    List<String> names = new ArrayList<>(table.columnNames());
    names.removeAll(sites.subList(1, sites.size()));
    names.add(SITE);
    columnNames = List.copyOf(names);
  }

  /** Returns the columns that could each be a site's: those of numbers, but for the time. */
  public static List<String> candidates(DataTable table) {
    List<String> numeric = new ArrayList<>();
    boolean hasDates = false;
    for (String name : table.columnNames()) {
      Column column = table.column(name);
      if (DateColumn.holdsDates(column)) {
        hasDates = true;
      } else if (!name.matches("(?i)sd|variance|relative_sd")
          && IntStream.range(0, column.size()).mapToObj(column::cell).anyMatch(Cells::isValue)) {
        numeric.add(name);
      }
    }
    return hasDates || numeric.isEmpty() ? numeric : numeric.subList(1, numeric.size());
  }

  /** Returns the name under which all sites' measurements are found. */
  public String valueColumn() {
    return valueColumn;
  }

  /** Returns a name for each measurement: its site's, and its row's name or number. */
  public List<String> rowNames(Optional<String> nameColumn) {
    List<String> given = nameColumn.map(table::texts).orElse(List.of());
    return IntStream.range(0, rowCount())
        .mapToObj(
            index -> {
              int row = rowOf(index);
              boolean isNamed = !given.isEmpty() && !given.get(row).isEmpty();
              return siteOf(index) + "_" + (isNamed ? given.get(row) : Integer.toString(row + 1));
            })
        .toList();
  }

  @Override
  public List<String> columnNames() {
    return columnNames;
  }

  @Override
  public int rowCount() {
    return (int) Math.min(Integer.MAX_VALUE, (long) sites.size() * table.rowCount());
  }

  @Override
  public List<String> warnings() {
    return table.warnings();
  }

  @Override
  public double[] numbers(String name) {
    String found = find(name).orElse(name);
    if (found.equals(valueColumn)) {
      Measurements measured = new Measurements(table);
      return sites.stream().map(measured::numbers).flatMapToDouble(Arrays::stream).toArray();
    }
    if (found.equals(SITE)) {
      // Sites may be depths or distances, such as 10, 20 and 50.
      return numbersOf(column(SITE));
    }
    double[] once = table.numbers(found);
    return IntStream.range(0, rowCount()).mapToDouble(index -> once[rowOf(index)]).toArray();
  }

  @Override
  public double[] numbersOf(Column cells) {
    return table.numbersOf(cells);
  }

  @Override
  public Column column(String name) {
    String found = find(name).orElse(name);
    if (!found.equals(valueColumn) && !found.equals(SITE)) {
      Column repeated = table.column(found);
      return stacked(index -> repeated, index -> repeated.cell(rowOf(index)));
    }
    List<Column> columns = sites.stream().map(table::column).toList();
    IntFunction<Column> source = index -> columns.get(index / table.rowCount());
    return stacked(
        source,
        found.equals(SITE) ? this::siteOf : index -> source.apply(index).cell(rowOf(index)));
  }

  private Column stacked(IntFunction<Column> source, IntFunction<String> cell) {
    return new Column() {
      @Override
      public int size() {
        return rowCount();
      }

      @Override
      public String cell(int index) {
        return cell.apply(index);
      }

      @Override
      public InvalidInputException invalid(int index, String message) {
        return source.apply(index).invalid(rowOf(index), message);
      }
    };
  }

  @Override
  public InvalidInputException invalid(int index, String message) {
    return table.column(siteOf(index)).invalid(rowOf(index), message);
  }

  private int rowOf(int index) {
    return index % table.rowCount();
  }

  private String siteOf(int index) {
    return sites.get(index / table.rowCount());
  }
}
