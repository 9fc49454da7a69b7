package org.rmlkit.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Splits a text into rows, and passes over empty rows, comments and rulings. */
final class RowScanner {
  static final int MOST_COLUMNS = 100_000;

  /** Spreadsheets write these in place of a number, so they start no comment. */
  private static final List<String> SPREADSHEET_ERRORS =
      List.of("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!");

  /**
   * A line that starts with #, split in both ways.
   *
   * @param whole with the # as part of the first cell
   */
  record HashLine(Row whole, Row afterHash) {}

  private final String text;
  private final Separator separator;
  private int at;
  private int line;
  private int[] bounds = new int[16];
  private int commentStart = -1;
  private int commentLine;
  private boolean hashStartsNames;

  RowScanner(String text, Separator separator) {
    this(text, separator, 0, 1);
  }

  private RowScanner(String text, Separator separator, int start, int line) {
    this.text = text;
    this.separator = separator;
    this.at = start;
    this.line = line;
  }

  /** Makes a # that a name follows at once start a row, and no comment. */
  RowScanner withHashNames() {
    hashStartsNames = true;
    return this;
  }

  /** Shows the reader each line that {@link #next} would pass over as a comment. */
  void forEachHashLine(Consumer<HashLine> reader) {
    while (at < text.length()) {
      skipPadding();
      if (isComment()) {
        reader.accept(new HashLine(splitFrom(at, line), splitFrom(at + 1, line)));
        skipLine();
      } else {
        split();
      }
    }
  }

  /** Returns the next row, with at most one cell more than the limit, or null at the end. */
  @Nullable Row next() {
    commentStart = -1;
    while (at < text.length()) {
      skipPadding();
      if (isComment()) {
        // A line such as #1,2.5 may be a row, but is no header.
        if (isLineEnd(at + 1) || !Character.isDigit(text.charAt(at + 1))) {
          commentStart = at + 1;
          commentLine = line;
        }
      } else if (!text.startsWith("```", at) && !isRuling() && !isSeparatorHint()) {
        Row row = split();
        // A table of one column shows an empty cell as "".
        if (row.filledWidth() > 0 || (row.width() == 1 && row.isQuoted(0))) {
          return row;
        }
        continue;
      }
      skipLine();
    }
    return null;
  }

  /** Returns the last comment between the latest row and the one before it, split into cells. */
  Optional<Row> commentAbove() {
    return commentStart < 0 ? Optional.empty() : Optional.of(splitFrom(commentStart, commentLine));
  }

  private Row splitFrom(int start, int startLine) {
    return new RowScanner(text, separator, start, startLine).split();
  }

  private boolean isComment() {
    return text.startsWith("#", at)
        && !(hashStartsNames
            && !isLineEnd(at + 1)
            && Character.isLetterOrDigit(text.charAt(at + 1)))
        && SPREADSHEET_ERRORS.stream().noneMatch(error -> text.startsWith(error, at));
  }

  /** Excel takes its separator from a first line such as sep=; */
  private boolean isSeparatorHint() {
    return at == 0 && text.startsWith("sep=") && isLineEnd("sep=;".length());
  }

  private boolean isRuling() {
    int end = at;
    while (!isLineEnd(end) && "-=+|:,; \t".indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    if (!isLineEnd(end)) {
      return false;
    }
    String marks = text.substring(at, Math.min(end, at + 100));
    return marks.contains("---") || marks.contains("===");
  }

  private Row split() {
    int firstLine = line;
    int count = 0;
    while (count <= 2 * MOST_COLUMNS) {
      skipPadding();
      if (separator.isAligned() && isLineEnd(at)) {
        break;
      }
      if (count == bounds.length) {
        bounds = Arrays.copyOf(bounds, 2 * count);
      }
      if (!takeQuoted(count)) {
        takePlain(count);
      }
      count += 2;
      if (isLineEnd(at)) {
        break;
      }
      at++;
    }
    skipLine();
    return new Row(text, firstLine, Arrays.copyOf(bounds, count));
  }

  private void takePlain(int slot) {
    int start = at;
    while (!isCellEnd(at)) {
      at++;
    }
    int end = at;
    while (end > start && separator.isPadding(text.charAt(end - 1))) {
      end--;
    }
    bounds[slot] = start;
    bounds[slot + 1] = end;
  }

  /** Takes a cell in quotes. A quote that does not enclose a whole cell is an ordinary letter. */
  private boolean takeQuoted(int slot) {
    if (!text.startsWith("\"", at)) {
      return false;
    }
    int close = text.indexOf('"', at + 1);
    while (close >= 0 && text.startsWith("\"", close + 1)) {
      close = text.indexOf('"', close + 2);
    }
    int end = close + 1;
    while (close >= 0 && !isCellEnd(end) && separator.isPadding(text.charAt(end))) {
      end++;
    }
    if (close < 0 || !isCellEnd(end)) {
      return false;
    }
    bounds[slot] = ~(at + 1);
    bounds[slot + 1] = close;
    for (; at < end; at++) {
      if (isLineEnd(at) && !text.startsWith("\r\n", at)) {
        line++;
      }
    }
    return true;
  }

  private void skipPadding() {
    while (at < text.length() && separator.isPadding(text.charAt(at))) {
      at++;
    }
  }

  private void skipLine() {
    while (!isLineEnd(at)) {
      at++;
    }
    at += text.startsWith("\r\n", at) ? 2 : 1;
    line++;
  }

  private boolean isCellEnd(int place) {
    return isLineEnd(place) || separator.standsAt(text, place);
  }

  private boolean isLineEnd(int place) {
    return place >= text.length() || text.charAt(place) == '\n' || text.charAt(place) == '\r';
  }
}
