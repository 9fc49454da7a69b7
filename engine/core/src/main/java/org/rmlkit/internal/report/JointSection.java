package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Results;

/** The parameters together: the pair plot and the modes. */
final class JointSection {

  /** Four panels fit across the page. */
  private static final int MOST_ENTRIES = 5;

  /** Enough to see how cells relate, where there is nothing else to pair. */
  private static final int MOST_OF_LARGE_ARRAYS = 3;

  /** More would cover the draws. */
  private static final int MOST_RINGS = 150;

  /** So many labels fit in a panel. */
  private static final int MOST_LISTED_MODES = 8;

  /** A lighter mode holds hardly a dot of the plot, and would only stretch its axes. */
  private static final double LIGHTEST_RING = 5e-4;

  private JointSection() {}

  static void add(Results results, Page page) {
    int[] shown = ShownEntries.choose(results, MOST_ENTRIES, MOST_OF_LARGE_ARRAYS);
    List<Mode> modes = results.answer().modes();
    if (shown.length > 1 || (shown.length == 1 && modes.size() > 1)) {
      page.section(
          "pairs",
          shown.length > 1 ? "Parameters together" : "Modes",
          () -> {
            addPlot(results, shown, page);
            if (modes.size() > 1) {
              addModes(results, shown, page);
            }
          });
    }
  }

  private static void addPlot(Results results, int[] shown, Page page) {
    List<Mode> modes = results.answer().modes();
    List<Mode> ringed =
        modes.stream()
            .filter(mode -> modes.size() > 1 && mode.mass() >= LIGHTEST_RING)
            .limit(MOST_RINGS)
            .toList();
    if (shown.length > 1) {
      page.note(
          "Each dot is a set of parameters that fits. A slanted cloud means that one parameter can"
              + " make up for another; separate clouds are different explanations of the same data.");
    }
    if (!ringed.isEmpty()) {
      page.legend(
          List.of(
              new LegendEntry(shown.length > 1 ? "dots posterior" : "bars posterior", "Draws"),
              new LegendEntry(
                  "ring accent",
                  "Mode, sized by its share of the posterior; the largest has "
                      + Digits.percent(modes.get(0).mass()))));
    }
    double[][] peaks = ringed.stream().map(Mode::parameters).toArray(double[][]::new);
    new PairPlot(results, peaks, (plot, xs, ys) -> mark(ringed, plot, xs, ys)).addTo(page, shown);
    if (results.drawCount() > PairPlot.MOST_DRAWS) {
      page.omitted(
          "The plot shows "
              + Digits.count(PairPlot.MOST_DRAWS)
              + " of "
              + Digits.count(results.drawCount(), "draw")
              + ".");
    }
    ShownEntries.sayOmitted(results, shown, "draws.csv", page);
  }

  private static void mark(List<Mode> modes, Plot plot, double[] xs, double[] ys) {
    double[] radii =
        modes.stream()
            .mapToDouble(mode -> Math.max(1.5, 10 * Math.sqrt(mode.mass() / modes.get(0).mass())))
            .toArray();
    for (int i = 0; i < modes.size(); i++) {
      plot.ring(xs[i], ys[i], radii[i], "accent");
    }
    for (int i = 0; i < Math.min(modes.size(), MOST_LISTED_MODES); i++) {
      plot.tag(xs[i], ys[i], radii[i] + 1, Digits.percent(modes.get(i).mass()));
    }
  }

  private static void addModes(Results results, int[] shown, Page page) {
    List<Mode> modes = results.answer().modes();
    page.subheading(Digits.count(modes.size(), "mode") + " found");
    page.note("With several modes, a mean may lie between them, where nothing fits.");
    List<String> header = new ArrayList<>(List.of("Mode", "Share"));
    Arrays.stream(shown).forEach(entry -> header.add(results.entryNames().get(entry)));
    List<List<String>> rows = new ArrayList<>();
    for (Mode mode : modes.subList(0, Math.min(MOST_LISTED_MODES, modes.size()))) {
      List<String> row =
          new ArrayList<>(List.of(rows.size() + 1 + "", Digits.percent(mode.mass())));
      for (int entry : shown) {
        double sd = results.entries().get(entry).sd();
        double value = mode.parameters()[entry];
        boolean absolute = sd > 0 && !results.problem().priors().get(entry).logScale();
        row.add(
            absolute
                ? Digits.toPlace(value, Digits.placeOf(sd) - 2)
                : Digits.significant(value, 3));
      }
      rows.add(row);
    }
    page.numbers(header, rows);
    if (modes.size() > rows.size()) {
      double rest = modes.stream().skip(rows.size()).mapToDouble(Mode::mass).sum();
      page.omitted(
          "Left out of the table: "
              + Digits.count(modes.size() - rows.size(), "lighter mode")
              + ", with "
              + Digits.percent(rest)
              + " of the posterior. See summary.json.");
    }
  }
}
