package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Evidence;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.RoundPlanner;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Exact draws that an emulator only chooses, for when it is good but will not become good enough. A
 * draw of its mixture q is run with a known chance p, and weighs π/(qp) however wrong it is.
 */
final class GuidedSampler implements Sampler {
  /** Beyond this sd of the true over the emulated density, it is no guide to the model's shape. */
  static final double LARGEST_SPREAD = 0.7;

  /** About this share of the runs ignores the emulator, which bounds the weights where it errs. */
  private static final double HEDGE = 0.1;

  /** Draws up to this many times the typical emulated weight end up with the same weight. */
  private static final double EVENED = 2;

  /** Enough to measure the efficiency, and to fill a small cluster. */
  private static final int FIRST_ROUND = 100;

  /** At this many times the runs that its test promised, the emulator has misled. */
  private static final double MOST_OVERRUN = 3;

  /** A draw that was run, with the log of q·p. */
  private record Run(EmulatedDraws.Draw emulated, double logChance, Point real) {
    double logWeight() {
      return -real.objective() - logChance;
    }
  }

  private final Method method;
  private final Target target;
  private final long seed;
  private final CheapSearch search;
  private final EmulatedPosterior posterior;
  private final double promisedRunsPerDraw;
  private final OutputKeeper keeper;
  private final RoundPlanner planner = new RoundPlanner(FIRST_ROUND, Long.MAX_VALUE);
  private final List<Run> runs = new ArrayList<>();

  /** The emulated weights of all that were offered, over the mean that the guide had found. */
  private final DoubleSummaryStatistics offeredWeights = new DoubleSummaryStatistics();

  private double offeredSquares;
  private Goal latestGoal;
  private double[] weights = {};
  private Resampled resampled;
  private int rounds;

  GuidedSampler(
      Method method, Target target, long seed, Goal goal, CheapSearch search, Candidate guide) {
    this.method = method;
    this.target = target;
    this.seed = seed;
    this.search = search;
    latestGoal = goal;
    posterior = guide.posterior();
    promisedRunsPerDraw = runsPerDraw(guide);
    keeper = new OutputKeeper(target);
    resampled = Resampled.of(target.prior(), new double[0][], weights, seed);
  }

  /** Returns the runs that an effective draw should take with this guide. */
  static double runsPerDraw(Candidate guide) {
    return (1 + 2 * HEDGE) * (1 + Math.pow(guide.test().spread(), 2));
  }

  @Override
  public void advance(Goal goal) {
    latestGoal = goal;
    EmulatedDraws known = posterior.draws();
    double logMean = known.logMeanWeight();
    double ceiling = EVENED * known.list().size() / known.ess();
    RandomStream random = RandomStream.of(seed, "guided draws", rounds++);
    int offered = (int) Math.ceil(planner.nextRound(goal) * ceiling / (1 + HEDGE));
    List<Run> chosen = new ArrayList<>();
    for (EmulatedDraws.Draw draw : posterior.freshDraws(offered, random)) {
      double weight = Math.exp(draw.logWeight(1) - logMean);
      offeredWeights.accept(weight);
      offeredSquares += weight * weight;
      double chance = Math.min(1, (weight + HEDGE) / ceiling);
      if (random.uniform() < chance) {
        chosen.add(new Run(draw, draw.logProposal() + Math.log(chance), draw.point()));
      }
    }
    // A budget may cut the list short, which must leave a fair sample.
    chosen.sort(Comparator.comparingLong(run -> RandomStream.hash(run.real.position())));
    List<Point> made =
        target.evaluateAll(Phase.DRAWING, chosen.stream().map(run -> run.real.position()).toList());
    for (int i = 0; i < made.size(); i++) {
      runs.add(completed(chosen.get(i), made.get(i)));
    }
    planner.add(made.size(), made.size());
    weigh();
  }

  private Run completed(Run run, Point real) {
    keeper.keep(real);
    return new Run(run.emulated, run.logChance, real.asOneOf(latestGoal.scale()));
  }

  private void weigh() {
    weights = Vectors.normalizedWeights(logWeights());
    double[][] rows = runs.stream().map(run -> run.real.parameters()).toArray(double[][]::new);
    resampled = Resampled.of(target.prior(), rows, weights, seed);
    planner.measured(runs.isEmpty() ? 0 : EntryFigures.smallest(resampled.essByEntry()));
  }

  private double[] logWeights() {
    return runs.stream().mapToDouble(Run::logWeight).toArray();
  }

  @Override
  public boolean canRecover() {
    return true;
  }

  @Override
  public void recover(List<Point> points) {
    for (Point point : points) {
      runs.replaceAll(
          run ->
              Arrays.equals(run.real.position(), point.position()) ? completed(run, point) : run);
    }
    weigh();
  }

  @Override
  public boolean isFinished(Goal goal) {
    return ess() >= goal.ess() && !health().isHeavyTailed(goal.ess());
  }

  /** Tells whether the weights are so uneven that a search of the model itself is called for. */
  boolean hasFailed(Goal goal) {
    return !isFinished(goal)
        && runs.size()
            > MOST_OVERRUN * promisedRunsPerDraw * Math.min(goal.ess(), ess() + FIRST_ROUND);
  }

  /** Returns the runs that worked and still have their outputs. */
  List<Point> points() {
    return runs.stream()
        .map(Run::real)
        .filter(point -> point.isUsable() && point.predicted().length > 0)
        .toList();
  }

  @Override
  public double ess() {
    return planner.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return runs.isEmpty()
        ? OptionalDouble.of(promisedRunsPerDraw * goal.ess())
        : planner.runsLeft(goal);
  }

  /** The evidence is the emulator's, corrected by the runs; that has less noise than their mean. */
  private Sample.WeightHealth health() {
    double[] emulated =
        runs.stream()
            .mapToDouble(
                run -> run.emulated.logWeight(1) + run.emulated.logProposal() - run.logChance)
            .toArray();
    double variance =
        Vectors.squaredDistance(weights, Vectors.normalizedWeights(emulated))
            + offeredSquares / Math.pow(offeredWeights.getSum(), 2);
    double logEvidence =
        posterior.draws().logEvidence()
            + Math.log(offeredWeights.getAverage())
            + Vectors.logSumExp(logWeights())
            - Vectors.logSumExp(emulated)
            + target.logLikelihoodNormalizer();
    return Resampled.health(
        weights,
        Evidence.isSettled(ess(), variance)
            ? OptionalDouble.of(logEvidence)
            : OptionalDouble.empty());
  }

  @Override
  public Sample sample() {
    List<Proposals.Row> proposals =
        runs.stream()
            .map(
                run ->
                    new Proposals.Row(
                        EntryFigures.listed(run.real.parameters()), run.logWeight(), true, 0))
            .toList();
    double failedShare =
        runs.stream().mapToInt(run -> run.real.hasFailed() ? 1 : 0).average().orElse(0);
    Sample.Body body =
        resampled.body(
            proposals, keeper, health(), Math.max(failedShare, posterior.draws().failingShare()));
    double[] masses = new double[posterior.emulator().regions().size()];
    IntStream.range(0, weights.length)
        .forEach(i -> masses[runs.get(i).emulated.region()] += weights[i]);
    return new Sample(
            method,
            Map.of(
                "emulator_runs",
                (double) posterior.emulator().runCount(),
                "solves",
                (double) search.arrivals()),
            body,
            search.findings(latestGoal, EmulatedAnswer.modes(posterior.emulator(), masses)))
        .chosenBecause(
            "Each draw is a run of the model, which the emulator only chose."
                + EmulatedAnswer.effort(search));
  }
}
