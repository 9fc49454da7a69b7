package org.rmlkit.internal.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The first rows of a file as one separator splits them: where the header is, and how they fit. */
final class FirstRows {
  /** So many rows of numbers outvote any title that holds some. */
  private static final int ENOUGH_VALUE_ROWS = 100;

  /** The file is split once for each separator, so these two keep a large one quick. */
  private static final int MOST_ROWS = 1000;

  private static final int MOST_CELLS = 100_000;

  /** No number or date is longer, so longer cells are not parsed. */
  private static final int LONGEST_VALUE = 100;

  /** Loggers write a row of units, and one that says how each value was taken. */
  private static final int MOST_UNIT_ROWS = 2;

  private final Separator separator;
  private final List<Row> rows = new ArrayList<>();
  private final List<Optional<Row>> commentsAbove = new ArrayList<>();

  /** For each row, the cells that are numbers or dates. */
  private final List<BitSet> values = new ArrayList<>();

  /** The columns in which the body's rows have values. */
  private final BitSet valueColumns = new BitSet();

  private final int bodyWidth;

  /**
   * Where a table stands in its file.
   *
   * @param lastSkippedLine rows that start after this line are data
   * @param fit the length of the numbers and dates in rows that match the header
   * @param valueColumns those that hold mostly numbers or dates
   */
  record Layout(
      Separator separator,
      Optional<Row> header,
      int lastSkippedLine,
      long fit,
      int width,
      BitSet valueColumns) {
    static final Comparator<Layout> BY_MERIT =
        Comparator.comparingLong(Layout::fit)
            .thenComparingInt(
                layout -> layout.fit == 0 && layout.separator.isAligned() ? 0 : layout.width);
  }

  FirstRows(RowScanner scanner, Separator separator) {
    this.separator = separator;
    List<Integer> valueRows = new ArrayList<>();
    int cellCount = 0;
    for (Row row = scanner.next(); row != null; row = scanner.next()) {
      BitSet found = new BitSet();
      for (int column = 0; column < row.width(); column++) {
        found.set(column, row.length(column) < LONGEST_VALUE && Cells.isValue(row.cell(column)));
      }
      if (!found.isEmpty()) {
        valueRows.add(rows.size());
      }
      commentsAbove.add(valueRows.size() <= 1 ? scanner.commentAbove() : Optional.empty());
      rows.add(row);
      values.add(found);
      cellCount += row.width() + commentsAbove.get(rows.size() - 1).map(Row::width).orElse(0);
      if (valueRows.size() >= ENOUGH_VALUE_ROWS
          || rows.size() >= MOST_ROWS
          || (cellCount > MOST_CELLS && rows.size() > 2)) {
        break;
      }
    }
    // Rows above the header may hold numbers too, so the later rows say what the body is like.
    List<Integer> body =
        valueRows.isEmpty()
            ? IntStream.range(0, rows.size()).boxed().toList()
            : valueRows.subList(valueRows.size() / 2, valueRows.size());
    Map<Integer, Integer> widths = new TreeMap<>(Comparator.reverseOrder());
    body.forEach(row -> widths.merge(rows.get(row).filledWidth(), 1, Integer::sum));
    bodyWidth =
        widths.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    for (int column = 0; column < bodyWidth; column++) {
      int at = column;
      long count = body.stream().filter(row -> values.get(row).get(at)).count();
      valueColumns.set(column, 2 * count >= body.size());
    }
  }

  /** Lays out a table that has a header. */
  Layout asTable(Optional<String> knownColumn) {
    int firstData = first(this::isLikeBody);
    int header = knownColumn.map(name -> rowThatNames(name, firstData)).orElse(-1);
    if (header < 0) {
      header = lastAbove(firstData, this::isHeading);
      while (header > 0 && bodyWidth > 1 && isAdjacent(header) && isFullHeading(header - 1)) {
        header--;
      }
    }
    int firstValues = first(row -> !values.get(row).isEmpty());
    if (header < 0 && firstValues >= 0 && !isHeading(firstValues)) {
      // numpy and many simulators write the header as a comment.
      Optional<Row> comment =
          commentsAbove
              .get(firstValues)
              .filter(row -> row.filledWidth() == bodyWidth)
              .filter(row -> !row.cells().stream().allMatch(Cells::isValue));
      if (comment.isPresent()) {
        return layout(comment, firstValues, bodyWidth);
      }
    }
    if (header < 0) {
      header = first(row -> hasText(row) && rows.get(row).filledWidth() >= bodyWidth);
    }
    if (header < 0) {
      // A header that is too narrow, which the reader then reports.
      header = lastAbove(firstData, this::hasText);
    }
    if (header < 0) {
      return new Layout(separator, Optional.empty(), 0, 0, bodyWidth, valueColumns);
    }
    Row names = rows.get(header);
    return layout(Optional.of(names), afterUnits(header + 1), names.filledWidth());
  }

  private int afterUnits(int belowHeader) {
    int row = belowHeader;
    while (row < Math.min(rows.size(), belowHeader + MOST_UNIT_ROWS) && isUnits(row)) {
      row++;
    }
    return row;
  }

  /** Lays out a matrix. Its header is the row just above the numbers, if that is about as wide. */
  Layout asMatrix() {
    int firstData = Math.max(0, first(row -> !values.get(row).isEmpty() || !hasText(row)));
    Optional<Row> header =
        firstData > 0 && isFullHeading(firstData - 1)
            ? Optional.of(rows.get(firstData - 1))
            : Optional.empty();
    return layout(header, firstData, bodyWidth);
  }

  private Layout layout(Optional<Row> header, int firstData, int width) {
    long fit = 0;
    for (int i = firstData; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (row.filledWidth() <= width && row.width() >= width) {
        fit += values.get(i).stream().mapToLong(column -> row.length(column) + 1L).sum();
      }
    }
    // Separators give different numbers of rows, so they are compared by the row.
    long meanFit = fit * MOST_ROWS / Math.max(1, rows.size() - firstData);
    // Whole lines such as 1,2 look like numbers too; only a header of one name shows that they are.
    boolean hasOneName =
        header.isPresent() && (header.get().isQuoted(0) || !header.get().cell(0).contains(","));
    if (width == 1
        && separator != Separator.COMMA
        && !hasOneName
        && rows.stream().allMatch(row -> row.width() == 1)) {
      meanFit = 0;
    }
    return new Layout(
        separator,
        header,
        firstData == 0 ? 0 : rows.get(firstData - 1).line(),
        meanFit,
        width,
        valueColumns);
  }

  private int rowThatNames(String name, int firstData) {
    IntPredicate names =
        row ->
            rows.get(row).filledWidth() >= bodyWidth
                && rows.get(row).cells().stream().anyMatch(name::equalsIgnoreCase);
    int above = lastAbove(firstData, row -> names.test(row) && isHeading(row));
    return above >= 0 ? above : first(row -> names.test(row) && !isLikeBody(row));
  }

  private boolean isLikeBody(int row) {
    return values.get(row).intersects(valueColumns)
        && rows.get(row).width() >= bodyWidth
        && valueColumns.stream().noneMatch(column -> isText(row, column));
  }

  /** Tells whether a row has text above every column of values, bar a nameless first one. */
  private boolean isHeading(int row) {
    return hasText(row)
        && valueColumns.stream()
            .allMatch(
                column ->
                    isText(row, column)
                        || (column == 0 && bodyWidth > 1 && rows.get(row).cell(0).isEmpty()));
  }

  private boolean isFullHeading(int row) {
    List<String> cells = rows.get(row).cells();
    long count = cells.stream().filter(cell -> !cell.isEmpty()).count();
    return values.get(row).isEmpty()
        && cells.size() <= bodyWidth
        && count >= Math.max(1, valueColumns.cardinality())
        && !cells.subList(1, cells.size()).contains("")
        && new HashSet<>(cells).size() == cells.size();
  }

  /** Tells whether a row holds units. A row of data without values has at least a name. */
  private boolean isUnits(int row) {
    List<String> cells = rows.get(row).cells();
    long unitCount =
        valueColumns.stream()
            .filter(column -> isText(row, column) && Units.isUnit(rows.get(row).cell(column)))
            .count();
    // Two units show what the row is, so that a third may be 1, or one that we do not know.
    boolean isEvident = unitCount >= 2;
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      boolean belongs =
          values.get(row).get(column)
              ? isEvident && cell.equals("1")
              : isEvident
                  || !isText(row, column)
                  || Units.isCaption(cell)
                  || (Units.isUnit(cell) && (valueColumns.get(column) || unitCount > 0));
      if (!belongs) {
        return false;
      }
    }
    return unitCount > 0 || (bodyWidth > 1 && cells.stream().anyMatch(Units::isNoUnit));
  }

  private boolean isAdjacent(int row) {
    return rows.get(row).line() == rows.get(row - 1).line() + 1;
  }

  private boolean hasText(int row) {
    return IntStream.range(0, rows.get(row).width()).anyMatch(column -> isText(row, column));
  }

  private boolean isText(int row, int column) {
    String cell = rows.get(row).cell(column);
    // "Na" is sodium in a header.
    return !values.get(row).get(column) && (!Cells.isMissing(cell) || cell.equals("Na"));
  }

  private int first(IntPredicate test) {
    return IntStream.range(0, rows.size()).filter(test).findFirst().orElse(-1);
  }

  private static int lastAbove(int row, IntPredicate test) {
    return IntStream.range(0, row).filter(test).max().orElse(-1);
  }
}
