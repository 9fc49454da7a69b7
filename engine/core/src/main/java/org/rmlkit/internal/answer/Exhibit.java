package org.rmlkit.internal.answer;

import java.util.List;

/**
 * A table of figures by which to judge a method's answer.
 *
 * @param key its name in {@code summary.json}
 * @param caption how to read it, for a modeller
 * @param rows a number for each column; NaN where there is none
 * @param rowLabels one for each row, or none
 */
public record Exhibit(
    String key,
    String title,
    String caption,
    Form form,
    List<String> columns,
    List<String> rowLabels,
    double[][] rows) {
  /** How the report shows it. */
  public enum Form {
    TABLE,
    /** The second column over the first, with the line on which they agree. */
    AGREEMENT,
    /** A line for each later column over the first, on a log scale if they span decades. */
    LINES
  }
}
