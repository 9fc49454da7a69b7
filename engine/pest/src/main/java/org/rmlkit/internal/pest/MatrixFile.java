package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;

/** Reads a square matrix in PEST's text layout: {@code nrow ncol icode}, values, then names. */
final class MatrixFile {
  private static final int MOST_MEGABYTES = 64;
  private static final int MOST_DIAGONAL_ROWS = 500_000;
  private static final Pattern WORD = Pattern.compile("\\*[^\\r\\n]*+|[^\\s,]++");

  /**
   * A covariance matrix.
   *
   * @param names of the rows, or none if the file ends with the values
   * @param rows the whole matrix, or none if it is diagonal
   */
  record Matrix(List<String> names, double[] diagonal, double[][] rows) {}

  private final String file;
  private final String text;
  private final Matcher words;
  private int place;

  private MatrixFile(Path path) {
    file = TextFiles.shown(path);
    text = TextFiles.read(path, MOST_MEGABYTES);
    words = WORD.matcher(text);
  }

  static Matrix read(Path path) {
    return new MatrixFile(path).matrix();
  }

  private Matrix matrix() {
    double rowCount = number();
    double columnCount = number();
    double code = number();
    if (rowCount < 1
        || rowCount != Math.rint(rowCount)
        || columnCount != rowCount
        || (Math.abs(code) != 1 && code != 2)) {
      throw invalid("A covariance matrix starts with its size, twice, and 1, 2 or -1. Correct it.");
    }
    int limit = code == -1 ? MOST_DIAGONAL_ROWS : Uncertainty.MOST_CORRELATED;
    if (rowCount > limit) {
      throw invalid(
          "The matrix is past the limit of "
              + count(limit, "row")
              + ". Split it into blocks with a .unc file.");
    }
    int size = (int) rowCount;
    double[] diagonal = new double[size];
    double[][] rows = new double[code == -1 ? 0 : size][size];
    for (double[] row : rows) {
      Arrays.setAll(row, column -> number());
    }
    Arrays.setAll(diagonal, i -> code == -1 ? number() : rows[i][i]);
    List<String> names = advance() ? names(size) : List.of();
    if (code == 2 && !names.isEmpty() && !(advance() && names(size).equals(names))) {
      throw invalid("The columns are not named like the rows. Give both in the same order.");
    }
    if (advance()) {
      throw invalid("The file goes on after the matrix and its names. Check its first line.");
    }
    return new Matrix(names, diagonal, rows);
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
