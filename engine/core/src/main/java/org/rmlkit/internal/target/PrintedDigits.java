package org.rmlkit.internal.target;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.util.List;

/**
 * The precision that numbers show by their digits.
 *
 * @param significant the most significant digits of any of them; 7 for single precision
 * @param decimals the most digits after the decimal point
 */
public record PrintedDigits(int significant, int decimals) {
  static final PrintedDigits FULL = new PrintedDigits(17, 330);

  /** The digits that a float holds. */
  private static final int SINGLE_PRECISION = 7;

  /** Enough that some number shows all its digits, and few enough to cost nothing. */
  private static final int NUMBERS_READ_PER_ROW = 200;

  /** Reads the digits of rows of numbers that were computed, not chosen. */
  public static PrintedDigits of(List<double[]> rows) {
    int significant = 0;
    int decimals = -FULL.decimals;
    boolean single = true;
    for (double[] row : rows) {
      for (int i = 0; i < row.length; i += 1 + row.length / NUMBERS_READ_PER_ROW) {
        if (row[i] != 0) {
          // Double.toString gives more digits than needed for some numbers before JDK 19.
          BigDecimal shortest =
              new BigDecimal(NumberOutput.toString(row[i], true)).stripTrailingZeros();
          significant = Math.max(significant, shortest.precision());
          decimals = Math.max(decimals, shortest.scale());
          single &= (double) (float) row[i] == row[i];
        }
      }
    }
    if (significant == 0) {
      return FULL;
    }
    return new PrintedDigits(
        single ? Math.min(significant, SINGLE_PRECISION) : significant, decimals);
  }

  /** Returns the standard deviation of each value's rounding error. */
  public double[] roundingErrors(double[] values) {
    double[] errors = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      double leading = Math.floor(Math.log10(Math.abs(values[i])));
      errors[i] = Math.pow(10, Math.max(leading - significant + 1, -decimals)) / Math.sqrt(12);
    }
    return errors;
  }
}
