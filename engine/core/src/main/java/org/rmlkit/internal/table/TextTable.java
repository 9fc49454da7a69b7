package org.rmlkit.internal.table;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rmlkit.spi.InvalidInputException;

/**
 * A table from a file. A column is parsed when it is asked for, so the others may hold anything.
 */
final class TextTable implements DataTable {
  private final String file;
  private final int headerLine;
  private final List<String> header;
  private final List<String> names;
  private final List<Row> rows;
  private final TableOptions options;
  private final NumberColumns numbers;
  private final List<String> warnings;

  TextTable(
      String file,
      Row header,
      List<Row> rows,
      Separator separator,
      TableOptions options,
      List<String> warnings) {
    this.warnings = warnings;
    this.file = file;
    this.headerLine = header.line();
    this.header = header.cells().stream().map(Cells::asName).toList();
    this.names = this.header.stream().filter(name -> !name.isEmpty()).distinct().toList();
    this.rows = rows;
    this.options = options;
    this.numbers = new NumberColumns(rows, separator, options.decimalMark());
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  @Override
  public int rowCount() {
    return rows.size();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public double[] numbers(String name) {
    Column column = column(name);
    if (DateColumn.holdsDates(column)) {
      return DateColumn.read(column, options.dayFirst(), options.dayFirstIfOpen());
    }
    return numbersOf(column);
  }

  @Override
  public double[] numbersOf(Column cells) {
    double[] values = numbers.read(cells);
    for (String code : options.missing()) {
      double number = NumberText.parse(code);
      Arrays.setAll(values, row -> values[row] == number ? Double.NaN : values[row]);
    }
    return values;
  }

  @Override
  public Column column(String name) {
    Optional<String> found = find(name);
    if (found.isEmpty()) {
      throw atHeader("There is no column " + quote(name) + ". " + Wording.choose(name, names));
    }
    int index = header.indexOf(found.get());
    if (header.lastIndexOf(found.get()) != index) {
      throw atHeader("The column name " + quote(name) + " is a duplicate. Rename one of them.");
    }
    return new Column() {
      @Override
      public int size() {
        return rows.size();
      }

      @Override
      public String cell(int row) {
        String cell = rows.get(row).cell(index);
        return options.missing().contains(cell) ? "" : cell;
      }

      @Override
      public InvalidInputException invalid(int row, String message) {
        return new InvalidInputException(
            file
                + ", line "
                + rows.get(row).line()
                + ", column "
                + quote(found.get())
                + ": "
                + message);
      }
    };
  }

  @Override
  public InvalidInputException invalid(int row, String message) {
    return TableReader.invalid(file, rows.get(row).line(), message);
  }

  private InvalidInputException atHeader(String message) {
    return TableReader.invalid(file, headerLine, message);
  }
}
