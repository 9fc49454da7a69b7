package org.rmlkit.internal.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A cell that has the form of a date, with or without a time of day. */
final class DateText {
  private static final Pattern FORM =
      Pattern.compile(
          "(?<first>\\d{1,4}|[a-z]{3,9})(?<mark>[-/. ])(?<second>\\d{1,2}|[a-z]{3,9}),?\\k<mark>"
              + "(?<third>\\d{1,4})"
              + "(?:(?:t|,? +)(?<hour>\\d{1,2}):(?<minute>\\d\\d)"
              + "(?::(?<seconds>\\d\\d(?:[.,]\\d+)?))?"
              + " ?(?<half>am|pm)? ?(?<zone>"
              + TimeZones.FORM
              + ")?)?");
  private static final double SECONDS_A_DAY = 86_400;

  private final Matcher parts;
  private final int first;
  private final int second;
  private final int third;

  private DateText(Matcher parts) {
    this.parts = parts;
    first = number(parts.group("first"));
    second = number(parts.group("second"));
    third = number(parts.group("third"));
  }

  static Optional<DateText> of(String cell) {
    Matcher parts = FORM.matcher(cell.toLowerCase(Locale.ROOT));
    return parts.matches()
        ? Optional.of(new DateText(parts)).filter(date -> date.first >= 0 && date.second >= 0)
        : Optional.empty();
  }

  private static int number(String part) {
    return Character.isDigit(part.charAt(0))
        ? Integer.parseInt(part)
        : Arrays.stream(Month.values())
            .filter(month -> month.name().startsWith(part.toUpperCase(Locale.ROOT)))
            .mapToInt(Month::getValue)
            .findFirst()
            .orElse(-1);
  }

  boolean hasFullYear() {
    return isYearFirst() || parts.group("third").length() == 4;
  }

  boolean hasZone() {
    return parts.group("zone") != null;
  }

  private boolean isYearFirst() {
    return parts.group("first").length() == 4 && !isWord("first");
  }

  private boolean isWord(String group) {
    return !Character.isDigit(parts.group(group).charAt(0));
  }

  /** Tells whether dates of this form are written both day first and month first. */
  boolean hasOpenOrder() {
    return !isYearFirst()
        && !isWord("first")
        && !isWord("second")
        && !parts.group("mark").equals(".");
  }

  /**
   * Returns the days since 1970-01-01, or NaN if there is no such date or time.
   *
   * @param dayFirst the order, if the form leaves it open
   */
  double days(boolean dayFirst) {
    try {
      LocalDate date = date(dayFirst);
      if (parts.group("hour") == null) {
        return date.toEpochDay();
      }
      List<ZoneOffset> offsets = offsets(date);
      return offsets.size() == 1
          ? date.toEpochDay() + (seconds() - offsets.get(0).getTotalSeconds()) / SECONDS_A_DAY
          : Double.NaN;
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** Tells whether the calendar has this time, but its zone gives it no offset, or two. */
  boolean hasUnclearZone() {
    if (!hasZone() || !Double.isNaN(days(true)) || !Double.isNaN(days(false))) {
      return false;
    }
    return isInCalendar(true) || isInCalendar(false);
  }

  private boolean isInCalendar(boolean dayFirst) {
    try {
      LocalDateTime unused = localTime(date(dayFirst));
      return true;
    } catch (DateTimeException e) {
      return false;
    }
  }

  private LocalDate date(boolean dayFirst) {
    if (isYearFirst()) {
      return LocalDate.of(first, second, third);
    }
    boolean startsWithDay = hasOpenOrder() ? dayFirst : !isWord("first");
    return startsWithDay ? LocalDate.of(third, second, first) : LocalDate.of(third, first, second);
  }

  private List<ZoneOffset> offsets(LocalDate date) {
    return hasZone()
        ? TimeZones.offsets(parts.group("zone"), localTime(date))
        : List.of(ZoneOffset.UTC);
  }

  private LocalDateTime localTime(LocalDate date) {
    return date.atStartOfDay().plusSeconds((long) seconds());
  }

  /** Returns the seconds since local midnight. */
  private double seconds() {
    int hour = Integer.parseInt(parts.group("hour"));
    int minute = Integer.parseInt(parts.group("minute"));
    String secondsText = parts.group("seconds");
    double seconds = secondsText == null ? 0 : Double.parseDouble(secondsText.replace(',', '.'));
    String half = parts.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equals("pm") ? 12 : 0);
    }
    boolean isMidnightAfter = hour == 24 && minute == 0 && seconds == 0;
    return isMidnightAfter
        ? SECONDS_A_DAY
        : LocalTime.of(hour, minute, (int) seconds).toSecondOfDay() + seconds % 1;
  }
}
