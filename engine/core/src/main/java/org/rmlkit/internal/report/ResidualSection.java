package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.report.DataLayout.Series;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.GroupMisfit;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.statistics.Thinning;

/** What the model leaves of the data: row by row, and group by group. */
final class ResidualSection {
  /** More dots would hide each other. */
  private static final int MOST_DOTS = 3000;

  /** Thinning must not hide the worst, of which nobody follows up more than these. */
  private static final int OUTLIERS_KEPT = 50;

  /** Fewer have no shape. */
  private static final int FEWEST_FOR_HISTOGRAM = 20;

  /** Half a printed page. */
  private static final int MOST_GROUPS = 20;

  private final Results results;
  private final DataLayout layout;
  private final Page page;
  private final int[] fitted;
  private final int[] plotted;
  private final double[] residualByRow;

  private ResidualSection(Results results, DataLayout layout, Page page) {
    this.results = results;
    this.layout = layout;
    this.page = page;
    fitted = results.problem().fittedRows();
    residualByRow = layout.byRow(results.answer().fit().residuals());
    // A limit that the model keeps has a residual without scatter, which would look like a pattern.
    List<Censoring> censorings = results.problem().censorings();
    int[] telling =
        Arrays.stream(fitted)
            .filter(
                row -> censorings.get(row) == Censoring.NONE || Math.abs(residualByRow[row]) > 2)
            .toArray();
    plotted = telling.length > 0 ? telling : fitted;
  }

  static void add(Results results, DataLayout layout, Page page) {
    if (results.answer().fit().residuals().length > 0) {
      page.section("residuals", "Residuals", new ResidualSection(results, layout, page)::add);
    }
  }

  private void add() {
    double[] residuals = Vectors.select(residualByRow, plotted);
    double[] sizes = Arrays.stream(residuals).map(Math::abs).sorted().toArray();
    int worst =
        Arrays.stream(plotted)
            .filter(row -> !(Math.abs(residualByRow[row]) < sizes[sizes.length - 1]))
            .findFirst()
            .orElseThrow();
    page.note(
        "Measured minus modelled, in standard deviations of the error, averaged over the draws. If"
            + " the model and the errors are right, about 95% lie between −2 and 2, in no pattern.");
    page.paragraph(
        "In that range here: %s of %s. The largest is %s, at %s."
            .formatted(
                Digits.count(Arrays.stream(sizes).filter(size -> size <= 2).count()),
                Digits.count(plotted.length),
                Digits.toPlace(residualByRow[worst], -2),
                results.problem().observationNames().get(worst)));
    double outlying = sizes[Math.max(0, sizes.length - OUTLIERS_KEPT)];
    int[] shown =
        IntStream.concat(
                Arrays.stream(Thinning.of(plotted, MOST_DOTS)),
                Arrays.stream(plotted).filter(row -> Math.abs(residualByRow[row]) > outlying))
            .distinct()
            .toArray();
    Axis range =
        Axis.around(
            "residual / error SD",
            Axis.Scale.LINEAR,
            DoubleStream.concat(Arrays.stream(residuals), DoubleStream.of(-3, 3)));
    List<Figure> figures = new ArrayList<>(List.of(dots(shown, range)));
    if (plotted.length >= FEWEST_FOR_HISTOGRAM) {
      figures.add(histogram(residuals, range));
    }
    page.figures(2, figures);
    if (shown.length < plotted.length) {
      page.omitted(
          "The dots are %s of %s, the largest among them. The histogram has all."
              .formatted(Digits.count(shown.length), Digits.count(plotted.length, "residual")));
    }
    if (plotted.length < fitted.length) {
      page.omitted(
          "Left out: %s whose limit the model keeps."
              .formatted(Digits.count(fitted.length - plotted.length, "censored value")));
    }
    page.box("misfit", this::addGroups);
  }

  private Figure dots(int[] shown, Axis range) {
    Figure figure = new Figure(420, 260, "Standardised residuals");
    Plot plot = layout.plotOver(figure, "", shown, range);
    plot.level(0, "thin prior");
    plot.level(2, "thin dashed prior");
    plot.level(-2, "thin dashed prior");
    double diameter = Plot.dotSize(shown.length);
    List<Series> withData =
        layout.series().stream()
            .filter(series -> Arrays.stream(series.rows()).anyMatch(results.problem()::isFitted))
            .toList();
    if (withData.size() == 1 || withData.size() > Plot.COLOURS.size()) {
      plot.dots(
          layout.positionsOf(shown), Vectors.select(residualByRow, shown), diameter, "posterior");
      return figure;
    }
    BitSet isShown = new BitSet();
    Arrays.stream(shown).forEach(isShown::set);
    List<LegendEntry> keys = new ArrayList<>();
    for (Series series : withData) {
      String colour = Plot.COLOURS.get(keys.size());
      int[] rows = Arrays.stream(series.rows()).filter(isShown::get).toArray();
      plot.dots(layout.positionsOf(rows), Vectors.select(residualByRow, rows), diameter, colour);
      keys.add(new LegendEntry("dots " + colour, series.title()));
    }
    page.legend(keys);
    return figure;
  }

  private static Figure histogram(double[] residuals, Axis range) {
    int bins = (int) Math.max(12, Math.min(60, 1.5 * Math.sqrt(residuals.length)));
    Histogram histogram = Histogram.of(residuals, range.from(), range.to(), bins);
    Figure figure = new Figure(420, 260, "Histogram of the standardised residuals");
    double[] xs = new Axis("", Axis.Scale.LINEAR, -4, 4).positions(81);
    double[] normal =
        Arrays.stream(xs).map(x -> Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI)).toArray();
    Plot plot =
        figure.plot("", range, Axis.heights(Math.max(Vectors.max(normal), histogram.peak())));
    plot.histogram(histogram, "posterior");
    plot.line(xs, normal, "dashed ink");
    figure.text(408, 20, "dashed: the stated error", "end");
    return figure;
  }

  /** Where the problem's groups divide nothing, or leave every row alone, the series serve. */
  private void addGroups() {
    Groups stated = results.problem().groups();
    int count = stated.placesIn(fitted).size();
    List<GroupMisfit> groups =
        GroupMisfit.of(results, count > 1 && count < fitted.length ? stated : layout.asGroups());
    double total = groups.stream().mapToDouble(GroupMisfit::chiSquare).sum();
    page.subheading(groups.size() > 1 ? "Misfit by group" : "Misfit");
    page.note(
        "The typical residual of a draw is near 1 where the model and the errors are right. Far"
            + " above 1, the model misses the data or their errors are larger than stated. A mean"
            + " residual above 0 says that the model is too low.");
    page.numbers(
        List.of("Group", "Data", "Typical residual", "Mean residual", "Share of the misfit"),
        groups.stream()
            .sorted(Comparator.comparingDouble(group -> -group.chiSquare()))
            .limit(MOST_GROUPS)
            .map(
                group ->
                    List.of(
                        group.name(),
                        Digits.count(group.count()),
                        Digits.toPlace(group.rootMeanSquare(), -1),
                        Digits.toPlace(group.meanResidual(), -1),
                        Digits.percent(group.chiSquare() / total)))
            .toList());
    if (groups.size() > MOST_GROUPS) {
      page.omitted(
          "Left out: " + Digits.count(groups.size() - MOST_GROUPS, "group") + " with less misfit.");
    }
  }
}
