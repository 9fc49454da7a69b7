package org.rmlkit.internal.table;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.table.FirstRows.Layout;
import org.rmlkit.spi.InvalidInputException;

/**
 * The one reader of tables. It tries each separator on the first rows and takes the one under which
 * they hold the most numbers; then every row must fit, so that none is dropped in silence.
 */
public final class TableReader {
  // A table within these three limits is read in a heap of 256 MB.
  private static final int MOST_MEGABYTES = 64;
  private static final int MOST_ROWS = 1_000_000;
  private static final int MOST_CELLS = 5_000_000;

  private final String file;
  private final String text;
  private final Layout layout;

  private TableReader(Path path, Function<FirstRows, Layout> interpretation) {
    this(path, interpretation, Separator.values());
  }

  private TableReader(
      Path path, Function<FirstRows, Layout> interpretation, Separator[] separators) {
    this(path, TextFiles.read(path, MOST_MEGABYTES), interpretation, separators);
  }

  private TableReader(
      Path path, String text, Function<FirstRows, Layout> interpretation, Separator[] separators) {
    file = TextFiles.shown(path);
    this.text = text;
    Layout plain = bestLayout(separators, interpretation, scanner -> scanner);
    // Where the name of every row starts with #, the other lines show nothing of the table.
    Layout hashNamed =
        plain.fit() == 0 && text.contains("#")
            ? bestLayout(separators, interpretation, RowScanner::withHashNames)
            : plain;
    layout = hashNamed.fit() > 0 ? hashNamed : plain;
    if (layout.width() == 0) {
      throw invalid(file, 1, "The file is empty, or has only comments. Save the table again.");
    }
  }

  private Layout bestLayout(
      Separator[] separators,
      Function<FirstRows, Layout> interpretation,
      UnaryOperator<RowScanner> mode) {
    return Arrays.stream(separators)
        .map(separator -> new FirstRows(mode.apply(new RowScanner(text, separator)), separator))
        .map(interpretation)
        .max(Layout.BY_MERIT)
        .orElseThrow();
  }

  /** Reads a table that has a header row. */
  public static DataTable read(Path file) {
    return read(file, TableOptions.NONE);
  }

  /** Reads a table of a program for which every line that starts with # is a comment. */
  public static DataTable readWithoutHashLines(Path file, TableOptions options) {
    String text = TextFiles.read(file, MOST_MEGABYTES).replaceAll("(?m)^[ \t]*+#.*+", "");
    return new TableReader(
            file, text, first -> first.asTable(options.knownColumn()), Separator.values())
        .table(options);
  }

  /** Reads a table that has a header row, with what the user has said of it. */
  public static DataTable read(Path file, TableOptions options) {
    return new TableReader(file, first -> first.asTable(options.knownColumn())).table(options);
  }

  /** Reads a table that has a header row, and whose cells are known to be parted by blanks. */
  public static DataTable readAligned(Path file, TableOptions options) {
    Separator[] blanks = {Separator.BLANKS};
    return new TableReader(file, first -> first.asTable(options.knownColumn()), blanks)
        .table(options);
  }

  /** Reads a table of numbers that has no header. */
  public static double[][] readMatrix(Path file) {
    TableReader reader = new TableReader(file, FirstRows::asMatrix);
    // Passing over names would hide columns that are in another order than the reader assumes.
    Optional<Row> header = reader.layout.header().filter(row -> row.filledWidth() > 1);
    if (header.isPresent()) {
      throw invalid(
          reader.file,
          header.get().line(),
          "This matrix takes no header, only numbers. Delete the line or put # before it.");
    }
    return reader.numbers(reader.rows("the other rows have"), 0);
  }

  /** Reads a table of numbers whose columns may have names, which its rows may repeat. */
  public static LabelledNumbers readLabelledMatrix(Path file) {
    return new TableReader(file, FirstRows::asMatrix).labelled();
  }

  private DataTable table(TableOptions options) {
    if (layout.header().isEmpty()) {
      Row first = new RowScanner(text, layout.separator()).next();
      throw invalid(
          file,
          first == null ? 1 : first.line(),
          "The table has no header. Add a first line that names the columns.");
    }
    Row header = layout.header().get();
    checkSize(header, 0, 0);
    List<Row> rows = rows("the header on line " + header.line() + " has");
    HashLines hashLines = new HashLines(file, layout, rows, options.missing());
    if (text.contains("#")) {
      addHashRows(rows, hashLines, header);
    }
    return new TextTable(
        file, header, rows, layout.separator(), options, hashLines.warning().stream().toList());
  }

  private void addHashRows(List<Row> rows, HashLines hashLines, Row header) {
    new RowScanner(text, layout.separator())
        .forEachHashLine(
            line -> {
              if (line.whole().line() > header.line() && hashLines.isData(line)) {
                checkSize(line.whole(), rows.size(), (long) rows.size() * layout.width());
                rows.add(line.whole());
              }
            });
    rows.sort(Comparator.comparingInt(Row::line));
  }

  private LabelledNumbers labelled() {
    List<Row> rows = rows("the other rows have");
    if (layout.header().isEmpty()) {
      return new LabelledNumbers(List.of(), numbers(rows, 0));
    }
    List<String> header = layout.header().get().cells();
    boolean hasRowNames =
        layout.width() > 1 && rows.stream().noneMatch(row -> Cells.isValue(row.cell(0)));
    int firstColumn = hasRowNames ? 1 : 0;
    int labelCount = layout.width() - firstColumn;
    if (header.size() < labelCount) {
      throw invalid(
          file,
          layout.header().get().line(),
          "The header has "
              + count(header.size(), "name")
              + " for "
              + count(labelCount, "column")
              + ". Name each column.");
    }
    List<String> labels = header.subList(header.size() - labelCount, header.size());
    for (int i = 0; hasRowNames && i < Math.min(rows.size(), labelCount); i++) {
      if (!rows.get(i).cell(0).equalsIgnoreCase(labels.get(i))) {
        throw invalid(
            file,
            rows.get(i).line(),
            "The row is named "
                + quote(rows.get(i).cell(0))
                + ", but its column is "
                + quote(labels.get(i))
                + ". Put rows and columns in the same order.");
      }
    }
    return new LabelledNumbers(
        labels.stream().map(Cells::asName).toList(), numbers(rows, firstColumn));
  }

  private List<Row> rows(String standard) {
    List<Row> rows = new ArrayList<>();
    int cellCount = 0;
    RowScanner scanner = new RowScanner(text, layout.separator());
    for (Row row = scanner.next(); row != null; row = scanner.next()) {
      if (row.line() <= layout.lastSkippedLine()
          || (row.filledWidth() == 0 && layout.width() > 1)) {
        continue;
      }
      cellCount += row.width();
      checkSize(row, rows.size(), cellCount);
      if (row.filledWidth() > layout.width() || row.width() < layout.width()) {
        throw ragged(row, standard);
      }
      rows.add(row);
    }
    return rows;
  }

  private InvalidInputException ragged(Row row, String standard) {
    boolean isLong = row.filledWidth() > layout.width();
    return invalid(
        file,
        row.line(),
        "The row has "
            + count(isLong ? row.filledWidth() : row.width(), "cell")
            + ", but "
            + standard
            + " "
            + layout.width()
            + ". "
            + (isLong
                ? "Put quotes around a cell that holds the separator, such as a decimal comma."
                : "Write NA for a missing value, or put # before the line if it is a note."));
  }

  private void checkSize(Row row, int rowsAbove, long cellCount) {
    String limit = "";
    if (row.width() > RowScanner.MOST_COLUMNS) {
      limit = count(RowScanner.MOST_COLUMNS, "column");
    } else if (rowsAbove >= MOST_ROWS) {
      limit = count(MOST_ROWS, "row");
    } else if (cellCount > MOST_CELLS) {
      limit = count(MOST_CELLS, "cell");
    }
    for (int column = 0; column < row.width(); column++) {
      if (row.length(column) > Row.LONGEST_CELL) {
        limit = count(Row.LONGEST_CELL, "character") + " in a cell";
      }
    }
    if (!limit.isEmpty()) {
      throw invalid(
          file,
          row.line(),
          "The table is past the limit of " + limit + ". Leave out what is not needed.");
    }
  }

  private double[][] numbers(List<Row> rows, int firstColumn) {
    if (rows.isEmpty()) {
      throw invalid(file, layout.lastSkippedLine(), "No numbers follow. Save the matrix again.");
    }
    int width = layout.width() - firstColumn;
    Column cells =
        new Column() {
          @Override
          public int size() {
            return rows.size() * width;
          }

          @Override
          public String cell(int index) {
            return rows.get(index / width).cell(firstColumn + index % width);
          }

          @Override
          public InvalidInputException invalid(int index, String message) {
            return new InvalidInputException(
                file
                    + ", line "
                    + rows.get(index / width).line()
                    + ", column "
                    + (firstColumn + index % width + 1)
                    + ": "
                    + message);
          }
        };
    DecimalMark mark = new NumberColumns(rows, layout.separator(), Optional.empty()).markOf(cells);
    double[][] values = new double[rows.size()][width];
    for (int index = 0; index < cells.size(); index++) {
      double value = mark.parse(cells.cell(index));
      if (!Double.isFinite(value)) {
        throw cells.invalid(
            index,
            quote(cells.cell(index))
                + " is not a finite number like the others. A matrix needs one in every cell.");
      }
      values[index / width][index % width] = value;
    }
    return values;
  }

  static InvalidInputException invalid(String file, int line, String message) {
    return new InvalidInputException(file + ", line " + line + ": " + message);
  }
}
