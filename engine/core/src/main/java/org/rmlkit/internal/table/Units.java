package org.rmlkit.internal.table;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What may stand in a row of units below a header. */
final class Units {
  /** No unit is longer, and the patterns stay quick. */
  private static final int LONGEST = 40;

  private static final String SYMBOL =
      "(?:[pnµμumcdhkg]?(?:m|g|l|s|v|a|w|j|n|f|h|pa|hz|bar|mol|eq|ohms?|ω|bq|wh)"
          + "|secs?|seconds?|mins?|minutes?|hrs?|hours?|d|days?|weeks?|months?|y|yrs?|years?"
          + "|ft|feet|foot|in|inch|inches|(?:milli|centi|kilo)?met(?:er|re)s?|lit(?:er|re)s?|ha"
          + "|t|k|c|[°º] ?[cf]?|deg ?[cf]?|degrees?(?: [cf])?|celsius|kelvin|rad|volts?|db|rpm"
          + "|psi[ag]?|bar[ag]|atm|[cm]?mh2o|mmhg|pp[mbt]|ntu|psu|ph|cfu|%|‰|percent"
          + "|m{0,2}(?:stb|bbl|scf)|sm|rb|md|cp|cfs|gpm|gpd|mgd|gal|lbs?)"
          + "(?:\\^?-?[1-4]|⁻?[¹²³])?";
  private static final String DATUM =
      "(?:a\\.?m?\\.?s\\.?l\\.?|aod|od|nap|ahd|nn|b[gt][sloc]+|navd ?88)";
  private static final Pattern PHYSICAL =
      Pattern.compile("(?:1/)?" + SYMBOL + "(?:[/*·. ]" + SYMBOL + ")*(?: ?\\+?" + DATUM + ")?");
  private static final Pattern RATIO = Pattern.compile("[\\p{L}°]+[23²³]?/[\\p{L}23²³/]+");

  /** Laboratories write these in a row of data: not detected, not sampled, and so on. */
  private static final Pattern NO_RESULT = Pattern.compile("n[/.]?[admrs]\\.?");

  private static final Pattern DATE_FORMAT =
      Pattern.compile("(?=.*(?:yy|jj|dd|hh))[ymdjthsz]+(?:[-/.: ][ymdjthsz]+)+");

  /** The widths and types in a USGS RDB file, such as 15s and 14n. */
  private static final Pattern RDB_FORMAT = Pattern.compile("\\d{1,3}[snd]");

  /** What stands above numbers in place of a unit; the last four are Campbell loggers' words. */
  private static final Set<String> WORDS =
      Set.of(
          "unitless",
          "dimensionless",
          "fraction",
          "count",
          "counts",
          "number",
          "date",
          "time",
          "datetime",
          "utc",
          "gmt",
          "–",
          "—",
          "ts",
          "rn",
          "smp",
          "avg");

  private static final Set<String> CAPTIONS = Set.of("unit", "units", "text", "string", "–", "—");

  private Units() {}

  /** Tells whether a cell gives the unit or the format of a column of numbers or dates. */
  static boolean isUnit(String cell) {
    String text = cell.toLowerCase(Locale.ROOT);
    return text.length() < LONGEST
        && !NO_RESULT.matcher(text).matches()
        && (WORDS.contains(text)
            || isBracketed(text)
            || PHYSICAL.matcher(text).matches()
            || RATIO.matcher(text).matches()
            || DATE_FORMAT.matcher(text).matches()
            || RDB_FORMAT.matcher(text).matches());
  }

  /** Tells whether a cell says that its column has no unit. */
  static boolean isNoUnit(String cell) {
    return cell.equals("-");
  }

  /** Tells whether a cell may head a column of names in a row of units, being no name itself. */
  static boolean isCaption(String cell) {
    String text = cell.toLowerCase(Locale.ROOT);
    return CAPTIONS.contains(text.replace(":", "")) || isBracketed(text);
  }

  /** Accountants write a negative number in brackets. */
  private static boolean isBracketed(String cell) {
    return cell.length() < LONGEST
        && cell.matches("\\(.*\\)|\\[.*]")
        && !cell.matches(".[0-9][0-9.,]*.");
  }
}
