package org.rmlkit.internal.pest;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.rmlkit.internal.results.Csv;

/** Single values for a problem file that people will read and edit. */
final class Yaml {
  private static final Pattern PLAIN = Pattern.compile("([A-Za-z_]|\\.{1,2}/)[\\w./-]*|\\.{1,2}");

  /** Some YAML readers take these for something other than text. */
  private static final Set<String> RESERVED =
      Set.of("null", "true", "false", "yes", "no", "on", "off", "y", "n");

  /** Enough for any input, and too few to show the rounding of a quotient. */
  private static final MathContext DIGITS = new MathContext(15);

  private static final int LIST_WIDTH = 100;

  private Yaml() {}

  static String text(String text) {
    return PLAIN.matcher(text).matches() && !RESERVED.contains(Line.key(text))
        ? text
        : '"' + printable(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  static String comment(String text) {
    return "# " + printable(text) + "\n";
  }

  /** Returns a list in brackets, broken into lines that start with {@code indent}. */
  static String list(List<String> texts, String indent) {
    StringBuilder list = new StringBuilder("[");
    int lineStart = 0;
    for (String text : texts) {
      if (list.length() - lineStart > LIST_WIDTH) {
        lineStart = list.length();
        list.append(",\n").append(indent);
      } else if (list.length() > 1) {
        list.append(", ");
      }
      list.append(text(text));
    }
    return list.append(']').toString();
  }

  /** Returns a number that was read, with every digit. */
  static String exact(double value) {
    BigDecimal decimal = new BigDecimal(Csv.number(value)).stripTrailingZeros();
    return value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7)
        ? decimal.toPlainString()
        : Csv.number(value).replaceFirst("E(?=\\d)", "e+").replace('E', 'e');
  }

  /** Returns a number that was worked out. */
  static String rounded(double value) {
    double rounded = new BigDecimal(value, DIGITS).doubleValue();
    return exact(Double.isFinite(rounded) ? rounded : value);
  }

  /** Escapes all that YAML forbids or takes for a line break. */
  private static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int letter : text.codePoints().toArray()) {
      if (Character.isISOControl(letter)
          || Character.getType(letter) == Character.SURROGATE
          || "\u00a0\u2028\u2029\ufeff\ufffe\uffff".indexOf(letter) >= 0) {
        shown.append(String.format(Locale.ROOT, "\\u%04x", letter));
      } else {
        shown.appendCodePoint(letter);
      }
    }
    return shown.toString();
  }
}
