package org.rmlkit.plugins.formula;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.rmlkit.spi.Settings;

/** When an {@code ode} model starts, and when each row is observed. */
final class Timetable {
  private static final Pattern DATE = Pattern.compile("\\d{1,4}[-/.]\\d{1,2}[-/.]\\d{1,4}");
  private static final double SECONDS_IN_A_DAY = 86_400;

  private final String column;
  private final double[] times;
  private final double start;

  Timetable(Settings settings, Scope scope) {
    Settings place = settings.get("time");
    column = scope.requireColumn(place);
    times = scope.column(column, scope.allRows()).orElseThrow();
    boolean holdsDates = DATE.matcher(scope.texts(column).get(0)).lookingAt();
    if (holdsDates && !settings.has("start")) {
      throw place.invalid(
          "The column '%s' holds dates. Give the date of the initial values, as in start: 2024-03-01."
              .formatted(column));
    }
    start = settings.find("start").map(Timetable::timeOrDate).orElse(0.0);
    for (int row = 0; row < times.length; row++) {
      if (!Double.isFinite(times[row])) {
        throw place.invalid(
            "The column '%s' has no time for %s. Fill it, or remove that row."
                .formatted(column, scope.describeRow(row)));
      }
      if (times[row] < start) {
        throw place.invalid(
            "The time of %s is %s, which is before the start. Set 'start' to that time or earlier."
                .formatted(scope.describeRow(row), scope.texts(column).get(row)));
      }
    }
  }

  String column() {
    return column;
  }

  double start() {
    return start;
  }

  /** Adding zero turns -0 into 0, which a search would tell apart. */
  double timeOf(int row) {
    return times[row] + 0.0;
  }

  double[] distinctTimes(int[] rows) {
    return Arrays.stream(rows).mapToDouble(this::timeOf).sorted().distinct().toArray();
  }

  /** A date counts in days since 1970, as in a column. */
  private static double timeOrDate(Settings start) {
    String text = start.asText().strip();
    if (!DATE.matcher(text).lookingAt()) {
      return start.asNumber();
    }
    try {
      return text.contains(":")
          ? LocalDateTime.parse(text.replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC)
              / SECONDS_IN_A_DAY
          : (double) LocalDate.parse(text).toEpochDay();
    } catch (DateTimeParseException e) {
      throw start.invalid(
          "'" + text + "' is not a date. Write it as 2024-03-01, or as 2024-03-01 14:30.");
    }
  }
}
