package org.rmlkit.internal.methods.emulated;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.emulation.Completion;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Target;

/**
 * Makes a sample of an emulated posterior.
 *
 * @param passed whether the candidate's test is of this very emulator, and met the goal
 */
record EmulatedAnswer(Target target, long seed, Candidate candidate, boolean passed) {
  /** Lighter modes are not listed. */
  private static final double SMALLEST_MASS = 1e-4;

  Sample sample(Method method, CheapSearch search, Goal goal, List<String> doubts) {
    EmulatedPosterior posterior = candidate.posterior();
    FreshRunTest test = candidate.test();
    double[] weights = passed ? posterior.draws().weights() : posterior.draws().steadiedWeights();
    List<Exhibit> exhibits = test.pairs().isEmpty() ? List.of() : List.of(picture());
    Map<String, Double> tuning =
        Map.of(
            "emulator_runs",
            (double) posterior.emulator().runCount(),
            "test_runs",
            (double) test.pairs().size(),
            "solves",
            (double) search.arrivals());
    Sample.Body body =
        Vectors.sum(weights) > 0
            ? body(weights, goal)
            : Sample.Body.empty(target.prior().entryCount());
    List<Mode> modes =
        search.isHopeless(goal)
            ? List.of()
            : modes(posterior.emulator(), posterior.draws().byRegion(weights));
    return new Sample(
        method,
        account(search),
        tuning,
        body,
        search.findings(goal, modes),
        new Remarks(doubts, List.of(), exhibits));
  }

  private Sample.Body body(double[] weights, Goal goal) {
    EmulatedPosterior posterior = candidate.posterior();
    FreshRunTest test = candidate.test();
    double[][] rows =
        posterior.draws().list().stream()
            .map(draw -> draw.point().parameters())
            .toArray(double[][]::new);
    Resampled resampled = Resampled.of(target.prior(), rows, weights, seed);
    Draws draws =
        passed ? resampled.draws() : resampled.draws().approximatedBy("an emulator of the model");
    double worth = test.worth();
    double mostEss = Math.min(posterior.draws().ess(), Candidate.mostCredited(goal));
    OptionalDouble logEvidence =
        passed
            ? OptionalDouble.of(
                posterior.draws().logEvidence()
                    + test.logMeanRatio()
                    + target.logLikelihoodNormalizer())
            : OptionalDouble.empty();
    List<Proposals.Row> proposals =
        posterior.draws().list().stream()
            .map(
                draw ->
                    new Proposals.Row(
                        EntryFigures.listed(draw.point().parameters()), draw.logWeight(1), true, 0))
            .toList();
    return new Sample.Body(
        draws,
        new Proposals(proposals, false),
        outputs(draws),
        Arrays.stream(resampled.essByEntry())
            .map(ess -> Math.max(1, 1 / (1 / Math.min(ess, mostEss) + 1 / worth)))
            .toArray(),
        Optional.empty(),
        passed ? Optional.of(Resampled.health(weights, logEvidence)) : Optional.empty(),
        posterior.draws().failingShare(),
        false);
  }

  private DrawOutputs outputs(Draws draws) {
    Completion completion = candidate.posterior().emulator().completion();
    Set<double[]> drawn = Collections.newSetFromMap(new IdentityHashMap<>());
    drawn.addAll(Arrays.asList(draws.rows()));
    OutputKeeper keeper = new OutputKeeper(target);
    candidate.posterior().draws().list().parallelStream()
        .map(EmulatedDraws.Draw::point)
        .filter(point -> drawn.contains(point.parameters()))
        .map(completion::of)
        .forEach(keeper::keep);
    DrawOutputs outputs = keeper.at(draws);
    return outputs.emulated(
        new OutputErrors(candidate.test(), completion)
            .of(outputs.predictions(), target.outputCount(), target.forecastRows()));
  }

  /** Returns the modes, given the mass of each of an emulator's regions. */
  static List<Mode> modes(Emulator emulator, double[] masses) {
    List<Emulator.Region> regions = emulator.regions();
    return IntStream.range(0, masses.length)
        .filter(i -> masses[i] >= SMALLEST_MASS)
        .mapToObj(i -> new Mode(masses[i], regions.get(i).peak().parameters()))
        .sorted(Comparator.comparingDouble(mode -> -mode.mass()))
        .toList();
  }

  /** Says how the emulator was tested, and how hard the search looked. */
  private String account(CheapSearch search) {
    String account =
        "The draws come from an emulator fitted to %d model runs, and tested on %d fresh ones."
            .formatted(
                candidate.posterior().emulator().runCount(), candidate.test().pairs().size());
    if (!passed) {
      account =
          "The draws come from an emulator fitted to %d model runs."
              .formatted(candidate.posterior().emulator().runCount());
    }
    return account + effort(search);
  }

  /** Returns a further sentence on how hard the search looked, if any solve has ended. */
  static String effort(CheapSearch search) {
    int minima = search.minima().basins().size();
    return search.arrivals() == 0
        ? ""
        : String.format(
            Locale.ROOT,
            " %d solves from random starts met %s; a mode that less than %.0f%% of the prior leads to could have been missed.",
            search.arrivals(),
            minima == 1 ? "one minimum" : minima + " minima",
            Math.ceil(100 * StoppingRule.missableBasin(search.priorStarts())));
  }

  private Exhibit picture() {
    FreshRunTest test = candidate.test();
    double peak =
        test.pairs().stream().mapToDouble(pair -> pair.emulated().objective()).min().orElseThrow();
    double[][] rows =
        test.pairs().stream()
            .filter(pair -> pair.run().isUsable())
            .map(
                pair ->
                    new double[] {
                      peak - pair.emulated().objective(), peak - pair.run().objective()
                    })
            .toArray(double[][]::new);
    double error = test.largestProbabilityError();
    String caption =
        "Each dot is a run of the real model that the emulator had not seen. It compares the logarithm of the posterior density by the emulator with that by the model; a perfect emulator puts every dot on the line. "
            + (error < 0.5
                ? String.format(
                    Locale.ROOT,
                    "With 95%% confidence, the emulator changes no probability by more than %.3f.",
                    Math.max(0.001, error))
                : "These dots are too few or too far off to bound its error.")
            + (passed
                ? ""
                : " The draws come from an emulator that has since learnt from these runs too.");
    return new Exhibit(
        "emulator_test",
        "The emulator against fresh runs",
        caption,
        Exhibit.Form.AGREEMENT,
        List.of("log density by the emulator", "log density by the model"),
        List.of(),
        rows);
  }
}
