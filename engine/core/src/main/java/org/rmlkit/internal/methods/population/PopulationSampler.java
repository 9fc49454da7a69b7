package org.rmlkit.internal.methods.population;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.ModeDensity;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Cools one population after another, each of the size that the earlier ones show to be needed. */
public final class PopulationSampler implements Sampler {
  /** Has a founder in every region of 0.3% of the prior, and its moves search much further. */
  private static final int FIRST_SIZE = 1000;

  /** Half of them must fit a Gaussian well enough to steer by. */
  private static final int FIRST_SIZE_PER_DIMENSION = 20;

  /** Fewer could not steer each other even in a plane. */
  private static final int SMALLEST_SIZE = 16;

  /** 64 MB for each copy of the members' coordinates. */
  private static final long MOST_NUMBERS = 8_000_000;

  /**
   * A forecast from few families is rough, and a population that falls just short wastes a round.
   */
  private static final double MARGIN = 1.25;

  /** With fewer effective families, a population says little even of the size that is needed. */
  private static final double FEWEST_FAMILIES = 30;

  /** ... so the next is at most this much larger. */
  private static final double LARGEST_GROWTH = 8;

  /** With so many, the log evidence has a standard error of at most 0.045, as the mixture's has. */
  private static final double FAMILIES_FOR_EVIDENCE = 500;

  /** The log evidence is waited for if it takes no more than about four times the usual runs. */
  private static final double EVIDENCE_RUNS_PER_DRAW = 1500;

  /**
   * Without a budget: thirty times the usual cost, or under a minute for a formula at an ess of
   * 200.
   */
  private static final double MOST_RUNS_PER_DRAW = 12_000;

  /** A smaller goal needs as large a first population, and so has the patience of this one. */
  private static final int SMALLEST_PATIENT_SCALE = 200;

  /** The best misfit drifts by a few between stages; a fall of this much is a region just found. */
  private static final double DISCOVERY = 10;

  private final Target target;
  private final long seed;
  private final ModeDensity modes;
  private final OutputKeeper keeper;
  private final List<Population> cooled = new ArrayList<>();
  private @Nullable Population cooling;
  private @Nullable Census census;
  private int populations;
  private long runs;
  private boolean extinct;

  /**
   * Makes the sampler.
   *
   * @param modes those that an earlier search found
   */
  public PopulationSampler(Target target, long seed, ModeDensity modes) {
    this.target = target;
    this.seed = seed;
    this.modes = modes;
    keeper = new OutputKeeper(target);
  }

  @Override
  public void advance(Goal goal) {
    if (cooling == null) {
      long populationSeed = RandomStream.derive(seed, "population".hashCode() + populations++);
      cooling = new Population(target, populationSeed, nextSize(goal), modes, keeper);
    }
    long before = target.modelRuns();
    cooling.advance();
    runs += target.modelRuns() - before;
    extinct = cooling.isExtinct();
    if (cooling.isComplete()) {
      if (!isSound()) {
        cooled.clear();
      }
      cooled.add(cooling);
      census = Census.of(cooled, target.prior(), seed);
      cooling = null;
    }
  }

  /** Tells whether the populations so far are good enough to count in a larger sample. */
  private boolean isSound() {
    return census != null
        && census.families().effectiveCount() >= FEWEST_FAMILIES
        && !isUnsettled();
  }

  /** A region found in the last stage has had no stage in which to gain its due weight. */
  private boolean isUnsettled() {
    double largest = DISCOVERY + Math.sqrt(target.dimension());
    return cooled.stream().anyMatch(population -> population.lastDiscovery() > largest);
  }

  private int nextSize(Goal goal) {
    double affordable = runsAllowed(goal) / runsPerFounder() / MARGIN;
    double size = Math.min(Math.min(wantedSize(goal), affordable), largestSize());
    return (int) Math.max(goal.countsProposals() ? 2 : SMALLEST_SIZE, size);
  }

  private double wantedSize(Goal goal) {
    double first = Math.max(FIRST_SIZE, FIRST_SIZE_PER_DIMENSION * target.dimension());
    if (goal.countsProposals()) {
      return (double) (goal.samples() - (census == null ? 0 : census.founders()));
    }
    if (census == null) {
      return first;
    }
    double shortfall =
        Math.max(
            goal.ess() / census.ess(),
            Math.max(
                FEWEST_FAMILIES / census.families().effectiveCount(),
                isEvidenceOwed(census, goal) ? evidenceShortfall(census) : 0));
    return isSound()
        ? Math.max(
            Math.max(first, census.founders() / 2.0), (MARGIN * shortfall - 1) * census.founders())
        : census.founders() * Math.min(LARGEST_GROWTH, Math.max(2, MARGIN * shortfall));
  }

  private double largestSize() {
    return (double) MOST_NUMBERS / (target.dimension() + target.prior().entryCount());
  }

  private double runsPerFounder() {
    return cooled.isEmpty()
        ? PopulationMethod.runsPerFounder(target.dimension())
        : (double) cooled.get(0).runs() / cooled.get(0).size();
  }

  private double runsAllowed(Goal goal) {
    return goal.maxRuns() == Goal.UNLIMITED
        ? MOST_RUNS_PER_DRAW * Math.max(SMALLEST_PATIENT_SCALE, goal.scale()) - (double) runs
        : (double) (goal.maxRuns() - target.modelRuns());
  }

  private boolean isEvidenceOwed(Census done, Goal goal) {
    return logEvidence().isEmpty()
        && evidenceShortfall(done) * done.founders() * runsPerFounder()
            < EVIDENCE_RUNS_PER_DRAW * goal.ess();
  }

  private static double evidenceShortfall(Census done) {
    return FAMILIES_FOR_EVIDENCE / done.families().effectiveCount();
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (extinct || census == null || cooling != null) {
      return extinct;
    }
    if (goal.countsProposals()) {
      return census.founders() >= goal.samples();
    }
    return hasReached(census, goal) || isHopeless(census, goal);
  }

  private boolean hasReached(Census done, Goal goal) {
    return isSound()
        && done.ess() >= goal.ess()
        && !isEvidenceOwed(done, goal)
        && !health(done).isHeavyTailed(goal.ess());
  }

  /** Without a budget, it stops unless what patience allows would at least double the sample. */
  private boolean isHopeless(Census done, Goal goal) {
    double affordable = runsAllowed(goal) / runsPerFounder() / MARGIN;
    return goal.maxRuns() == Goal.UNLIMITED
        && affordable < Math.min(wantedSize(goal), done.founders());
  }

  private OptionalDouble logEvidence() {
    return census == null
            || !isSound()
            || census.families().effectiveCount() < FAMILIES_FOR_EVIDENCE
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            Vectors.logSumExp(census.logWeights()) + target.logLikelihoodNormalizer());
  }

  private Sample.WeightHealth health(Census done) {
    return Resampled.health(done.families().shares(), logEvidence());
  }

  @Override
  public double ess() {
    return census == null ? 0 : census.ess();
  }

  /** The first population's stages cannot be foreseen, nor what a poor one is short of. */
  @Override
  public OptionalDouble runsLeft(Goal goal) {
    if (!isSound()) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        cooling == null
            ? isFinished(goal) ? 0 : wantedSize(goal) * runsPerFounder()
            : Math.max(
                cooling.size(), cooling.size() * runsPerFounder() - (double) cooling.runs()));
  }

  @Override
  public Sample sample() {
    if (census == null) {
      return unfinished();
    }
    Census done = census;
    List<Proposals.Row> proposals =
        IntStream.range(0, done.founders())
            .mapToObj(
                i ->
                    new Proposals.Row(
                        EntryFigures.listed(done.points().get(i).parameters()),
                        done.logWeights()[i],
                        true,
                        0))
            .toList();
    Population last = cooled.get(cooled.size() - 1);
    Sample.Body body =
        new Sample.Body(
            done.draws(),
            new Proposals(proposals, false),
            keeper.at(done.draws()),
            done.essByEntry(),
            Optional.empty(),
            Optional.of(health(done)),
            last.failedShare(),
            false);
    Map<String, Double> tuning =
        Map.of("founders", (double) done.founders(), "stages", (double) last.stages());
    return new Sample(new PopulationMethod(), tuning, body, findings(done.points()))
        .with(isSound() ? Remarks.NONE : Remarks.doubt(UNSOUND));
  }

  private static final String UNSOUND =
      "Very few of the draws from the priors found their way to the posterior, so parts of it may"
          + " have been missed. Narrow the priors if you know more than they say, or set"
          + " sampler.max_runs to several times the runs made, to allow a larger population.";

  /** A population that is still warm is too wide, but it is the best that there is. */
  private Sample unfinished() {
    List<Point> points =
        cooling == null
            ? List.of()
            : cooling.members().stream().map(Member::point).filter(Point::isUsable).toList();
    Draws draws =
        new Draws(points.stream().map(Point::parameters).toArray(double[][]::new), 1, true)
            .approximatedBy("a population on its way from the prior to the posterior");
    Sample.Body body =
        points.isEmpty()
            ? Sample.Body.empty(target.prior().entryCount())
            : Sample.Body.unproposed(draws, EntryFigures.alike(target.prior(), 1));
    return new Sample(new PopulationMethod(), Map.of(), body, findings(points));
  }

  private static SearchFindings findings(List<Point> points) {
    return SearchFindings.unlisted(points.size(), 0).treacherousIf(true);
  }
}
