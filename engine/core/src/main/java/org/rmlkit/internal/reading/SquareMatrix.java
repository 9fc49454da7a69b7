package org.rmlkit.internal.reading;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.List;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.LabelledNumbers;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/** A covariance or correlation matrix from a file. */
public final class SquareMatrix {
  /** In units of correlation; it allows for the rounding of printed numbers. */
  public static final double TOLERANCE = 1e-5;

  private final Node file;
  private final LabelledNumbers matrix;

  public SquareMatrix(Node file, Host host) {
    this.file = file;
    this.matrix = TableReader.readLabelledMatrix(host.existing(file));
    if (size() != matrix.rows()[0].length) {
      throw invalid(
          "has "
              + count(size(), "row")
              + " and "
              + count(matrix.rows()[0].length, "column")
              + ". Give a square matrix.");
    }
    if (size() > Limits.DENSE_BLOCK) {
      throw invalid(
          "is past the limit of " + count(Limits.DENSE_BLOCK, "row") + ". Split it into blocks.");
    }
    if (!host.admitsDenseCells(size() * size())) {
      throw invalid(
          "takes the problem's matrices past the limit of "
              + count(Limits.DENSE_CELLS, "cell")
              + ". Use fewer or smaller ones.");
    }
  }

  public int size() {
    return matrix.rows().length;
  }

  /** Returns the names in the header, or none. */
  public List<String> labels() {
    return matrix.labels();
  }

  public double variance(int index) {
    return matrix.rows()[index][index];
  }

  public double correlation(int row, int column) {
    return (scaled(row, column) + scaled(column, row)) / 2;
  }

  private double scaled(int row, int column) {
    return matrix.rows()[row][column] / Math.sqrt(variance(row)) / Math.sqrt(variance(column));
  }

  /** Refuses a variance that is not positive, and a matrix that is not symmetric. */
  public void check(List<String> names) {
    for (int i = 0; i < size(); i++) {
      if (variance(i) <= 0) {
        throw invalid(
            "is not positive definite: its diagonal has "
                + variance(i)
                + " for "
                + quote(names.get(i))
                + ". Give a value above zero.");
      }
      for (int j = 0; j < i; j++) {
        if (Math.abs(scaled(i, j) - scaled(j, i)) > TOLERANCE) {
          throw invalid(
              "is not symmetric: for "
                  + quote(names.get(j))
                  + " and "
                  + quote(names.get(i))
                  + " it has "
                  + matrix.rows()[j][i]
                  + " and "
                  + matrix.rows()[i][j]
                  + ". Fill both triangles with the same values.");
        }
      }
    }
  }

  public InvalidInputException invalid(String predicate) {
    return file.invalid("The matrix in " + Wording.printable(file.asText()) + " " + predicate);
  }
}
