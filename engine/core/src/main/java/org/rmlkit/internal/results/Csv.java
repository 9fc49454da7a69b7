package org.rmlkit.internal.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import java.util.stream.Collectors;
import org.rmlkit.internal.results.content.ValueKind;

/** The cells of every CSV file that rmlkit writes: RFC 4180, with lines that end in a line feed. */
public final class Csv {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private Csv() {}

  /**
   * Returns a cell for a text that a user chose. A text that a spreadsheet would run as a formula
   * gets an apostrophe before it; any other reads back exactly.
   */
  public static String text(String text) {
    String cell = startsFormula(text) ? "'" + text : text;
    boolean plain =
        cell.equals(cell.strip())
            && cell.chars().noneMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0)
            && !cell.startsWith("#");
    return plain ? cell : '"' + cell.replace("\"", "\"\"") + '"';
  }

  /** Returns the shortest digits that read back as this double; NaN is an empty cell. */
  public static String number(double value) {
    if (Double.isFinite(value)) {
      return NumberOutput.toString(value, true);
    }
    if (Double.isNaN(value)) {
      return "";
    }
    return value > 0 ? "Inf" : "-Inf";
  }

  /** Returns a parameter's value: a discrete one as the user wrote it, and any other in full. */
  public static String value(double value, ValueKind kind) {
    if (!(kind instanceof ValueKind.Discrete discrete) || !Double.isFinite(value)) {
      return number(value);
    }
    return discrete.labels().isEmpty() ? discrete.text(value) : text(discrete.text(value));
  }

  /** Returns a line of texts, without its line feed. */
  public static String header(List<String> names) {
    return names.stream().map(Csv::text).collect(Collectors.joining(","));
  }

  private static boolean startsFormula(String text) {
    String visible = text.replaceFirst("^ +", "");
    // A signed number, such as a depth of -10, is no formula.
    return !visible.isEmpty()
        && FORMULA_STARTS.indexOf(visible.charAt(0)) >= 0
        && !visible.matches("[+-](\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  }
}
