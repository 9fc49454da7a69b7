package org.rmlkit.internal.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.ProblemOutline;

/**
 * How to plot the observations: along which covariate, and in which groups.
 *
 * @param byRow whether no covariate serves, so that the positions are row numbers
 * @param positions each row's place along the horizontal axis
 */
record DataLayout(
    String label, Axis.Scale scale, boolean byRow, double[] positions, List<Group> groups) {
  private static final int FEWEST_ROWS_PER_GROUP = 3;

  /**
   * The rows that agree in the grouping covariates.
   *
   * @param rows in the order of their positions
   * @param isCurve whether the model can be drawn as a line through them
   */
  record Group(String title, int[] rows, boolean isCurve) {}

  private record Column(Covariate covariate, long distinct) {}

  /**
   * Takes the numeric covariate with most distinct values as the axis, and groups by the others.
   */
  static DataLayout of(ProblemOutline problem) {
    int rowCount = problem.observed().length;
    List<Column> columns =
        problem.covariates().stream()
            .map(
                covariate ->
                    new Column(covariate, Arrays.stream(covariate.values()).distinct().count()))
            .filter(column -> column.distinct() > 1)
            .collect(Collectors.toCollection(ArrayList::new));
    Optional<Column> along =
        columns.stream()
            .filter(column -> column.covariate().kind() != Covariate.Kind.TEXT)
            .filter(column -> Arrays.stream(column.covariate().values()).allMatch(Double::isFinite))
            .max(Comparator.comparingLong(Column::distinct));
    along.ifPresent(columns::remove);
    // A well's name makes a better title than its distance, which then adds no groups.
    columns.sort(
        Comparator.<Column, Boolean>comparing(
                column -> column.covariate().kind() != Covariate.Kind.TEXT)
            .thenComparingLong(Column::distinct));

    List<Covariate> grouping = new ArrayList<>();
    List<Covariate> others = new ArrayList<>();
    int groupCount = 1;
    for (Column column : columns) {
      grouping.add(column.covariate());
      int count =
          column.distinct() * FEWEST_ROWS_PER_GROUP > rowCount
              ? rowCount
              : split(rowCount, grouping).size();
      if (count == groupCount || count * FEWEST_ROWS_PER_GROUP > rowCount) {
        others.add(grouping.remove(grouping.size() - 1));
      } else {
        groupCount = count;
      }
    }

    Axis.Scale scale = along.map(column -> scaleOf(column.covariate())).orElse(Axis.Scale.COUNT);
    double[] positions =
        along
            .map(column -> Arrays.stream(column.covariate().values()))
            .orElseGet(() -> IntStream.rangeClosed(1, rowCount).asDoubleStream())
            .map(value -> scale == Axis.Scale.LOG ? Math.log10(value) : value)
            .toArray();
    List<Group> groups = new ArrayList<>();
    for (List<Integer> members : split(rowCount, grouping)) {
      int[] rows =
          members.stream()
              .sorted(Comparator.comparingDouble(row -> positions[row]))
              .mapToInt(row -> row)
              .toArray();
      String title =
          grouping.stream()
              .map(covariate -> describe(covariate, rows[0]))
              .collect(Collectors.joining(", "));
      boolean isCurve =
          along.isPresent()
              && rows.length >= FEWEST_ROWS_PER_GROUP
              && others.stream().allMatch(other -> follows(other, rows, positions));
      groups.add(new Group(title, rows, isCurve));
    }
    String label = along.map(column -> column.covariate().name()).orElse("observation");
    return new DataLayout(label, scale, along.isEmpty(), positions, groups);
  }

  double[] positionsOf(int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> positions[row]).toArray();
  }

  /** Returns a covariate's value in a row as text. */
  static String valueOf(Covariate covariate, int row) {
    double value = covariate.values()[row];
    if (Double.isNaN(value)) {
      return "";
    }
    return switch (covariate.kind()) {
      case NUMBER -> Digits.significant(value, 8);
      case TEXT -> covariate.labels().get((int) value);
      case DATE ->
          LocalDate.EPOCH
              .atStartOfDay()
              .plusSeconds(Math.round(value * 86_400))
              .toString()
              .replaceFirst("T00:00$", "")
              .replace('T', ' ');
    };
  }

  private static String describe(Covariate covariate, int row) {
    return covariate.name() + " = " + valueOf(covariate, row);
  }

  private static List<List<Integer>> split(int rowCount, List<Covariate> grouping) {
    Map<List<Double>, List<Integer>> groups = new LinkedHashMap<>();
    for (int row = 0; row < rowCount; row++) {
      List<Double> key = new ArrayList<>();
      for (Covariate covariate : grouping) {
        key.add(covariate.values()[row]);
      }
      groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(row);
    }
    return List.copyOf(groups.values());
  }

  /** Tells whether a covariate only rises or only falls with the position, and so bends no line. */
  private static boolean follows(Covariate covariate, int[] rows, double[] positions) {
    if (covariate.kind() == Covariate.Kind.TEXT) {
      return true;
    }
    boolean rises = false;
    boolean falls = false;
    for (int i = 1; i < rows.length; i++) {
      double change = covariate.values()[rows[i]] - covariate.values()[rows[i - 1]];
      if (Math.abs(change) > 0 && positions[rows[i]] == positions[rows[i - 1]]) {
        return false;
      }
      rises |= change > 0;
      falls |= change < 0;
    }
    return !(rises && falls);
  }

  /** A covariate gets a logarithmic axis if a linear one would crowd half its values at one end. */
  private static Axis.Scale scaleOf(Covariate covariate) {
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
