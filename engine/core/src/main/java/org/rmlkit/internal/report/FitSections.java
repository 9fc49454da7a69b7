package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.report.DataLayout.Group;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Markup;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Rounded;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.statistics.Thinning;

/** The model against the data: the fit, the forecasts and the residuals. */
final class FitSections {
  private static final int MOST_GROUPS = 12;
  private static final int MOST_POINTS = 800;
  private static final int MOST_ERROR_BARS = 80;
  private static final int MOST_NAMED_ROWS = 8;
  private static final int MOST_FORECASTS = 40;
  private static final int MOST_RESIDUALS = 3000;
  private static final int OUTLIERS_KEPT = 50;
  private static final int FEWEST_FOR_HISTOGRAM = 20;
  private static final double SD_TO_90_PERCENT = 1.645;
  private static final List<String> COLOURS = List.of("posterior", "accent", "third", "fourth");

  private final Results results;
  private final ProblemOutline problem;
  private final List<Statistics> model;
  private final DataLayout layout;
  private final Page page;
  private final double[] errorSds;

  private FitSections(Results results, Page page) {
    this.results = results;
    this.page = page;
    problem = results.problem();
    model = results.predictions();
    layout = DataLayout.of(problem);
    errorSds = new double[model.size()];
    int[] fitted = problem.fittedRows();
    double[] known = results.answer().fit().errorSds();
    IntStream.range(0, known.length).forEach(i -> errorSds[fitted[i]] = known[i]);
  }

  static void add(Results results, Page page) {
    FitSections sections = new FitSections(results, page);
    page.section("fit", "Fit to the data", sections::addFit);
    if (results.problem().forecastRows().length > 0) {
      page.section("forecasts", "Forecasts", sections::addForecasts);
    }
    if (results.problem().fittedRows().length > 0) {
      page.section("residuals", "Residuals", sections::addResiduals);
    }
  }

  private void addFit() {
    List<Group> groups = layout.groups().stream().limit(MOST_GROUPS).toList();
    page.note(
        "The model’s interval shows what the uncertain parameters do to its output, from "
            + Digits.count(results.answer().predictions().values().length, "draw")
            + ". It does not include measurement error, so data may well lie outside it.");
    List<LegendEntry> keys = new ArrayList<>();
    boolean errorBars =
        groups.stream().anyMatch(group -> fitted(group.rows()).length <= MOST_ERROR_BARS);
    keys.add(new LegendEntry("dots ink", errorBars ? "Measured, with its 90% error" : "Measured"));
    keys.add(new LegendEntry("line posterior", "Model median"));
    keys.add(new LegendEntry("area posterior", "Model 90% interval"));
    if (problem.forecastRows().length > 0) {
      keys.add(new LegendEntry("dots accent", "Forecast, with its 90% interval"));
    }
    page.legend(keys);
    int columns = groups.size() == 4 ? 2 : Math.min(3, groups.size());
    int width = List.of(450, 420, 310).get(columns - 1);
    page.figures(columns, groups.stream().map(group -> fit(group, width)).toList());
    if (groups.size() < layout.groups().size()) {
      page.omitted(
          "Left out: "
              + Digits.count(layout.groups().size() - groups.size(), "more group")
              + ". Every row is in predictions.csv.");
    }
    if (groups.stream().anyMatch(group -> group.rows().length > MOST_POINTS)) {
      page.omitted(
          "A plot shows at most "
              + MOST_POINTS
              + " measured rows and as many forecasts. All "
              + Digits.count(model.size(), "row")
              + " are in predictions.csv.");
    }
  }

  private Figure fit(Group group, int width) {
    int[] measured = thinned(fitted(group.rows()), MOST_POINTS);
    int[] forecasts =
        thinned(
            Arrays.stream(group.rows()).filter(row -> !problem.isFitted(row)).toArray(),
            MOST_POINTS);
    int[] rows =
        IntStream.concat(Arrays.stream(measured), Arrays.stream(forecasts))
            .boxed()
            .sorted(Comparator.comparingDouble(row -> layout.positions()[row]))
            .mapToInt(row -> row)
            .toArray();
    double reach = measured.length <= MOST_ERROR_BARS ? SD_TO_90_PERCENT : 0;
    double[] errorLows = values(measured, row -> problem.observed()[row] - reach * errorSds[row]);
    double[] errorHighs = values(measured, row -> problem.observed()[row] + reach * errorSds[row]);
    Axis y =
        Axis.around(
            problem.quantity(),
            Axis.Scale.LINEAR,
            Stream.of(errorLows, errorHighs, lows(rows), highs(rows))
                .flatMapToDouble(Arrays::stream));
    Figure figure =
        new Figure(
            width, Math.max(250, width * 2 / 3), ("Data and model " + group.title()).strip());
    Plot plot = plotOver(figure, group.title(), rows, y);
    if (group.isCurve()) {
      plot.band(layout.positionsOf(rows), lows(rows), highs(rows), "posterior");
      plot.line(layout.positionsOf(rows), medians(rows), "posterior");
    } else {
      drawAsBoxes(plot, measured, Math.max(1.5, Math.min(22, 0.6 * width / rows.length)));
    }
    plot.intervals(layout.positionsOf(measured), errorLows, errorHighs, 1, "prior");
    plot.dots(
        layout.positionsOf(measured),
        values(measured, row -> problem.observed()[row]),
        measured.length <= MOST_ERROR_BARS ? 4.5 : 2,
        "ink");
    boolean few = forecasts.length <= MOST_ERROR_BARS;
    plot.intervals(
        layout.positionsOf(forecasts), lows(forecasts), highs(forecasts), few ? 2 : 0.4, "accent");
    plot.dots(layout.positionsOf(forecasts), medians(forecasts), few ? 5.5 : 2, "accent");
    return figure;
  }

  private void drawAsBoxes(Plot plot, int[] rows, double width) {
    double[] xs = layout.positionsOf(rows);
    plot.intervals(xs, lows(rows), highs(rows), width, "posterior cloud");
    plot.dashes(xs, medians(rows), width, "posterior");
  }

  /**
   * Adds a plot along the layout's axis, which names the rows if they are few and have no other.
   */
  private Plot plotOver(Figure figure, String title, int[] rows, Axis y) {
    Axis x = Axis.around(layout.label(), layout.scale(), Arrays.stream(layout.positionsOf(rows)));
    if (!layout.byRow() || model.size() > MOST_NAMED_ROWS) {
      return figure.plot(title, x, y);
    }
    List<Axis.Tick> names =
        Arrays.stream(rows)
            .mapToObj(
                row ->
                    new Axis.Tick(
                        row + 1,
                        Markup.shortened(problem.observationNames().get(row), 48 / model.size())))
            .toList();
    return figure.plot(title, new Axis("", x.scale(), 0.5, model.size() + 0.5), names, y);
  }

  private void addForecasts() {
    int[] rows = problem.forecastRows();
    List<Covariate> covariates = problem.covariates().stream().limit(3).toList();
    List<String> header = new ArrayList<>(List.of("Row"));
    covariates.forEach(covariate -> header.add(covariate.name()));
    header.addAll(List.of("Mean", "SD", "5%", "Median", "95%"));
    double squaredWeights =
        Arrays.stream(results.answer().predictions().weights()).map(w -> w * w).sum();
    double ess = Math.min(results.answer().assessment().ess(), 1 / squaredWeights);
    List<List<String>> table = new ArrayList<>();
    for (int row : Arrays.copyOf(rows, Math.min(rows.length, MOST_FORECASTS))) {
      List<String> cells = new ArrayList<>(List.of(problem.observationNames().get(row)));
      covariates.forEach(
          covariate -> cells.add(Markup.shortened(DataLayout.valueOf(covariate, row), 30)));
      Rounded rounded = Rounded.of(model.get(row), ess);
      cells.addAll(
          List.of(rounded.mean(), rounded.sd(), rounded.q05(), rounded.q50(), rounded.q95()));
      table.add(cells);
    }
    page.note(
        "The model’s output for the rows that have no measured value. The intervals cover the"
            + " uncertain parameters, but neither measurement error nor faults of the model.");
    page.numbers(header, table);
    if (table.size() < rows.length) {
      page.omitted(
          "Left out: "
              + Digits.count(rows.length - table.size(), "more forecast")
              + ". See predictions.csv.");
    }
  }

  private void addResiduals() {
    int[] fitted = problem.fittedRows();
    double[] residuals = values(fitted, this::residual);
    double[] sizes = Arrays.stream(residuals).map(Math::abs).sorted().toArray();
    int worst =
        Arrays.stream(fitted)
            .filter(row -> !(Math.abs(residual(row)) < sizes[sizes.length - 1]))
            .findFirst()
            .orElseThrow();
    page.note(
        "Measured minus the model’s mean, in standard deviations of the stated error. If the model"
            + " and the errors are right, about 95% lie between −2 and 2, in no pattern.");
    page.paragraph(
        "In that range here: "
            + Digits.count(Arrays.stream(sizes).filter(size -> size <= 2).count())
            + " of "
            + Digits.count(fitted.length)
            + ". The residuals’ root mean square is "
            + Digits.toPlace(
                Math.sqrt(Arrays.stream(sizes).map(r -> r * r).sum() / sizes.length), -2)
            + ". The largest is "
            + Digits.toPlace(residual(worst), -2)
            + ", at "
            + problem.observationNames().get(worst)
            + ".");
    double outlying = sizes[Math.max(0, sizes.length - OUTLIERS_KEPT)];
    int[] shown =
        IntStream.concat(
                Arrays.stream(thinned(fitted, MOST_RESIDUALS)),
                Arrays.stream(fitted).filter(row -> Math.abs(residual(row)) > outlying))
            .distinct()
            .toArray();
    Axis range =
        Axis.around(
            "residual / error SD",
            Axis.Scale.LINEAR,
            DoubleStream.concat(Arrays.stream(residuals), DoubleStream.of(-3, 3)));
    List<Figure> figures = new ArrayList<>(List.of(residualPlot(shown, range)));
    if (fitted.length >= FEWEST_FOR_HISTOGRAM) {
      figures.add(residualHistogram(residuals, range));
    }
    page.figures(2, figures);
    if (shown.length < fitted.length) {
      page.omitted(
          "The dots are "
              + Digits.count(shown.length)
              + " of "
              + Digits.count(fitted.length, "residual")
              + ", the largest among them. The histogram has all.");
    }
  }

  private Figure residualPlot(int[] shown, Axis range) {
    Figure figure = new Figure(420, 260, "Standardised residuals");
    Plot plot = plotOver(figure, "", shown, range);
    plot.level(0, "thin prior");
    plot.level(2, "thin dashed prior");
    plot.level(-2, "thin dashed prior");
    double diameter = shown.length > 300 ? 2.2 : 5;
    List<Group> groups =
        layout.groups().stream().filter(group -> fitted(group.rows()).length > 0).toList();
    if (groups.size() == 1 || groups.size() > COLOURS.size()) {
      plot.dots(layout.positionsOf(shown), values(shown, this::residual), diameter, "posterior");
      return figure;
    }
    boolean[] isShown = new boolean[model.size()];
    Arrays.stream(shown).forEach(row -> isShown[row] = true);
    List<LegendEntry> keys = new ArrayList<>();
    for (Group group : groups) {
      String colour = COLOURS.get(keys.size());
      int[] rows = Arrays.stream(group.rows()).filter(row -> isShown[row]).toArray();
      plot.dots(layout.positionsOf(rows), values(rows, this::residual), diameter, colour);
      keys.add(new LegendEntry("dots " + colour, group.title()));
    }
    page.legend(keys);
    return figure;
  }

  private static Figure residualHistogram(double[] residuals, Axis range) {
    int bins = (int) Math.max(12, Math.min(60, 1.5 * Math.sqrt(residuals.length)));
    Histogram histogram = Histogram.of(residuals, range.from(), range.to(), bins);
    Figure figure = new Figure(420, 260, "Histogram of the standardised residuals");
    Plot plot = figure.plot("", range, Axis.heights(Math.max(0.42, histogram.peak())));
    plot.histogram(histogram, "posterior");
    double[] xs = new Axis("", Axis.Scale.LINEAR, -4, 4).positions(81);
    plot.line(
        xs,
        Arrays.stream(xs).map(x -> Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI)).toArray(),
        "dashed ink");
    figure.text(408, 20, "dashed: the stated error", "end");
    return figure;
  }

  private double residual(int row) {
    return (problem.observed()[row] - model.get(row).mean()) / errorSds[row];
  }

  private int[] fitted(int[] rows) {
    return Arrays.stream(rows).filter(problem::isFitted).toArray();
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

  private static int[] thinned(int[] rows, int most) {
    return Arrays.stream(Thinning.indices(rows.length, most)).map(i -> rows[i]).toArray();
  }
}
