package org.rmlkit.internal.report;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.ProblemOutline;

/** Chooses what the observations are plotted over. */
final class RowAxis {
  private static final Pattern TIME =
      Pattern.compile("(?i)t|(time|date|day|week|month|year|hour|minute|second)s?([^a-z].*)?");

  /** A column of these, which a PEST import may bring, says nothing of where a row belongs. */
  private static final Pattern OF_THE_VALUE =
      Pattern.compile("(?i)obsval|weight|standard_deviation|less_than|greater_than");

  private static final Pattern DATE_IN_NAME = Pattern.compile("(?<!\\d)((?:19|20)\\d{6})$");
  private static final Pattern TIME_IN_NAME = Pattern.compile("time:(\\d+(?:\\.\\d+)?)(?![\\d-])");

  /** With fewer times than this, another column with more values makes the better curves. */
  private static final int FEWEST_TIMES = 4;

  private RowAxis() {}

  /** Returns the covariates that tell rows apart, and are no echo of the measured values. */
  static List<Covariate> describing(ProblemOutline problem) {
    int[] fitted = problem.fittedRows();
    return problem.covariates().stream()
        .filter(column -> distinct(column) > 1 && !OF_THE_VALUE.matcher(column.name()).matches())
        .filter(
            column ->
                fitted.length < FEWEST_TIMES
                    || TIME.matcher(column.name()).matches()
                    || Arrays.stream(fitted)
                        .anyMatch(row -> column.values()[row] != problem.observed()[row]))
        .toList();
  }

  /** Takes the time, or else the numbers with most distinct values, or else a time in the names. */
  static Optional<Covariate> choose(List<Covariate> columns, List<String> rowNames) {
    return columns.stream()
        .filter(column -> column.kind() != Covariate.Kind.TEXT && isComplete(column))
        .filter(column -> !column.name().equalsIgnoreCase(Groups.COLUMN))
        .max(Comparator.comparing(RowAxis::isTime).thenComparingLong(RowAxis::distinct))
        .or(() -> inNames(rowNames, DATE_IN_NAME, Covariate.Kind.DATE, RowAxis::days))
        .or(() -> inNames(rowNames, TIME_IN_NAME, Covariate.Kind.NUMBER, Double::parseDouble));
  }

  static long distinct(Covariate column) {
    return Arrays.stream(column.values()).distinct().count();
  }

  private static boolean isTime(Covariate column) {
    return (column.kind() == Covariate.Kind.DATE || TIME.matcher(column.name()).matches())
        && distinct(column) >= FEWEST_TIMES;
  }

  private static boolean isComplete(Covariate column) {
    return Arrays.stream(column.values()).allMatch(Double::isFinite);
  }

  private static Optional<Covariate> inNames(
      List<String> names, Pattern pattern, Covariate.Kind kind, ToDoubleFunction<String> parse) {
    double[] values = new double[names.size()];
    for (int row = 0; row < values.length; row++) {
      Matcher found = pattern.matcher(names.get(row));
      if (!found.find()) {
        return Optional.empty();
      }
      values[row] = parse.applyAsDouble(found.group(1));
    }
    String label = kind == Covariate.Kind.DATE ? "date" : "time";
    return Optional.of(new Covariate(label, kind, values, List.of()))
        .filter(column -> isComplete(column) && distinct(column) > 1);
  }

  private static double days(String digits) {
    try {
      return (double) LocalDate.parse(digits, DateTimeFormatter.BASIC_ISO_DATE).toEpochDay();
    } catch (DateTimeParseException noDate) {
      return Double.NaN;
    }
  }

  /** A covariate gets a logarithmic axis if a linear one would crowd half its values at one end. */
  static Axis.Scale scaleOf(Covariate covariate) {
    if (covariate.kind() == Covariate.Kind.DATE) {
      return Axis.Scale.DATE;
    }
    double[] sorted = Arrays.stream(covariate.values()).sorted().toArray();
    double greatest = sorted[sorted.length - 1];
    boolean crowded =
        sorted[0] > 0 && greatest > 50 * sorted[0] && sorted[sorted.length / 2] < greatest / 6;
    return crowded ? Axis.Scale.LOG : Axis.Scale.LINEAR;
  }
}
