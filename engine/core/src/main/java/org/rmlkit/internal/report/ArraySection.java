package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Palette;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Statistics;
import org.rmlkit.internal.statistics.Thinning;
import org.rmlkit.spi.Parameter;

/** Parameters with many entries: a line for one axis, maps for two or three. */
final class ArraySection {

  /** Each takes a printed page. */
  private static final int MOST_ARRAYS = 4;

  /** A shorter array is read better in the table. */
  private static final int SHORTEST_LINE = 8;

  /** More than one to a pixel. */
  private static final int MOST_LINE_POINTS = 600;

  /** The top, the middle and the bottom. */
  private static final int MOST_LAYERS = 3;

  /** A cell is then two pixels wide. */
  private static final int MOST_CELLS_ACROSS = 150;

  /** One row of maps. */
  private static final int DRAWS_SHOWN = 3;

  /** These give an sd to 2%, which no shade would show. */
  private static final int MOST_DRAWS_AVERAGED = 1000;

  private final Results results;
  private final Parameter array;
  private final Page page;
  private final boolean logScale;

  /** The lengths of the axes that are longer than one cell. */
  private final List<Integer> shape;

  /** The same axes to draw along: in the field's unit of length if it has one, or else in cells. */
  private final List<Axis> axes = new ArrayList<>();

  private ArraySection(Results results, Parameter array, Page page) {
    this.results = results;
    this.array = array;
    this.page = page;
    logScale =
        results.problem().priors().subList(array.offset(), array.offset() + array.size()).stream()
            .allMatch(prior -> prior.logScale());
    shape = array.shape().stream().filter(length -> length > 1).toList();
    double[] extent = results.problem().extents().get(array.name());
    for (int axis = 0; axis < array.shape().size(); axis++) {
      int cells = array.shape().get(axis);
      if (cells > 1) {
        axes.add(
            extent == null
                ? new Axis("index", Axis.Scale.COUNT, -0.5, cells - 0.5)
                : new Axis("position", Axis.Scale.LINEAR, 0, extent[axis]));
      }
    }
  }

  static void add(Results results, Page page) {
    List<Parameter> arrays =
        results.problem().parameters().stream()
            .filter(array -> array.size() >= (array.shape().size() > 1 ? 2 : SHORTEST_LINE))
            .filter(array -> !results.problem().priors().get(array.offset()).isFixed())
            .toList();
    if (arrays.isEmpty()) {
      return;
    }
    page.section(
        "fields",
        "Fields and arrays",
        () -> {
          arrays.stream()
              .limit(MOST_ARRAYS)
              .forEach(array -> new ArraySection(results, array, page).add());
          if (arrays.size() > MOST_ARRAYS) {
            page.omitted(
                "Left out: "
                    + Digits.count(arrays.size() - MOST_ARRAYS)
                    + " more. See posterior.nc.");
          }
        });
  }

  private void add() {
    page.subheading(array.name());
    if (shape.size() == 1) {
      addLine();
      return;
    }
    page.note(
        "The mean is smoother than any field that fits; the draws show what those look like. The"
            + " standard deviation is low where the data tell most."
            + (axes.get(0).scale() == Axis.Scale.COUNT ? " The axes count cells." : "")
            + (logScale ? " The mean is geometric." : ""));
    int layerCount = shape.size() > 2 ? shape.get(2) : 1;
    int[] layers = spaced(layerCount, MOST_LAYERS);
    for (int layer : layers) {
      addMaps(layer, layerCount > 1 ? ", layer " + layer : "");
    }
    if (layers.length < layerCount) {
      page.omitted(
          "Left out: " + Digits.count(layerCount - layers.length, "layer") + ". See posterior.nc.");
    }
    if (Math.max(shape.get(0), shape.get(1)) > MOST_CELLS_ACROSS) {
      page.omitted("The maps show " + MOST_CELLS_ACROSS + " evenly spaced cells of a longer side.");
    }
    if (results.drawCount() > MOST_DRAWS_AVERAGED) {
      page.omitted(
          "The mean and SD here are of " + Digits.count(MOST_DRAWS_AVERAGED, "draw") + ".");
    }
  }

  private void addLine() {
    int[] entries =
        Arrays.stream(spaced(array.size(), MOST_LINE_POINTS))
            .map(i -> array.offset() + i)
            .toArray();
    Axis x = axes.get(0);
    double cell = x.length() / array.size();
    double[] xs =
        Arrays.stream(entries)
            .mapToDouble(entry -> x.from() + (entry - array.offset() + 0.5) * cell)
            .toArray();
    double[] lows = statistic(entries, Statistics::q05);
    double[] highs = statistic(entries, Statistics::q95);
    List<double[]> draws = shownDraws(entries);
    Axis y =
        Axis.around(
            array.name(),
            scale(),
            DoubleStream.concat(
                DoubleStream.concat(Arrays.stream(lows), Arrays.stream(highs)),
                draws.stream().flatMapToDouble(Arrays::stream)));
    Figure figure = new Figure(450, 270, "Posterior of " + array.name() + " by " + x.label());
    Plot plot = figure.plot("", x, y);
    plot.band(xs, lows, highs, "posterior");
    draws.forEach(draw -> plot.line(xs, draw, "thin prior"));
    plot.line(xs, statistic(entries, Statistics::q50), "posterior");
    page.legend(
        List.of(
            new LegendEntry("line posterior", "Median"),
            new LegendEntry("area posterior", "90% interval"),
            new LegendEntry("line prior", "Single draws")));
    page.figures(1, List.of(figure));
    if (entries.length < array.size()) {
      page.omitted(
          "The plot shows " + entries.length + " of " + Digits.count(array.size()) + " entries.");
    }
  }

  private void addMaps(int layer, String where) {
    int[] columns = spaced(shape.get(0), MOST_CELLS_ACROSS);
    int[] entries =
        Arrays.stream(spaced(shape.get(1), MOST_CELLS_ACROSS))
            .map(row -> array.offset() + (layer * shape.get(1) + row) * shape.get(0))
            .flatMap(start -> Arrays.stream(columns).map(column -> start + column))
            .toArray();
    double[][] sample = ShownEntries.someDraws(results, MOST_DRAWS_AVERAGED);
    List<Statistics> cells =
        Arrays.stream(entries)
            .mapToObj(entry -> Arrays.stream(sample).mapToDouble(draw -> position(draw[entry])))
            .map(positions -> Statistics.of(positions.toArray()))
            .toList();
    double[] means = cells.stream().mapToDouble(Statistics::mean).toArray();
    double[] spreads = cells.stream().mapToDouble(Statistics::sd).toArray();
    List<double[]> draws = shownDraws(entries);

    DoubleSummaryStatistics range =
        DoubleStream.concat(Arrays.stream(means), draws.stream().flatMapToDouble(Arrays::stream))
            .summaryStatistics();
    Axis values = new Axis(array.name(), scale(), range.getMin(), range.getMax());
    Axis deviations =
        Axis.around(
            (logScale ? "SD of log₁₀ " : "SD of ") + array.name(),
            Axis.Scale.LINEAR,
            Arrays.stream(spreads));
    page.figures(
        2,
        List.of(
            map("Mean" + where, 420, means, values, Palette.VALUES),
            map("Standard deviation" + where, 420, spreads, deviations, Palette.SPREAD)));
    List<Figure> singles = new ArrayList<>();
    for (double[] draw : draws) {
      singles.add(map("Draw " + (singles.size() + 1) + where, 310, draw, values, Palette.VALUES));
    }
    page.figures(DRAWS_SHOWN, singles);
  }

  private Figure map(String title, int width, double[] cells, Axis colours, Palette palette) {
    double aspect = Math.max(0.25, Math.min(1.3, axes.get(1).length() / axes.get(0).length()));
    int height = (int) ((width - 45) * aspect) + 44;
    Figure figure = new Figure(width, height + 58, title + " of " + array.name());
    Plot plot =
        figure.plot(
            new Figure.Box(0, 0, width, height),
            title,
            axes.get(0).unlabelled(),
            axes.get(1).unlabelled());
    plot.image(
        palette.png(
            cells, Math.min(shape.get(0), MOST_CELLS_ACROSS), colours.from(), colours.to()));
    double left = plot.area().left() - 8;
    figure
        .plot(new Figure.Box(left, height, width - left, 56), "", colours, Axis.heights(1))
        .image(palette.rampPng());
    return figure;
  }

  private List<double[]> shownDraws(int[] entries) {
    double[][] rows = results.answer().draws().rows();
    return Arrays.stream(Thinning.indices(rows.length, DRAWS_SHOWN))
        .mapToObj(row -> Arrays.stream(entries).mapToDouble(entry -> position(rows[row][entry])))
        .map(DoubleStream::toArray)
        .toList();
  }

  private double[] statistic(int[] entries, ToDoubleFunction<Statistics> which) {
    return Arrays.stream(entries)
        .mapToObj(results.entries()::get)
        .mapToDouble(which)
        .map(this::position)
        .toArray();
  }

  private double position(double value) {
    return logScale ? Math.log10(value) : value;
  }

  private Axis.Scale scale() {
    return logScale ? Axis.Scale.LOG : Axis.Scale.LINEAR;
  }

  /** Returns at most this many evenly spaced indices, the first and the last among them. */
  private static int[] spaced(int count, int most) {
    return count <= most
        ? IntStream.range(0, count).toArray()
        : IntStream.range(0, most).map(i -> (int) ((long) i * (count - 1) / (most - 1))).toArray();
  }
}
