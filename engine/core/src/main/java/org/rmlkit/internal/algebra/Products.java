package org.rmlkit.internal.algebra;

import java.util.stream.IntStream;

/**
 * Products of matrices that are held as rows, which may be far longer than the processor's cache.
 * Each sum is made by one thread in a fixed order, so the results do not depend on the threads.
 */
public final class Products {
  /** Rows are walked in stretches of this many numbers, so that a block of them stays in cache. */
  private static final int STRETCH = 1024;

  /** The rows of one such block: 256 kB. */
  private static final int BLOCK = 32;

  private Products() {}

  /** Returns ABᵀ: the dot product of each row of A with each row of B. */
  public static double[][] dots(double[][] left, double[][] right) {
    return dots(left, right, false);
  }

  /** Returns ABᵀ where that is known to be symmetric, for half the work. */
  public static double[][] symmetricDots(double[][] left, double[][] right) {
    double[][] dots = dots(left, right, true);
    for (int row = 0; row < dots.length; row++) {
      for (int column = 0; column < row; column++) {
        dots[column][row] = dots[row][column];
      }
    }
    return dots;
  }

  private static double[][] dots(double[][] left, double[][] right, boolean lowerOnly) {
    double[][] dots = new double[left.length][right.length];
    blocks(left.length)
        .forEach(
            first -> {
              int end = Math.min(left.length, first + BLOCK);
              for (int from = 0; from < left[first].length; from += STRETCH) {
                for (int column = 0; column < (lowerOnly ? end : right.length); column += 2) {
                  for (int row = first; row < end; row += 2) {
                    addSquare(dots, left, row, right, column, from);
                  }
                }
              }
            });
    return dots;
  }

  /** Adds a stretch to two by two dot products, which loads each number once for two products. */
  private static void addSquare(
      double[][] dots, double[][] left, int row, double[][] right, int column, int from) {
    int nextRow = Math.min(row + 1, left.length - 1);
    int nextColumn = Math.min(column + 1, right.length - 1);
    double[] upper = left[row];
    double[] lower = left[nextRow];
    double[] first = right[column];
    double[] second = right[nextColumn];
    double upperFirst = dots[row][column];
    double upperSecond = dots[row][nextColumn];
    double lowerFirst = dots[nextRow][column];
    double lowerSecond = dots[nextRow][nextColumn];
    for (int i = from, to = Math.min(upper.length, from + STRETCH); i < to; i++) {
      upperFirst += upper[i] * first[i];
      upperSecond += upper[i] * second[i];
      lowerFirst += lower[i] * first[i];
      lowerSecond += lower[i] * second[i];
    }
    dots[row][column] = upperFirst;
    dots[row][nextColumn] = upperSecond;
    dots[nextRow][column] = lowerFirst;
    dots[nextRow][nextColumn] = lowerSecond;
  }

  /**
   * Returns WB: for each row of weights, that combination of the rows of B, of the given length.
   */
  public static double[][] combinations(double[][] weights, double[][] rows, int length) {
    double[][] sums = new double[weights.length][length];
    blocks(weights.length)
        .forEach(
            first -> {
              for (int from = 0; from < length; from += STRETCH) {
                for (int row = 0; row < rows.length; row++) {
                  for (int sum = first; sum < Math.min(sums.length, first + BLOCK); sum++) {
                    addStretch(sums[sum], weights[sum][row], rows[row], from);
                  }
                }
              }
            });
    return sums;
  }

  private static void addStretch(double[] sum, double weight, double[] row, int from) {
    for (int i = from, to = Math.min(sum.length, from + STRETCH); i < to; i++) {
      sum[i] += weight * row[i];
    }
  }

  /** Returns the rows of a square matrix one after the other. */
  public static double[] flat(double[][] square) {
    double[] flat = new double[square.length * square.length];
    for (int row = 0; row < square.length; row++) {
      System.arraycopy(square[row], 0, flat, row * square.length, square.length);
    }
    return flat;
  }

  private static IntStream blocks(int rows) {
    return IntStream.range(0, (rows + BLOCK - 1) / BLOCK).parallel().map(block -> block * BLOCK);
  }
}
