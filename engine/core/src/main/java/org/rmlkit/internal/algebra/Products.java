package org.rmlkit.internal.algebra;

/**
 * Products of matrices that are held as rows, which may be far longer than the processor's cache.
 * All the work is in adding multiples of rows, which the JVM does several numbers at a time; it
 * does not do so for a dot product.
 */
public final class Products {
  /** Rows are combined in stretches of this many numbers, so that a few hundred stay in cache. */
  private static final int STRETCH = 512;

  /** This many columns are turned into rows at a time, which stay in cache likewise. */
  private static final int TURNED = 128;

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
    int length = left.length == 0 ? 0 : left[0].length;
    double[][] turned = new double[Math.min(TURNED, length)][right.length];
    for (int first = 0; first < length; first += TURNED) {
      int count = Math.min(TURNED, length - first);
      for (int column = 0; column < right.length; column++) {
        for (int i = 0; i < count; i++) {
          turned[i][column] = right[column][first + i];
        }
      }
      for (int row = 0; row < left.length; row++) {
        addRows(dots[row], 0, lowerOnly ? row + 1 : right.length, turned, count, left[row], first);
      }
    }
    return dots;
  }

  /**
   * Returns WB: for each row of weights, that combination of the rows of B, of the given length.
   */
  public static double[][] combinations(double[][] weights, double[][] rows, int length) {
    double[][] sums = new double[weights.length][length];
    for (int from = 0; from < length; from += STRETCH) {
      for (int sum = 0; sum < sums.length; sum++) {
        addRows(
            sums[sum], from, Math.min(length, from + STRETCH), rows, rows.length, weights[sum], 0);
      }
    }
    return sums;
  }

  /** Adds a stretch of the first rows to a sum, each times a weight from the offset on. */
  private static void addRows(
      double[] sum, int from, int to, double[][] rows, int count, double[] weights, int offset) {
    int row = 0;
    // Two at once halve the stores; four gain no more.
    for (; row + 1 < count; row += 2) {
      double firstWeight = weights[offset + row];
      double secondWeight = weights[offset + row + 1];
      double[] first = rows[row];
      double[] second = rows[row + 1];
      for (int i = from; i < to; i++) {
        sum[i] += firstWeight * first[i] + secondWeight * second[i];
      }
    }
    if (row < count) {
      for (int i = from; i < to; i++) {
        sum[i] += weights[offset + row] * rows[row][i];
      }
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
}
