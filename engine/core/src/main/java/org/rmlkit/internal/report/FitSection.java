package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.report.DataLayout.Series;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.statistics.Thinning;

/** The model's outputs with the data, series by series. */
final class FitSection {
  /** Two printed pages. */
  private static final int MOST_SERIES = 18;

  /** A row of plots, where there are series with data or forecasts to look at first. */
  private static final int MOST_PLAIN_SERIES = 3;

  /** Two to a pixel. */
  private static final int MOST_POINTS = 800;

  /** More error bars would merge into a block. */
  private static final int MOST_ERROR_BARS = 80;

  private final Results results;
  private final ProblemOutline problem;
  private final List<Statistics> model;
  private final DataLayout layout;
  private final Page page;
  private final double[] errorSds;
  private final BitSet forecastRows = new BitSet();

  private FitSection(Results results, DataLayout layout, Page page) {
    this.results = results;
    this.layout = layout;
    this.page = page;
    problem = results.problem();
    model = results.predictions();
    errorSds = layout.byRow(results.answer().fit().errorSds());
    Arrays.stream(problem.forecastRows()).forEach(forecastRows::set);
  }

  static void add(Results results, DataLayout layout, Page page) {
    FitSection section = new FitSection(results, layout, page);
    List<Series> shown = section.chooseSeries();
    if (!shown.isEmpty()) {
      boolean hasData = results.problem().fittedRows().length > 0;
      page.section(
          "fit", hasData ? "Fit to the data" : "The model’s outputs", () -> section.add(shown));
    }
  }

  /** Takes those with data, then those with a forecast, then a few others. */
  private List<Series> chooseSeries() {
    List<Series> withData = new ArrayList<>();
    List<Series> withForecast = new ArrayList<>();
    List<Series> plain = new ArrayList<>();
    for (Series series : layout.series()) {
      if (measured(series).length > 0) {
        withData.add(series);
      } else if (isWorthAPlot(series)) {
        boolean isWanted = Arrays.stream(series.rows()).anyMatch(forecastRows::get);
        (isWanted ? withForecast : plain).add(series);
      }
    }
    int room = MOST_SERIES - Math.min(MOST_PLAIN_SERIES, withForecast.size());
    boolean onlyPlain = withData.isEmpty() && withForecast.isEmpty();
    return Stream.of(
            withData.stream().limit(room),
            withForecast.stream(),
            plain.stream().limit(onlyPlain ? MOST_SERIES : MOST_PLAIN_SERIES))
        .flatMap(part -> part)
        .limit(MOST_SERIES)
        .toList();
  }

  private boolean isWorthAPlot(Series series) {
    return measured(series).length > 0
        || (series.rows().length > 1
            && Arrays.stream(series.rows()).anyMatch(row -> model.get(row).sd() != 0));
  }

  private void add(List<Series> shown) {
    page.note(
        "The model’s interval shows what the uncertain parameters do to its output, from "
            + Digits.count(results.answer().predictions().values().length, "draw")
            + ". It does not include measurement error, so data may well lie outside it.");
    List<LegendEntry> keys = new ArrayList<>();
    int[] sizes = shown.stream().mapToInt(s -> measured(s).length).filter(n -> n > 0).toArray();
    if (sizes.length > 0) {
      boolean errorBars = Arrays.stream(sizes).anyMatch(size -> size <= MOST_ERROR_BARS);
      keys.add(
          new LegendEntry("dots ink", errorBars ? "Measured, with its 90% error" : "Measured"));
    }
    if (problem.censorings().stream().anyMatch(side -> side != Censoring.NONE)) {
      keys.add(new LegendEntry("arrow ink", "Beyond this limit"));
    }
    keys.add(new LegendEntry("line posterior", "Model median"));
    keys.add(new LegendEntry("area posterior", "Model 90% interval"));
    if (shown.stream().flatMapToInt(s -> Arrays.stream(s.rows())).anyMatch(forecastRows::get)) {
      keys.add(new LegendEntry("dots accent", "Forecast, with its 90% interval"));
    }
    page.legend(keys);
    int columns = shown.size() == 4 ? 2 : Math.min(3, shown.size());
    int width = List.of(450, 420, 310).get(columns - 1);
    page.figures(columns, shown.stream().map(series -> figure(series, width)).toList());
    long drawable = layout.series().stream().filter(this::isWorthAPlot).count();
    if (shown.size() < drawable) {
      page.omitted(
          "Left out: "
              + Digits.count(drawable - shown.size())
              + " more series"
              + (sizes.length == shown.size() ? "" : "; those with data come first")
              + ". Every row is in predictions.csv.");
    }
    if (shown.stream().anyMatch(series -> series.rows().length > MOST_POINTS)) {
      page.omitted(
          "A plot shows at most "
              + MOST_POINTS
              + " measured rows and as many others. All "
              + Digits.count(model.size(), "row")
              + " are in predictions.csv.");
    }
  }

  private Figure figure(Series series, int width) {
    int[] withValue = Thinning.of(measured(series), MOST_POINTS);
    int[] measured = censored(withValue, Censoring.NONE);
    int[] forecasts =
        Thinning.of(Arrays.stream(series.rows()).filter(forecastRows::get).toArray(), MOST_POINTS);
    int[] unmeasured =
        Thinning.of(
            Arrays.stream(series.rows()).filter(row -> !problem.isFitted(row)).toArray(),
            MOST_POINTS);
    int[] rows =
        Stream.of(withValue, forecasts, unmeasured)
            .flatMap(part -> Arrays.stream(part).boxed())
            .distinct()
            .sorted(Comparator.comparingDouble(row -> layout.positions()[row]))
            .mapToInt(row -> row)
            .toArray();
    boolean fewData = measured.length <= MOST_ERROR_BARS;
    double reach = fewData ? Statistics.SDS_TO_90_PERCENT : 0;
    double[] errorLows = values(measured, row -> problem.observed()[row] - reach * errorSds[row]);
    double[] errorHighs = values(measured, row -> problem.observed()[row] + reach * errorSds[row]);
    Axis y =
        Axis.around(
            problem.quantity().equals("value") ? "" : problem.quantity(),
            Axis.Scale.LINEAR,
            Stream.of(
                    data(withValue), errorLows, errorHighs, lows(rows), medians(rows), highs(rows))
                .flatMapToDouble(Arrays::stream));
    Figure figure =
        new Figure(
            width, Math.max(210, width * 2 / 3), ("Data and model " + series.title()).strip());
    Plot plot = layout.plotOver(figure, series.title(), rows, y);
    if (series.isCurve()) {
      plot.band(layout.positionsOf(rows), lows(rows), highs(rows), "posterior");
      plot.line(layout.positionsOf(rows), medians(rows), "posterior");
    } else {
      int[] boxed = Arrays.stream(rows).filter(row -> !forecastRows.get(row)).toArray();
      drawAsBoxes(plot, boxed, Math.max(1.5, Math.min(22, 0.6 * width / rows.length)));
    }
    boolean few = forecasts.length <= MOST_ERROR_BARS;
    plot.intervals(
        layout.positionsOf(forecasts), lows(forecasts), highs(forecasts), few ? 2 : 0.4, "accent");
    plot.dots(layout.positionsOf(forecasts), medians(forecasts), few ? 5.5 : 2, "accent");
    plot.intervals(layout.positionsOf(measured), errorLows, errorHighs, 1, "prior");
    plot.dots(layout.positionsOf(measured), data(measured), fewData ? 4.5 : 2, "ink");
    for (Censoring side : List.of(Censoring.BELOW, Censoring.ABOVE)) {
      int[] limits = censored(withValue, side);
      plot.arrows(layout.positionsOf(limits), data(limits), side == Censoring.ABOVE, "ink");
    }
    return figure;
  }

  private void drawAsBoxes(Plot plot, int[] rows, double width) {
    double[] xs = layout.positionsOf(rows);
    plot.intervals(xs, lows(rows), highs(rows), width, "posterior cloud");
    plot.dashes(xs, medians(rows), width, "posterior");
  }

  private int[] measured(Series series) {
    return Arrays.stream(series.rows()).filter(problem::isFitted).toArray();
  }

  private int[] censored(int[] rows, Censoring side) {
    return Arrays.stream(rows).filter(row -> problem.censorings().get(row) == side).toArray();
  }

  private double[] data(int[] rows) {
    return values(rows, row -> problem.observed()[row]);
  }

  private double[] lows(int[] rows) {
    return values(rows, row -> model.get(row).q05());
  }

  private double[] medians(int[] rows) {
    return values(rows, row -> model.get(row).q50());
  }

  private double[] highs(int[] rows) {
    return values(rows, row -> model.get(row).q95());
  }

  private static double[] values(int[] rows, IntToDoubleFunction value) {
    return Arrays.stream(rows).mapToDouble(value).toArray();
  }
}
