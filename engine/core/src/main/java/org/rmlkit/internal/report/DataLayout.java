package org.rmlkit.internal.report;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Markup;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.ProblemOutline;

/**
 * How to plot the observations: along which axis, and in which series.
 *
 * @param positions each row's place along the horizontal axis
 */
record DataLayout(
    ProblemOutline problem,
    String label,
    Axis.Scale scale,
    double[] positions,
    List<Series> series) {
  /** Fewer points make no curve. */
  private static final int FEWEST_ROWS_PER_SERIES = 3;

  /** So many names fit under a plot. */
  private static final int MOST_NAMED_ROWS = 8;

  /** The letters that fit under a plot. */
  private static final int LETTERS_ACROSS = 48;

  /**
   * The rows that agree in the dividing covariates.
   *
   * @param rows in the order of their positions
   * @param isCurve whether the model can be drawn as a line through them
   */
  record Series(String title, int[] rows, boolean isCurve) {}

  /** Chooses the axis, and divides the rows by the other covariates and by their groups. */
  static DataLayout of(ProblemOutline problem) {
    int rowCount = problem.observed().length;
    List<Covariate> columns = new ArrayList<>(RowAxis.describing(problem));
    Optional<Covariate> along = RowAxis.choose(columns, problem.observationNames());
    along.ifPresent(columns::remove);
    // A well's name makes a better title than its distance, which then divides nothing further.
    columns.sort(
        Comparator.<Covariate, Boolean>comparing(column -> column.kind() != Covariate.Kind.TEXT)
            .thenComparingLong(RowAxis::distinct));
    columns.removeIf(DataLayout::isGroup);

    List<Covariate> dividing = new ArrayList<>();
    List<Covariate> others = new ArrayList<>();
    int seriesCount = 1;
    for (Covariate column : columns) {
      dividing.add(column);
      List<List<Integer>> parts = split(rowCount, dividing);
      if (parts.size() == seriesCount || !areMostlyCurves(parts, rowCount)) {
        others.add(dividing.remove(dividing.size() - 1));
      } else {
        seriesCount = parts.size();
      }
    }

    if (mixesGroups(problem.groups(), split(rowCount, dividing), along)) {
      double[] codes = Arrays.stream(problem.groups().ofRow()).asDoubleStream().toArray();
      dividing.add(
          new Covariate(Groups.COLUMN, Covariate.Kind.TEXT, codes, problem.groups().names()));
      if (!areMostlyCurves(split(rowCount, dividing), rowCount)) {
        dividing.remove(dividing.size() - 1);
      }
    }

    List<List<Integer>> parts = split(rowCount, dividing);
    Axis.Scale scale = along.map(RowAxis::scaleOf).orElse(Axis.Scale.COUNT);
    double[] positions =
        along.map(column -> positions(column, scale)).orElseGet(() -> orderWithin(parts, rowCount));
    List<Series> series = new ArrayList<>();
    for (List<Integer> members : parts) {
      int[] rows =
          members.stream()
              .sorted(Comparator.comparingDouble(row -> positions[row]))
              .mapToInt(row -> row)
              .toArray();
      String title =
          dividing.stream()
              .map(covariate -> describe(covariate, rows[0]))
              .collect(Collectors.joining(", "));
      boolean isCurve =
          (along.isPresent() || parts.size() > 1)
              && rows.length >= FEWEST_ROWS_PER_SERIES
              && others.stream().allMatch(other -> follows(other, rows, positions));
      series.add(new Series(title, rows, isCurve));
    }
    String label =
        along.map(Covariate::name).orElse(parts.size() > 1 ? "order in the series" : "observation");
    return new DataLayout(problem, label, scale, positions, series);
  }

  private static boolean isGroup(Covariate column) {
    return column.name().equalsIgnoreCase(Groups.COLUMN);
  }

  private static boolean areMostlyCurves(List<List<Integer>> parts, int rowCount) {
    return 2 * parts.stream().mapToInt(List::size).filter(n -> n >= FEWEST_ROWS_PER_SERIES).sum()
        > rowCount;
  }

  /** Tells whether groups share a series, other than as its earlier and later stretches. */
  private static boolean mixesGroups(
      Groups groups, List<List<Integer>> parts, Optional<Covariate> along) {
    for (List<Integer> part : parts) {
      Map<Integer, DoubleSummaryStatistics> ranges =
          part.stream()
              .collect(
                  Collectors.groupingBy(
                      row -> groups.ofRow()[row],
                      Collectors.summarizingDouble(
                          row -> along.map(axis -> axis.values()[row]).orElse(0.0))));
      List<DoubleSummaryStatistics> inOrder =
          ranges.values().stream()
              .sorted(Comparator.comparingDouble(DoubleSummaryStatistics::getMin))
              .toList();
      if (IntStream.range(1, inOrder.size())
          .anyMatch(i -> inOrder.get(i).getMin() <= inOrder.get(i - 1).getMax())) {
        return true;
      }
    }
    return false;
  }

  private static double[] positions(Covariate along, Axis.Scale scale) {
    return scale == Axis.Scale.LOG
        ? Arrays.stream(along.values()).map(Math::log10).toArray()
        : along.values();
  }

  private static double[] orderWithin(List<List<Integer>> parts, int rowCount) {
    double[] positions = new double[rowCount];
    for (List<Integer> part : parts) {
      for (int place = 0; place < part.size(); place++) {
        positions[part.get(place)] = place + 1;
      }
    }
    return positions;
  }

  double[] positionsOf(int[] rows) {
    return Arrays.stream(rows).mapToDouble(row -> positions[row]).toArray();
  }

  /** Spreads a figure for each fitted row over all rows; the others get NaN. */
  double[] byRow(double[] byFittedRow) {
    double[] spread = new double[positions.length];
    Arrays.fill(spread, Double.NaN);
    int[] fitted = problem.fittedRows();
    IntStream.range(0, byFittedRow.length).forEach(i -> spread[fitted[i]] = byFittedRow[i]);
    return spread;
  }

  Groups asGroups() {
    if (series.size() == 1) {
      return Groups.single(positions.length);
    }
    String[] titles = new String[positions.length];
    series.forEach(each -> Arrays.stream(each.rows()).forEach(row -> titles[row] = each.title()));
    return Groups.of(List.of(titles));
  }

  /**
   * Adds a plot of some rows along the axis, which names them if they are few and it has no scale.
   */
  Plot plotOver(Figure figure, String title, int[] rows, Axis y) {
    int rowCount = positions.length;
    if (scale != Axis.Scale.COUNT || series.size() > 1 || rowCount > MOST_NAMED_ROWS) {
      return figure.plot(title, Axis.around(label, scale, Arrays.stream(positionsOf(rows))), y);
    }
    List<Axis.Tick> names = new ArrayList<>();
    for (int row : rows) {
      String name = problem.observationNames().get(row);
      names.add(new Axis.Tick(row + 1, Markup.shortened(name, LETTERS_ACROSS / rowCount)));
    }
    return figure.plot(title, new Axis("", scale, 0.5, rowCount + 0.5), names, y);
  }

  /** Returns a covariate's value in a row as text. */
  private static String valueOf(Covariate covariate, int row) {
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
    return (isGroup(covariate) ? "" : covariate.name() + " = ") + valueOf(covariate, row);
  }

  private static List<List<Integer>> split(int rowCount, List<Covariate> dividing) {
    Map<List<Double>, List<Integer>> groups = new LinkedHashMap<>();
    for (int row = 0; row < rowCount; row++) {
      List<Double> key = new ArrayList<>();
      for (Covariate covariate : dividing) {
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
}
