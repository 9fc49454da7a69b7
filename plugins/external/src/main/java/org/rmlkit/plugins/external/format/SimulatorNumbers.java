package org.rmlkit.plugins.external.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as simulators read and write them, whatever the locale. */
public final class SimulatorNumbers {
  private static final Pattern PLAIN =
      Pattern.compile("([+-]?(?:\\d++\\.?\\d*+|\\.\\d++))(?:[eEdDqQ]([+-]?\\d++))?");

  /** Fortran drops the letter from an exponent of three digits: 1.5-103. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("([+-]?\\d?\\.\\d++)([+-]\\d{3})");

  /** The digits with which every double reads back the same. */
  private static final int DOUBLE_DIGITS = 17;

  /** Below this, a whole number fits Fortran's default integer. */
  private static final double LARGEST_INTEGER = 1e9;

  private SimulatorNumbers() {}

  /** Returns the finite number that the text spells, or else NaN. */
  public static double parse(String text) {
    Matcher match = PLAIN.matcher(text);
    if (!match.matches() && !match.usePattern(BARE_EXPONENT).matches()) {
      return Double.NaN;
    }
    double value =
        Double.parseDouble(match.group(1) + (match.group(2) == null ? "" : "e" + match.group(2)));
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Returns a text that is equal for cells that say the same, such as 1, 1.0 and 1,0. */
  public static String comparable(String cell) {
    double number = parse(cell.strip().replace(',', '.'));
    return Double.isNaN(number) ? cell.strip() : exact(number);
  }

  /** Writes a number so that it reads back the same. A whole one can be read as an integer. */
  public static String exact(double value) {
    if (value == Math.rint(value) && Math.abs(value) < LARGEST_INTEGER) {
      return Long.toString((long) value);
    }
    return Double.toString(value).replace("E-", "e-").replace("E", "e+");
  }

  /**
   * Writes a number in exactly this many columns, with as many digits as fit. It has a decimal
   * point wherever there is room, since Fortran's F format assumes one otherwise.
   */
  static Optional<String> fit(double value, int width) {
    if (!Double.isFinite(value)) {
      return Optional.empty();
    }
    BigDecimal decimal = BigDecimal.valueOf(value);
    for (boolean point : new boolean[] {true, false}) {
      for (int digits = Math.min(width, DOUBLE_DIGITS + 1); digits > 0; digits--) {
        BigDecimal rounded = decimal.round(new MathContext(digits)).stripTrailingZeros();
        if (Double.isInfinite(rounded.doubleValue())) {
          rounded = decimal.round(new MathContext(digits, RoundingMode.DOWN)).stripTrailingZeros();
        }
        for (String form : forms(rounded)) {
          String text = point ? form : form.replaceFirst("\\.(?!\\d)", "");
          if (text.length() <= width) {
            return Optional.of(pad(text, width));
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Returns ways to write a number with a decimal point, the most readable first. */
  private static List<String> forms(BigDecimal number) {
    String sign = number.signum() < 0 ? "-" : "";
    String digits = number.unscaledValue().abs().toString();
    int exponent = digits.length() - 1 - number.scale();
    String plain = number.abs().toPlainString() + (number.scale() > 0 ? "" : ".");
    return List.of(
        sign + plain,
        sign + digits.charAt(0) + "." + digits.substring(1) + "e" + exponent,
        sign + (plain.startsWith("0.") && number.signum() != 0 ? plain.substring(1) : plain),
        sign + "." + digits + "e" + (exponent + 1),
        sign + digits + ".e" + -number.scale());
  }

  private static String pad(String text, int width) {
    int room = width - text.length();
    if (!text.contains(".")) {
      return " ".repeat(room) + text;
    }
    int end = text.contains("e") ? text.indexOf('e') : text.length();
    return text.substring(0, end) + "0".repeat(room) + text.substring(end);
  }
}
