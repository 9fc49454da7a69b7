package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.Results;

/** The draws for each pair of some entries, with other points of parameter space over them. */
final class PairPlot {

  /** More dots would hide each other. */
  static final int MOST_DRAWS = 3000;

  /** Marks the other points, given their positions in one panel. */
  @FunctionalInterface
  interface Overlay {
    void draw(Plot plot, double[] xs, double[] ys);
  }

  private final Results results;
  private final double[][] draws;
  private final double[][] points;
  private final Overlay overlay;

  PairPlot(Results results, double[][] points, Overlay overlay) {
    this.results = results;
    this.draws = ShownEntries.someDraws(results, MOST_DRAWS);
    this.points = points;
    this.overlay = overlay;
  }

  /** Adds the panels; a single entry gets its histogram instead. */
  void addTo(Page page, int[] entries) {
    if (entries.length == 1) {
      page.figures(1, List.of(single(entries[0])));
      return;
    }
    int width = List.of(450, 400, 300, 236).get(entries.length - 2);
    List<List<Figure>> rows = new ArrayList<>();
    for (int row = 1; row < entries.length; row++) {
      int down = entries[row];
      rows.add(
          Arrays.stream(entries, 0, row).mapToObj(across -> pair(across, down, width)).toList());
    }
    page.triangle(rows);
  }

  private Figure pair(int across, int down, int width) {
    Axis x = axis(across);
    Axis y = axis(down);
    Figure figure = new Figure(width, width * 5 / 6, y.label() + " against " + x.label());
    Plot plot = figure.plot("", x, y);
    double diameter = (width > 300 ? 3.2 : 2.4) * (draws.length < 400 ? 1.7 : 1);
    plot.cloud(positions(across, draws), positions(down, draws), diameter, "posterior");
    overlay.draw(plot, positions(across, points), positions(down, points));
    return figure;
  }

  private Figure single(int entry) {
    Axis x = axis(entry);
    Figure figure = new Figure(450, 200, "Along " + x.label());
    Histogram histogram = Histogram.of(positions(entry, draws), x.from(), x.to(), 80);
    double peak = histogram.peak() > 0 ? histogram.peak() : 1;
    Plot plot = figure.plot("", x, Axis.heights(1.5 * peak));
    plot.histogram(histogram, "posterior");
    double[] heights = new double[points.length];
    Arrays.fill(heights, 1.25 * peak);
    overlay.draw(plot, positions(entry, points), heights);
    return figure;
  }

  /** Spans the other points and all but the outermost draws, which would squash the rest. */
  private Axis axis(int entry) {
    double[] sorted = positions(entry, draws);
    Arrays.sort(sorted);
    int trimmed = sorted.length / 1000;
    return Axis.around(
        results.entryNames().get(entry),
        ShownEntries.scale(results.problem().priors().get(entry)),
        DoubleStream.concat(
            Arrays.stream(sorted, trimmed, sorted.length - trimmed),
            Arrays.stream(positions(entry, points))));
  }

  private double[] positions(int entry, double[][] rows) {
    return ShownEntries.positions(results, entry, rows);
  }
}
