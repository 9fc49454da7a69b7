package org.rmlkit.internal.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as they stand in sentences, whatever the locale. */
public final class Figures {
  private Figures() {}

  /** Rounds to three significant digits, but keeps a whole number whole. */
  public static String rounded(double value) {
    if (!Double.isFinite(value)) {
      return value > 0 ? "infinite" : String.valueOf(value);
    }
    if (Math.abs(value) >= 100 && Math.abs(value) < 1e9) {
      return Long.toString((long) value);
    }
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(value) < 1e9 && digits.scale() < 8 ? digits.toPlainString() : digits.toString();
  }

  static String modelRuns(long count) {
    return count + (count == 1 ? " model run" : " model runs");
  }

  public static String percent(double share) {
    return BigDecimal.valueOf(100 * share)
            .round(new MathContext(2))
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }
}
