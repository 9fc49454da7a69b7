package org.rmlkit.internal.table;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.rmlkit.spi.InvalidInputException;

/** Reads a column of dates as days since 1970-01-01. One order of day and month serves them all. */
public final class DateColumn {
  private static final String REMEDY = " Write dates as 2024-01-31 or 2024-01-31 13:45.";

  private DateColumn() {}

  /** Tells whether the first cell that has a value is a date. */
  public static boolean holdsDates(Column column) {
    for (int i = 0; i < column.size(); i++) {
      String cell = column.cell(i);
      if (!Cells.isMissing(cell)) {
        return Double.isNaN(NumberText.parse(cell))
            && Double.isNaN(DecimalMark.COMMA.parse(cell))
            && Cells.isDate(cell);
      }
    }
    return false;
  }

  /** Returns the days, and NaN for a missing value. */
  public static double[] read(Column column, Optional<Boolean> statedDayFirst) {
    return read(column, statedDayFirst, statedDayFirst);
  }

  static double[] read(
      Column column, Optional<Boolean> statedDayFirst, Optional<Boolean> dayFirstIfOpen) {
    refuseLoneCst(column);
    double[] dayFirst = new double[column.size()];
    Arrays.fill(dayFirst, Double.NaN);
    double[] monthFirst = dayFirst.clone();
    boolean mayBeDayFirst = statedDayFirst.orElse(true);
    boolean mayBeMonthFirst = !statedDayFirst.orElse(false);
    Optional<Boolean> zoned = Optional.empty();
    for (int i = 0; i < column.size(); i++) {
      if (Cells.isMissing(column.cell(i))) {
        continue;
      }
      DateText date = dateAt(column, i);
      if (zoned.orElse(date.hasZone()) != date.hasZone()) {
        throw column.invalid(
            i, "Some times in this column have a time zone and some have none. Give all or none.");
      }
      zoned = Optional.of(date.hasZone());
      if (date.hasUnclearZone()) {
        throw unclearZone(column, i);
      }
      dayFirst[i] = date.days(true);
      monthFirst[i] = date.hasOpenOrder() ? date.days(false) : dayFirst[i];
      mayBeDayFirst &= !Double.isNaN(dayFirst[i]);
      mayBeMonthFirst &= !Double.isNaN(monthFirst[i]);
      if (!mayBeDayFirst && !mayBeMonthFirst) {
        boolean isPossible = !Double.isNaN(dayFirst[i]) || !Double.isNaN(monthFirst[i]);
        throw column.invalid(
            i,
            quote(column.cell(i))
                + (isPossible
                    ? " has day and month in another order than the other dates."
                    : " is not a date or a time in the calendar.")
                + REMEDY);
      }
    }
    int differing = Arrays.mismatch(dayFirst, monthFirst);
    if (mayBeDayFirst && mayBeMonthFirst && differing >= 0) {
      if (dayFirstIfOpen.isPresent()) {
        return dayFirstIfOpen.get() ? dayFirst : monthFirst;
      }
      throw column.invalid(
          differing,
          quote(column.cell(differing))
              + " is ambiguous: no date in the column shows whether the day or the month is first."
              + REMEDY
              + " For observations, 'dates: day-first' or 'dates: month-first' settles it too.");
    }
    return mayBeDayFirst ? dayFirst : monthFirst;
  }

  /** CST is China's time too, unless the column also has America's summer time. */
  private static void refuseLoneCst(Column column) {
    OptionalInt first = firstEndingIn(column, " CST");
    if (first.isPresent() && firstEndingIn(column, " CDT").isEmpty()) {
      throw unclearZone(column, first.getAsInt());
    }
  }

  private static OptionalInt firstEndingIn(Column column, String zone) {
    return IntStream.range(0, column.size())
        .filter(row -> column.cell(row).toUpperCase(Locale.ROOT).endsWith(zone))
        .findFirst();
  }

  private static InvalidInputException unclearZone(Column column, int index) {
    return column.invalid(
        index,
        quote(column.cell(index))
            + " has a time zone that is unknown, or ambiguous at that time. Write its offset from"
            + " UTC in its place, as in 2024-01-31 13:45+01:00.");
  }

  private static DateText dateAt(Column column, int index) {
    String cell = column.cell(index);
    DateText date =
        DateText.of(cell)
            .orElseThrow(
                () ->
                    column.invalid(
                        index, quote(cell) + " is not a date, but those above it are." + REMEDY));
    if (!date.hasFullYear()) {
      throw column.invalid(
          index, quote(cell) + " is ambiguous as a date: it has no year of four digits." + REMEDY);
    }
    return date;
  }
}
