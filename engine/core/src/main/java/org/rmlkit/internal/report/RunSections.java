package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.report.Page.LegendEntry;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.Results;

/** Where the model runs went, and where they failed. */
final class RunSections {

  /** Rarer reasons are in summary.json. */
  private static final int MOST_REASONS = 10;

  /** More would cover the draws. */
  private static final int MOST_CROSSES = 1000;

  /** Three panels, which fit beside each other. */
  private static final int MOST_ENTRIES = 3;

  private RunSections() {}

  static void add(Results results, Page page) {
    RunTally runs = results.answer().runs();
    page.section("runs", "Where the model runs went", () -> addPhases(runs, page));
    if (runs.failedRuns() + runs.incompleteRuns() > 0) {
      page.section("failures", "Failed runs", () -> addFailures(results, page));
    }
  }

  private static void addPhases(RunTally runs, Page page) {
    List<String> sentences = new ArrayList<>();
    sentences.add("The answer took " + Digits.count(runs.modelRuns(), "model run") + ".");
    if (runs.reusedRuns() > 0) {
      sentences.add(
          "Of these, "
              + Digits.count(runs.reusedRuns())
              + " had been made before, and cost nothing.");
    }
    if (runs.failedRuns() + runs.incompleteRuns() == 0) {
      sentences.add("None failed.");
    }
    if (runs.gradientRuns() > 0) {
      sentences.add(
          "It also made "
              + Digits.count(runs.gradientRuns(), "call")
              + " for the model’s own derivatives.");
    }
    page.paragraph(String.join(" ", sentences));
    page.shares(runs.runsByPhase(), runs.modelRuns());
  }

  private static void addFailures(Results results, Page page) {
    RunTally runs = results.answer().runs();
    if (runs.failedRuns() > 0) {
      page.paragraph(
          "The model failed in "
              + Digits.count(runs.failedRuns(), "run")
              + " ("
              + Digits.percent((double) runs.failedRuns() / runs.modelRuns())
              + "). Parameters at which it fails count as impossible, so failures next to the draws"
              + " may cut off a part of the posterior.");
    }
    if (runs.incompleteRuns() > 0) {
      page.paragraph(
          Digits.count(runs.incompleteRuns(), "run")
              + " could not be completed, which says nothing about the parameters.");
    }
    page.numbers(
        List.of("Reason", "Runs"),
        runs.failureCounts().entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MOST_REASONS)
            .map(reason -> List.of(reason.getKey(), Digits.count(reason.getValue())))
            .toList());
    if (runs.failureCounts().size() > MOST_REASONS) {
      page.omitted(
          "Left out: "
              + Digits.count(runs.failureCounts().size() - MOST_REASONS, "rarer reason")
              + ". See summary.json.");
    }
    addPlaces(results, page);
  }

  private static void addPlaces(Results results, Page page) {
    RunTally runs = results.answer().runs();
    double[][] places =
        runs.failures().stream()
            .map(RunTally.FailedRun::parameters)
            .filter(place -> place.length > 0)
            .limit(MOST_CROSSES)
            .toArray(double[][]::new);
    int[] entries =
        Arrays.stream(results.sampledEntries())
            .mapToObj(entry -> Map.entry(entry, remoteness(results, entry, places)))
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(MOST_ENTRIES)
            .mapToInt(Map.Entry::getKey)
            .sorted()
            .toArray();
    if (places.length == 0 || entries.length == 0) {
      return;
    }
    page.legend(
        List.of(
            new LegendEntry("dots posterior", "Draws"),
            new LegendEntry("cross failed", "Run without a result")));
    new PairPlot(results, places, (plot, xs, ys) -> plot.crosses(xs, ys, "failed"))
        .addTo(page, entries);
    if (places.length < runs.failedRuns() + runs.incompleteRuns()) {
      page.omitted("The plot shows the first " + Digits.count(places.length) + " of these runs.");
    }
    if (entries.length < results.sampledEntries().length) {
      page.omitted(
          "Shown are the "
              + entries.length
              + " parameters in which these runs lie farthest out in the prior.");
    }
  }

  /** Returns how far the places lie from the prior's median, on average and in its widths. */
  private static double remoteness(Results results, int entry, double[][] places) {
    PriorCurve prior = results.problem().priors().get(entry);
    double median = prior.positionAt(0);
    return Arrays.stream(ShownEntries.positions(results, entry, places))
            .map(at -> Math.abs(at - median))
            .sum()
        / (prior.positionAt(1) - prior.positionAt(-1));
  }
}
