package org.rmlkit.internal.pest;

import java.math.BigDecimal;
import java.math.MathContext;

/** A matrix as a CSV file without a header. */
final class MatrixText {
  /** More than PEST's tools write. */
  private static final MathContext DIGITS = new MathContext(10);

  @FunctionalInterface
  interface CellValues {
    double at(int row, int column);
  }

  private MatrixText() {}

  static String of(int size, CellValues values) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        text.append(new BigDecimal(values.at(row, column), DIGITS).stripTrailingZeros());
        text.append(column + 1 < size ? ',' : '\n');
      }
    }
    return text.toString();
  }
}
