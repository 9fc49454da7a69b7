package org.rmlkit.internal.pest;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/**
 * A matrix from one of PEST's files. It keeps only the cells that are not zero, since covariances
 * of thousands of parameters are mostly zeros.
 *
 * @param rowNames in lower case; none if the file has no names
 */
record NamedMatrix(
    int rowCount, int columnCount, List<String> rowNames, List<String> columnNames, Builder cells) {
  /** At 16 bytes each, these fit a heap of 1 GB while the arrays grow. */
  private static final int MOST_CELLS = 16_000_000;

  @FunctionalInterface
  interface CellVisitor {
    void visit(int row, int column, double value);
  }

  /** Reads a file in the layout that its extension stands for, as PEST++ does. */
  static NamedMatrix read(Path file) {
    if (isText(file)) {
      return TextMatrixFile.read(file);
    }
    return isCsv(file) ? CsvMatrixFile.read(file) : BinaryMatrixFile.read(file);
  }

  static boolean isText(Path file) {
    return !file.toString().matches("(?is).*\\.(jcb|jco|bin|csv)");
  }

  static boolean isCsv(Path file) {
    return Line.key(file.toString()).endsWith(".csv");
  }

  void forEachCell(CellVisitor visitor) {
    for (int i = 0; i < cells.count; i++) {
      visitor.visit(cells.rows[i], cells.columns[i], cells.values[i]);
    }
  }

  NamedMatrix transposed() {
    Builder flipped = new Builder(cells.file);
    forEachCell((row, column, value) -> flipped.add(column, row, value));
    return new NamedMatrix(columnCount, rowCount, columnNames, rowNames, flipped);
  }

  /** Gathers the cells of a file. */
  static final class Builder {
    private final Path file;
    private int[] rows = {};
    private int[] columns = {};
    private double[] values = {};
    private int count;

    Builder(Path file) {
      this.file = file;
    }

    void add(int row, int column, double value) {
      if (value == 0) {
        return;
      }
      if (count == MOST_CELLS) {
        throw new InvalidInputException(
            TextFiles.shown(file)
                + ": The matrix is past the limit of "
                + Wording.count(MOST_CELLS, "cell")
                + " that are not zero. Use a smaller one.");
      }
      if (count == rows.length) {
        int room = Math.min(MOST_CELLS, 2 * count + 1);
        rows = Arrays.copyOf(rows, room);
        columns = Arrays.copyOf(columns, room);
        values = Arrays.copyOf(values, room);
      }
      rows[count] = row;
      columns[count] = column;
      values[count++] = value;
    }
  }
}
