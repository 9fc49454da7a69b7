package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;

/** Reads a square matrix in PEST's text layout: {@code nrow ncol icode}, values, then names. */
final class TextMatrixFile {
  /** As many as the matrix's limit on cells allows, at full precision. */
  private static final int MOST_MEGABYTES = 320;

  private static final Pattern WORD = Pattern.compile("\\*[^\\r\\n]*+|[^\\s,]++");

  private final String file;
  private final String text;
  private final Matcher words;
  private final NamedMatrix.Builder cells;
  private int place;

  private TextMatrixFile(Path path) {
    file = TextFiles.shown(path);
    text = TextFiles.read(path, MOST_MEGABYTES);
    words = WORD.matcher(text);
    cells = new NamedMatrix.Builder(path);
  }

  static NamedMatrix read(Path path) {
    return new TextMatrixFile(path).matrix();
  }

  /** Reads the covariance of a group, which may also be its numbers and nothing else. */
  static NamedMatrix readForGroup(Path path, int size) {
    TextMatrixFile reader = new TextMatrixFile(path);
    if (WORD.matcher(reader.text).results().count() != (long) size * size) {
      return reader.matrix();
    }
    for (int row = 0; row < size; row++) {
      reader.readRow(row, size);
    }
    return new NamedMatrix(size, size, List.of(), List.of(), reader.cells);
  }

  private void readRow(int row, int size) {
    for (int column = 0; column < size; column++) {
      cells.add(row, column, number());
    }
  }

  private NamedMatrix matrix() {
    double rowCount = number();
    double columnCount = number();
    double code = number();
    if (rowCount < 1
        || rowCount != Math.rint(rowCount)
        || columnCount != rowCount
        || (Math.abs(code) != 1 && code != 2)) {
      throw invalid("A covariance matrix starts with its size, twice, and 1, 2 or -1. Correct it.");
    }
    int size = (int) rowCount;
    for (int row = 0; row < size; row++) {
      if (code == -1) {
        cells.add(row, row, number());
      } else {
        readRow(row, size);
      }
    }
    List<String> names = advance() ? names(size) : List.of();
    if (code == 2 && !names.isEmpty() && !(advance() && names(size).equals(names))) {
      throw invalid("The columns are not named like the rows. Give both in the same order.");
    }
    if (advance()) {
      throw invalid("The file goes on after the matrix and its names. Check its first line.");
    }
    return new NamedMatrix(size, size, names, names, cells);
  }

  /** Reads the names below the heading at which the reader stands. */
  private List<String> names(int size) {
    if (!words.group().startsWith("*")) {
      throw invalid("Expected '* row and column names' here. Check the size on the first line.");
    }
    List<String> names = new ArrayList<>();
    while (names.size() < size) {
      if (!advance() || words.group().startsWith("*")) {
        throw invalid("The matrix has fewer than " + count(size, "name") + ". Name each row.");
      }
      names.add(Line.key(words.group()));
    }
    return names;
  }

  private double number() {
    if (!advance()) {
      throw invalid("The file ends before the matrix does. Check the size on the first line.");
    }
    double value = NumberText.parse(words.group());
    if (!Double.isFinite(value)) {
      throw invalid(
          "Expected a number, but found "
              + quote(words.group())
              + ". Correct it, or the size on the first line.");
    }
    return value;
  }

  private boolean advance() {
    boolean found = words.find();
    place = found ? words.start() : place;
    return found;
  }

  private InvalidInputException invalid(String message) {
    return new Line(file, TextFiles.lineAt(text, place), "").invalid(message);
  }
}
