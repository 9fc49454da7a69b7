package org.rmlkit.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.report.plot.Figure;
import org.rmlkit.internal.report.plot.Plot;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.statistics.Thinning;

/** The evidence behind the verdict: diagnostics, and the weights or the traces. */
final class SamplingSection {

  /** More dots would hide each other. */
  private static final int MOST_WEIGHTS = 2500;

  /** Thinning must not hide the tail, which is about this long. */
  private static final int HEAVIEST_KEPT = 100;

  /** Two rows of plots. */
  private static final int MOST_TRACED_ENTRIES = 4;

  /** One to a pixel. */
  private static final int MOST_STEPS = 400;

  private SamplingSection() {}

  static void add(Results results, Page page) {
    Answer answer = results.answer();
    page.section(
        "sampling",
        "How the sampling went",
        () -> {
          if (!answer.methodReason().isEmpty()) {
            page.paragraph("Why " + answer.method() + ": " + answer.methodReason());
          }
          page.pairs(diagnostics(results));
          if (!answer.proposals().hasAcceptance()) {
            addWeights(answer.proposals(), page);
          } else if (results.drawCount() > 0) {
            addTraces(results, page);
          }
        });
  }

  private static List<List<String>> diagnostics(Results results) {
    Answer answer = results.answer();
    Assessment assessment = answer.assessment();
    List<List<String>> rows = new ArrayList<>();
    String origin = "From " + Digits.count(answer.proposals().rows().size(), "proposal");
    if (answer.draws().resampled()) {
      origin += ", resampled by weight";
    } else if (answer.draws().chains() > 1) {
      origin += ", in " + answer.draws().chains() + " chains";
    }
    rows.add(List.of("Draws", Digits.count(results.drawCount()), origin));
    rows.add(
        List.of(
            "Effective sample size", Digits.count(assessment.ess()), "The least of any parameter"));
    DoubleFunction<String> hundredths = value -> Digits.toPlace(value, -2);
    add(rows, "Acceptance", answer.acceptance(), Digits::percent, "The proposals that were taken");
    add(
        rows,
        "R-hat",
        assessment.rHat(),
        value -> Digits.toPlace(value, -3),
        "Near 1 when the chains agree");
    add(
        rows,
        "Pareto k",
        assessment.paretoK(),
        hundredths,
        "Above 0.7 it is a fault, unless even the largest weights are small");
    add(
        rows,
        "Unseen modes",
        assessment.unseenMass(),
        Digits::percent,
        "Their estimated share of the posterior");
    add(
        rows,
        "Missable basin",
        assessment.missableBasin(),
        Digits::percent,
        "A mode that attracts this share of the prior is missed one time in twenty");
    add(
        rows,
        "Log evidence",
        answer.logEvidence(),
        hundredths,
        "Higher for the better of two models of the same data");
    return rows;
  }

  private static void add(
      List<List<String>> rows,
      String name,
      OptionalDouble value,
      DoubleFunction<String> format,
      String meaning) {
    value.stream()
        .filter(Double::isFinite)
        .forEach(known -> rows.add(List.of(name, format.apply(known), meaning)));
  }

  private static void addWeights(Proposals proposals, Page page) {
    double[] logWeights =
        proposals.rows().stream()
            .mapToDouble(Proposals.Row::logWeight)
            .filter(log -> !Double.isNaN(log))
            .toArray();
    double greatest = Arrays.stream(logWeights).max().orElse(Double.NaN);
    // A method that does not weigh gives all the same weight, which would pass for a good sign.
    if (Arrays.stream(logWeights).filter(Double::isFinite).allMatch(log -> log == greatest)) {
      return;
    }
    double mean =
        Arrays.stream(logWeights).map(log -> Math.exp(log - greatest)).sum() / logWeights.length;
    double[] weights =
        Arrays.stream(logWeights).map(log -> Math.exp(log - greatest) / mean).toArray();
    double[] sorted = weights.clone();
    Arrays.sort(sorted);
    page.subheading("Weights");
    page.note(
        "The more even the weights, the more each model run is worth. A lone high one is a bad sign.");
    page.figures(2, List.of(weightsInOrder(weights, sorted), concentration(sorted)));
    if (weights.length > MOST_WEIGHTS) {
      page.omitted(
          "The dots are about "
              + Digits.count(MOST_WEIGHTS)
              + " of "
              + Digits.count(weights.length, "weight")
              + ", the heaviest among them. All are in proposals.csv.");
    }
  }

  private static Figure weightsInOrder(double[] weights, double[] sorted) {
    double heavy = sorted[Math.max(0, sorted.length - HEAVIEST_KEPT)];
    int[] shown =
        IntStream.concat(
                Arrays.stream(Thinning.indices(weights.length, MOST_WEIGHTS)),
                IntStream.range(0, weights.length).filter(i -> weights[i] > heavy))
            .distinct()
            .toArray();
    Figure figure = new Figure(420, 240, "Weight of each proposal");
    Plot plot =
        figure.plot(
            "",
            new Axis("proposal", Axis.Scale.COUNT, 0, weights.length).padded(0.02),
            new Axis(
                    "weight / mean weight",
                    Axis.Scale.LINEAR,
                    0,
                    Math.max(2, sorted[sorted.length - 1]))
                .padded(0.04));
    plot.cloud(
        Arrays.stream(shown).asDoubleStream().toArray(),
        Arrays.stream(shown).mapToDouble(i -> weights[i]).toArray(),
        3,
        "posterior");
    plot.level(1, "thin dashed ink");
    return figure;
  }

  private static Figure concentration(double[] sorted) {
    int steps = Math.min(200, sorted.length);
    double[] proposalShares = new double[steps + 1];
    double[] weightShares = new double[steps + 1];
    double total = 0;
    int taken = 0;
    for (int step = 1; step <= steps; step++) {
      while (taken < (long) step * sorted.length / steps) {
        total += sorted[sorted.length - ++taken];
      }
      proposalShares[step] = 100.0 * taken / sorted.length;
      weightShares[step] = 100 * total / sorted.length;
    }
    Figure figure = new Figure(420, 240, "Share of the weight in the heaviest proposals");
    Plot plot =
        figure.plot(
            "",
            new Axis("% of the proposals, heaviest first", Axis.Scale.LINEAR, 0, 100),
            new Axis("% of the weight", Axis.Scale.LINEAR, 0, 102));
    plot.line(proposalShares, proposalShares, "thin dashed ink");
    plot.line(proposalShares, weightShares, "posterior");
    figure.text(404, 192, "dashed: equal weights", "end");
    return figure;
  }

  private static void addTraces(Results results, Page page) {
    Draws draws = results.answer().draws();
    int length = results.drawCount() / draws.chains();
    int chains = Math.min(draws.chains(), Plot.COLOURS.size());
    int[] steps = Thinning.indices(length, MOST_STEPS);
    int[] entries = results.leadingEntries(MOST_TRACED_ENTRIES);
    page.subheading("Traces");
    page.note(
        "Each colour is a chain. They should cover the same range, and never stay long in one place.");
    page.figures(
        2, Arrays.stream(entries).mapToObj(entry -> trace(results, entry, chains, steps)).toList());
    if (chains < draws.chains() || steps.length < length) {
      page.omitted(
          "The traces show "
              + chains
              + " of "
              + Digits.count(draws.chains(), "chain")
              + (steps.length < length
                  ? ", at " + steps.length + " of " + Digits.count(length, "step")
                  : "")
              + ".");
    }
    ShownEntries.sayOmitted(results, entries, "draws.csv", page);
  }

  private static Figure trace(Results results, int entry, int chains, int[] steps) {
    Draws draws = results.answer().draws();
    int length = results.drawCount() / draws.chains();
    List<double[]> lines =
        IntStream.range(0, chains)
            .mapToObj(
                chain -> Arrays.stream(steps).mapToObj(step -> draws.rows()[chain * length + step]))
            .map(rows -> ShownEntries.positions(results, entry, rows.toArray(double[][]::new)))
            .toList();
    String name = results.entryNames().get(entry);
    Figure figure = new Figure(420, 190, "Trace of " + name);
    Plot plot =
        figure.plot(
            "",
            new Axis("step", Axis.Scale.COUNT, 0, length),
            Axis.around(
                name,
                ShownEntries.scale(results.problem().priors().get(entry)),
                lines.stream().flatMapToDouble(Arrays::stream)));
    for (int chain = 0; chain < chains; chain++) {
      plot.line(
          Arrays.stream(steps).asDoubleStream().toArray(),
          lines.get(chain),
          "thin " + Plot.COLOURS.get(chain));
    }
    return figure;
  }
}
