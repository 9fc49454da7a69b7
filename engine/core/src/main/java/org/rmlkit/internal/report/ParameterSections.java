package org.rmlkit.internal.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Histogram;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.results.content.Rounded;

/** The parameters one by one: a table, and each prior beside its posterior. */
final class ParameterSections {
  /** Two printed pages. */
  private static final int MOST_ROWS = 100;

  /** Enough to see how far the data narrow an array's best known entries. */
  private static final int ROWS_OF_LARGE_ARRAYS = 6;

  /** Two printed pages. */
  private static final int MOST_PLOTS = 24;

  /** One row. */
  private static final int PLOTS_OF_LARGE_ARRAYS = 3;

  /** A short paragraph; the rest are in summary.json. */
  private static final int MOST_FIXED = 20;

  /** Enough to recognise which they are, since they say nothing new. */
  private static final int MOST_TIED = 3;

  /** A point every three pixels looks smooth. */
  private static final int CURVE_POINTS = 120;

  private ParameterSections() {}

  static void addTable(Results results, Page page) {
    int[] shown = ShownEntries.choose(results, MOST_ROWS, ROWS_OF_LARGE_ARRAYS);
    page.section(
        "parameters",
        "Parameters",
        () -> {
          page.numbers(
              List.of("Parameter", "Mean", "SD", "5%", "Median", "95%", "Width left", "ESS"),
              Arrays.stream(shown).mapToObj(entry -> row(results, entry)).toList());
          page.element(
              "p",
              "note after",
              "A parameter lies between its 5% and 95% values with a probability of 90%. “Width"
                  + " left” sets that interval against the prior’s: near 100%, the data have not"
                  + " narrowed it. ESS is the number of independent draws that the sample is worth;"
                  + " the figures end at the first digit that it leaves uncertain.");
          addUnsampled(results, page);
          ShownEntries.sayOmitted(results, shown, "summary.json", page);
        });
  }

  private static List<String> row(Results results, int entry) {
    Rounded rounded = Rounded.of(results.entries().get(entry), results.ess(entry));
    if (results.problem().hasNames(entry)) {
      String name = results.entryNames().get(entry);
      return List.of(name, "", "", "", "", "", "", Digits.count(results.ess(entry)));
    }
    double width = results.relativeWidth(entry);
    return List.of(
        results.entryNames().get(entry),
        rounded.mean(),
        rounded.sd(),
        rounded.q05(),
        rounded.q50(),
        rounded.q95(),
        Digits.percent(width < 0.1 ? width : Math.rint(100 * width) / 100),
        Digits.count(results.ess(entry)));
  }

  /** Names the entries that have no prior of their own, as far as a line or two can. */
  private static void addUnsampled(Results results, Page page) {
    ProblemOutline problem = results.problem();
    List<PriorCurve> priors = problem.priors();
    addListed(
        "Tied to others, and so not shown: ",
        problem.tied().stream().filter(entry -> !priors.get(entry).isFixed()).toArray(),
        MOST_TIED,
        results.entryNames()::get,
        page);
    addListed(
        "Held fixed: ",
        IntStream.range(0, priors.size()).filter(entry -> priors.get(entry).isFixed()).toArray(),
        MOST_FIXED,
        entry ->
            results.entryNames().get(entry)
                + " = "
                + Digits.significant(priors.get(entry).positionAt(0), 10),
        page);
  }

  private static void addListed(
      String lead, int[] entries, int most, IntFunction<String> text, Page page) {
    if (entries.length > 0) {
      String listed =
          Arrays.stream(entries).limit(most).mapToObj(text).collect(Collectors.joining(", "));
      String more =
          entries.length > most ? ", and " + Digits.count(entries.length - most) + " more" : "";
      page.paragraph(lead + listed + more + ".");
    }
  }

  static void addMarginals(Results results, Page page) {
    int[] chosen = ShownEntries.choose(results, MOST_PLOTS, PLOTS_OF_LARGE_ARRAYS);
    int[] shown =
        Arrays.stream(chosen).filter(entry -> !results.problem().isDiscrete(entry)).toArray();
    if (shown.length == 0) {
      return;
    }
    int columns = shown.length <= 2 || shown.length == 4 ? 2 : 3;
    page.section(
        "marginals",
        "Before and after the data",
        () -> {
          page.note(
              "Above, the prior, with the stretch marked that the lower plot enlarges. Below, the"
                  + " posterior, with the prior to the same scale.");
          page.legend(
              List.of(
                  new LegendEntry("dashed prior", "Prior"),
                  new LegendEntry("bars posterior", "Posterior")));
          page.figures(
              columns,
              Arrays.stream(shown)
                  .mapToObj(entry -> marginal(results, entry, columns == 2 ? 420 : 310))
                  .toList());
          ShownEntries.sayOmitted(results, chosen, "draws.csv", page);
        });
  }

  private static Figure marginal(Results results, int entry, int width) {
    String name = results.entryNames().get(entry);
    PriorCurve prior = results.problem().priors().get(entry);
    Histogram posterior = Histogram.ofEntry(results, entry);
    Figure figure = new Figure(width, 250, "Prior and posterior of " + name);

    Axis wide =
        Axis.around(
            "",
            ShownEntries.scale(prior),
            DoubleStream.of(
                prior.positionAt(-2.7), prior.positionAt(2.7), posterior.from(), posterior.to()));
    double[] positions = wide.positions(CURVE_POINTS);
    double[] densities = Arrays.stream(positions).map(prior::density).toArray();
    Plot above =
        figure.plot(
            new Figure.Box(0, 0, width, 88),
            name + (prior.logScale() ? " (log scale)" : ""),
            wide,
            Axis.heights(Arrays.stream(densities).max().orElse(1)));
    above.band(positions, new double[CURVE_POINTS], densities, "prior");
    above.line(positions, densities, "dashed prior");
    above.window(posterior.from(), posterior.to(), "posterior pale");

    Axis near =
        new Axis("", ShownEntries.scale(prior), posterior.from(), posterior.to()).padded(0.04);
    double[] nearby = near.positions(CURVE_POINTS);
    double[] nearDensities = Arrays.stream(nearby).map(prior::density).toArray();
    // A spike of the prior may leave the plot, rather than flatten the posterior.
    double priorPeak = Math.min(Arrays.stream(nearDensities).max().orElse(0), 2 * posterior.peak());
    Axis heights = Axis.heights(Math.max(posterior.peak(), priorPeak));
    Plot below = figure.plot(new Figure.Box(0, 90, width, 160), "", near, heights);
    below.histogram(posterior, "posterior");
    below.line(nearby, nearDensities, "dashed prior");
    return figure;
  }
}
