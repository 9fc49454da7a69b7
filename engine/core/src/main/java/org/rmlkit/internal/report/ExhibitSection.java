package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;

/** The tables and pictures that a method offers to judge its answer by. */
final class ExhibitSection {
  /** A printed page. */
  private static final int MOST_ROWS = 40;

  /** Diagnostics are read for their size, and no method knows them better. */
  private static final int DIGITS = 2;

  /** Over a wider ratio, a linear axis would flatten the later values. */
  private static final double WIDEST_LINEAR_RATIO = 30;

  private ExhibitSection() {}

  static void add(List<Exhibit> exhibits, Page page) {
    List<Exhibit> filled = exhibits.stream().filter(each -> each.rows().length > 0).toList();
    if (!filled.isEmpty()) {
      page.section(
          "exhibits", "The method’s own checks", () -> filled.forEach(each -> add(each, page)));
    }
  }

  private static void add(Exhibit exhibit, Page page) {
    page.subheading(exhibit.title());
    page.note(exhibit.caption());
    switch (exhibit.form()) {
      case TABLE -> addTable(exhibit, page);
      case AGREEMENT -> addAgreement(exhibit, page);
      case LINES -> addLines(exhibit, page);
    }
  }

  private static void addTable(Exhibit exhibit, Page page) {
    boolean labelled = !exhibit.rowLabels().isEmpty();
    List<String> header = new ArrayList<>(labelled ? List.of("") : List.of());
    header.addAll(exhibit.columns());
    List<List<String>> rows = new ArrayList<>();
    for (int row = 0; row < Math.min(MOST_ROWS, exhibit.rows().length); row++) {
      List<String> cells =
          new ArrayList<>(labelled ? List.of(exhibit.rowLabels().get(row)) : List.of());
      Arrays.stream(exhibit.rows()[row]).forEach(value -> cells.add(text(value)));
      rows.add(cells);
    }
    page.numbers(header, rows);
    if (rows.size() < exhibit.rows().length) {
      page.omitted(
          "Left out: "
              + Digits.count(exhibit.rows().length - rows.size(), "more row")
              + ". See summary.json.");
    }
  }

  /** A count keeps all its digits. */
  private static String text(double value) {
    return value == Math.rint(value) && Math.abs(value) < Integer.MAX_VALUE
        ? Digits.count(value)
        : Digits.toPlace(value, Digits.placeOf(Math.abs(value)) + 1 - DIGITS);
  }

  private static void addAgreement(Exhibit exhibit, Page page) {
    double[] xs = column(exhibit, 0);
    double[] ys = column(exhibit, 1);
    Axis x =
        Axis.around(
            exhibit.columns().get(0),
            Axis.Scale.LINEAR,
            DoubleStream.concat(Arrays.stream(xs), Arrays.stream(ys)));
    Figure figure = new Figure(420, 340, exhibit.title());
    Plot plot = figure.plot("", x, new Axis(exhibit.columns().get(1), x.scale(), x.from(), x.to()));
    double[] ends = {x.from(), x.to()};
    plot.line(ends, ends, "thin dashed ink");
    plot.dots(xs, ys, Plot.dotSize(xs.length), "posterior");
    page.figures(2, List.of(figure));
  }

  private static void addLines(Exhibit exhibit, Page page) {
    double[] xs = column(exhibit, 0);
    List<double[]> lines =
        IntStream.range(1, exhibit.columns().size()).mapToObj(i -> column(exhibit, i)).toList();
    DoubleSummaryStatistics range =
        lines.stream().flatMapToDouble(Arrays::stream).filter(Double::isFinite).summaryStatistics();
    boolean logScale = range.getMin() > 0 && range.getMax() > WIDEST_LINEAR_RATIO * range.getMin();
    if (logScale) {
      lines.forEach(line -> Arrays.setAll(line, i -> Math.log10(line[i])));
    }
    boolean counts = Arrays.stream(xs).allMatch(at -> at == Math.rint(at));
    Figure figure = new Figure(420, 260, exhibit.title());
    Plot plot =
        figure.plot(
            "",
            Axis.around(
                exhibit.columns().get(0),
                counts ? Axis.Scale.COUNT : Axis.Scale.LINEAR,
                Arrays.stream(xs)),
            Axis.around(
                "",
                logScale ? Axis.Scale.LOG : Axis.Scale.LINEAR,
                lines.stream().flatMapToDouble(Arrays::stream)));
    List<LegendEntry> keys = new ArrayList<>();
    int coloured = 0;
    for (double[] line : lines) {
      // A level line is one to compare with.
      String style = "dashed ink";
      if (xs.length == 1 || Arrays.stream(line).distinct().count() > 1) {
        String colour = Plot.COLOURS.get(coloured % Plot.COLOURS.size());
        style = (coloured++ < Plot.COLOURS.size() ? "line " : "dashed ") + colour;
        plot.dots(xs, line, Plot.dotSize(xs.length), colour);
      }
      plot.line(xs, line, style);
      keys.add(new LegendEntry(style, exhibit.columns().get(keys.size() + 1)));
    }
    page.legend(keys);
    page.figures(2, List.of(figure));
  }

  private static double[] column(Exhibit exhibit, int column) {
    return Arrays.stream(exhibit.rows()).mapToDouble(row -> row[column]).toArray();
  }
}
