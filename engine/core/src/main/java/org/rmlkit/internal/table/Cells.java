package org.rmlkit.internal.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;

/** What a single cell looks like. */
public final class Cells {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none", "-");

  /** The length of 1/2/24. Most cells are told from dates by their length, which is quick. */
  private static final int SHORTEST_DATE = 6;

  /** Room for a time with nanoseconds, an offset and the name of a region. */
  private static final int LONGEST_DATE = 70;

  private Cells() {}

  /** Tells whether a cell is empty or says that it has no value. */
  public static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Tells whether a cell is a number, a limit such as &lt;0.05, or a date, in any of our forms. */
  static boolean isValue(String cell) {
    return isNumber(cell) || isDate(cell) || isLimit(cell);
  }

  private static boolean isNumber(String cell) {
    return !Double.isNaN(DecimalMark.POINT.parse(cell))
        || !Double.isNaN(DecimalMark.COMMA.parse(cell));
  }

  private static boolean isLimit(String cell) {
    return cell.length() > 1
        && "<>≤≥".indexOf(cell.charAt(0)) >= 0
        && isNumber(cell.substring(cell.charAt(1) == '=' ? 2 : 1).strip());
  }

  /** Tells whether a cell has the form of a date. */
  public static boolean isDate(String cell) {
    return cell.length() >= SHORTEST_DATE
        && cell.length() <= LONGEST_DATE
        && Character.isLetterOrDigit(cell.charAt(0))
        && cell.chars().filter(Character::isDigit).count() >= 3
        && DateText.of(cell).isPresent();
  }

  /** Returns a cell as a name, without the apostrophe that keeps a spreadsheet from running it. */
  static String asName(String cell) {
    boolean isGuarded =
        cell.length() > 1 && cell.charAt(0) == '\'' && "=+-@".indexOf(cell.charAt(1)) >= 0;
    return composed(isGuarded ? cell.substring(1) : cell);
  }

  /** Joins accents to their letters, so that names that look the same are the same. */
  public static String composed(String text) {
    return text.chars().allMatch(letter -> letter < 0x300)
        ? text
        : Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
