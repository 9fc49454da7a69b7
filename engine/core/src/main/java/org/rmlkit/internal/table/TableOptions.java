package org.rmlkit.internal.table;

import java.util.List;
import java.util.Optional;

/**
 * What the user says of a file, where its text could leave things open.
 *
 * @param knownColumn a column that the header has
 * @param dayFirst the order of day and month that the dates must have
 * @param dayFirstIfOpen the order to take where the dates do not show theirs
 * @param missing texts and numbers that stand for no value
 */
public record TableOptions(
    Optional<String> knownColumn,
    Optional<DecimalMark> decimalMark,
    Optional<Boolean> dayFirst,
    Optional<Boolean> dayFirstIfOpen,
    List<String> missing) {

  /** Takes what the user says of this very file. */
  public TableOptions(
      Optional<String> knownColumn,
      Optional<DecimalMark> decimalMark,
      Optional<Boolean> dayFirst,
      List<String> missing) {
    this(knownColumn, decimalMark, dayFirst, dayFirst, missing);
  }

  /** Takes the order of day and month in the user's other files, for a simulator's table. */
  public static TableOptions following(Optional<Boolean> dayFirst) {
    return new TableOptions(
        Optional.empty(), Optional.empty(), Optional.empty(), dayFirst, List.of());
  }

  /** Leaves everything to the file. */
  public static final TableOptions NONE =
      new TableOptions(Optional.empty(), Optional.empty(), Optional.empty(), List.of());
}
