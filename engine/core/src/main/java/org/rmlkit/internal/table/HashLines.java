package org.rmlkit.internal.table;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.table.FirstRows.Layout;
import org.rmlkit.internal.table.RowScanner.HashLine;

/**
 * Decides what a line below the header means that starts with #. It may be a note, a row that was
 * switched off, or a row whose name is like "#1". One that looks like a row is never passed over in
 * silence.
 */
final class HashLines {
  /** A warning with more line numbers than this would not be read. */
  private static final int LINES_LISTED = 8;

  private final String file;
  private final Layout layout;
  private final List<String> missing;
  private final BitSet valueColumns;
  private final boolean hasPlainRows;
  private final boolean firstColumnIsNames;
  private final boolean hasNamesLikeNumbers;
  private final List<String> switchedOff = new ArrayList<>();

  /**
   * Prepares to judge a table's lines.
   *
   * @param plainRows the rows that do not start with #
   * @param missing the user's marks for no value
   */
  HashLines(String file, Layout layout, List<Row> plainRows, List<String> missing) {
    this.file = file;
    this.layout = layout;
    this.missing = missing;
    valueColumns = layout.valueColumns();
    hasPlainRows = !plainRows.isEmpty();
    firstColumnIsNames =
        !hasPlainRows
            || !valueColumns.get(0)
            || layout.header().filter(header -> headsNames(header.cell(0))).isPresent();
    hasNamesLikeNumbers = plainRows.stream().anyMatch(row -> startsWithDigit(row.cell(0)));
  }

  private static boolean headsNames(String heading) {
    return heading.matches(
        "(?i)(.*[ _])?(name|id|well|site|station|sample|no\\.?|nr\\.?|number|label|#)");
  }

  /**
   * Tells whether a line is a row of data.
   *
   * @throws org.rmlkit.spi.InvalidInputException if it could as well be a comment
   */
  boolean isData(HashLine line) {
    String marked = line.whole().cell(0);
    if (marked.startsWith("##")) {
      return false;
    }
    String name = line.afterHash().cell(0);
    boolean isNumbered = startsWithDigit(name);
    boolean isSetOff = !name.isEmpty() && !marked.equals("#" + name);
    if (!fits(line.afterHash())) {
      if (isRagged(line.afterHash(), isSetOff)) {
        switchedOff.add(Integer.toString(line.whole().line()));
      }
      return false;
    }
    if (!firstColumnIsNames || !fits(line.whole()) || (isSetOff && !isNumbered)) {
      if (line.afterHash().cells().stream().anyMatch(Cells::isValue)) {
        switchedOff.add(Integer.toString(line.whole().line()));
      }
      return false;
    }
    if (!hasPlainRows || (isNumbered && !hasNamesLikeNumbers)) {
      return true;
    }
    throw TableReader.invalid(
        file,
        line.whole().line(),
        "The line starts with # but fits the header, so it is ambiguous. If "
            + quote(marked)
            + " is a name, put it in double quotes. If the line is a comment, start it with ##.");
  }

  /** Names the lines that look like rows and were taken for comments. */
  Optional<String> warning() {
    if (switchedOff.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        file
            + (switchedOff.size() == 1 ? ", line " : ", lines ")
            + Wording.list(switchedOff, LINES_LISTED)
            + ": Passed over as a comment, though it looks like a row. If it is data, remove the #"
            + " or put the first cell in double quotes. If not, start it with ##.");
  }

  private boolean fits(Row row) {
    if (row.filledWidth() > layout.width() || row.width() < layout.width()) {
      return false;
    }
    List<String> later = IntStream.range(1, layout.width()).mapToObj(row::cell).toList();
    if (later.stream().anyMatch(Cells::isValue)) {
      return true;
    }
    // A row that is only predicted has no number to show for itself.
    return later.isEmpty()
        ? Cells.isValue(row.cell(0))
        : !row.cell(0).contains(" ") && later.stream().allMatch(this::standsForValue);
  }

  /** Tells a row with too few or too many cells from a note, by its values under the header's. */
  private boolean isRagged(Row row, boolean isSetOff) {
    List<String> cells =
        valueColumns.stream()
            .filter(column -> column > 0 && column < row.width())
            .mapToObj(row::cell)
            .toList();
    // Blanks split a sentence into cells too, so it must not be longer than a row.
    boolean mayBeProse = isSetOff && layout.separator().isAligned();
    return cells.stream().anyMatch(Cells::isValue)
        && !(mayBeProse
            && (row.width() > layout.width() || !cells.stream().allMatch(Cells::isValue)));
  }

  private boolean standsForValue(String cell) {
    return Cells.isMissing(cell) || missing.contains(cell);
  }

  private static boolean startsWithDigit(String text) {
    return !text.isEmpty() && Character.isDigit(text.charAt(0));
  }
}
