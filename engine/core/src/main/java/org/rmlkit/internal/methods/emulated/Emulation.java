package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.PrintedDigits;
import org.rmlkit.internal.target.Target;

/**
 * The rounds of emulated RML. In each, the search takes a step and the latest emulator is tested on
 * fresh runs, all in one batch. An emulator that fails learns from them; one that passes is kept.
 */
final class Emulation {
  static final String TOO_SLOW = "the emulator's error fell too slowly as runs were added";

  /** The error often falls in steps, so a forecast of the runs left may be this much too high. */
  private static final double FORECAST_SLACK = 2;

  /**
   * The last runs of a budget test the emulator that there is, if they add less than this to it.
   */
  private static final double SMALLEST_ADDITION = 0.2;

  /** Fewer runs spread over the prior show too little of it, even in one dimension. */
  private static final int FEWEST_PROBES = 12;

  /** No stage but the tests takes more than this share of what is left of a budget at once. */
  private static final double BUDGET_SHARE = 0.25;

  /** Solves that go side by side learn less from each other, so a round has about this many. */
  private static final int STEPS_PER_ROUND = 16;

  /** A round tests with this share of the tests so far, so that rounds stay few as runs grow. */
  private static final double GROWTH = 0.25;

  /** The last runs of a budget are not split into rounds smaller than this. */
  private static final int SMALLEST_ROUND = 4;

  /** Of the runs that come back, so many are solved from; all are learnt from. */
  private static final int MOST_RECOVERED_STARTS = 40;

  private final Target target;
  private final long seed;
  private final PaidRuns paid;
  private final RandomStarts randomStarts;
  private final CheapSearch search;
  private final RunsForecast forecast;
  private @Nullable Candidate candidate;

  private int rounds;
  private int idleRounds;

  /** The emulators in a row whose posteriors could not be sampled. */
  private int defeats;

  /** Starts from these runs of the study, and from those of earlier studies. */
  Emulation(Target target, long seed, List<Point> known) {
    this.target = target;
    this.seed = seed;
    paid = PaidRuns.ofEarlierStudies(target);
    known.forEach(paid::add);
    randomStarts = new RandomStarts(target.dimension(), seed);
    search = new CheapSearch(target, paid, randomStarts);
    forecast = new RunsForecast(paid.inputCount(), paid.usable().size());
  }

  CheapSearch search() {
    return search;
  }

  /** Returns the runs so far that worked, the best first. */
  List<Point> runs() {
    return paid.best();
  }

  void advance(Goal goal) {
    long before = target.modelRuns();
    long left = Math.max(1, goal.maxRuns() - before);
    if (rounds++ > 0 || !probe(left)) {
      searchAndTest(goal, left);
    }
    if (forecast.hasTrend() && !isAccurate(goal)) {
      // An emulator that is this slow to converge may be chasing noise, which the user should know.
      target.checkRepetition(paid.best().get(0));
    }
    idleRounds = target.modelRuns() == before ? idleRounds + 1 : 0;
  }

  /** Spreads runs over the prior, unless there are enough already; tells whether it made any. */
  private boolean probe(long left) {
    int inputs = paid.inputCount();
    double affordable = Math.max(inputs + 2, BUDGET_SHARE * left);
    int count =
        (int) Math.min(Math.max(FEWEST_PROBES, 2 * inputs + 4), affordable)
            + 1
            - paid.usable().size();
    List<Point> probes =
        run(Phase.EXPLORING, IntStream.range(0, count).mapToObj(randomStarts::at).toList());
    IntStream.range(0, probes.size())
        .filter(RandomStarts::isPriorDraw)
        .mapToObj(probes::get)
        .forEach(target.priorRuns()::add);
    return count > 0;
  }

  private void searchAndTest(Goal goal, long left) {
    if (candidate != null) {
      // The goal may have been raised.
      candidate.drawForAnswer(goal, isCurrent(candidate) && search.isComplete(goal));
    }
    // A budget that will not see the search through goes to one solve, until that has arrived.
    boolean single =
        search.minima().basins().isEmpty()
            && (double) goal.maxRuns() < RunsForecast.usualSearch(paid.inputCount());
    int wanted = single ? 1 : Math.max(STEPS_PER_ROUND, 4 * paid.inputCount());
    List<double[]> steps =
        search.plan(goal, (int) Math.max(1, Math.min(wanted, BUDGET_SHARE * left)));
    // Near the end of a budget, draws around the best run do more good than a solve's last steps.
    boolean located =
        !search.minima().basins().isEmpty() || target.modelRuns() / 3 > left || steps.isEmpty();
    List<EmulatedDraws.TestDraw> tests =
        located && !isAccurate(goal) ? planTests(goal, left) : List.of();
    List<double[]> positions =
        new ArrayList<>(tests.stream().map(test -> test.emulated().position()).toList());
    positions.addAll(steps);
    if (candidate != null && !tests.isEmpty() && candidate.test().pairs().isEmpty()) {
      positions.addAll(candidate.posterior().edges());
    }
    List<Point> runs = run(tests.isEmpty() ? Phase.EXPLORING : Phase.DRAWING, positions);
    int tested = Math.min(tests.size(), runs.size());
    search.receive(runs.subList(tested, runs.size()));
    if (candidate != null) {
      for (int i = 0; i < tested; i++) {
        candidate.test().add(tests.get(i), runs.get(i));
      }
      if (tested > 0) {
        forecast.note(tested, candidate.test().likelyWorth());
        defeats =
            candidate.posterior().isDefeated() && !candidate.isAccurate(goal) ? defeats + 1 : 0;
      }
      candidate.notice(
          runs.subList(tested, runs.size()),
          paid.bestObjective() + Minima.bulkHeight(target.dimension()));
      candidate.posterior().addLandmarks(search.newLandings());
      candidate.drawForAnswer(goal, isCurrent(candidate) && search.isComplete(goal));
    }
  }

  private List<Point> run(Phase phase, List<double[]> positions) {
    if (positions.isEmpty()) {
      return List.of();
    }
    List<Point> runs = target.evaluateAll(phase, positions);
    runs.forEach(paid::add);
    return runs;
  }

  private List<EmulatedDraws.TestDraw> planTests(Goal goal, long left) {
    double earlierWorth = candidate == null ? 0 : candidate.test().likelyWorth();
    if (candidate == null
        || !isCurrent(candidate)
        || !(candidate.isPromising(goal)
            || left < SMALLEST_ADDITION * candidate.posterior().emulator().runCount())) {
      if (candidate != null && !candidate.covers(search.minima().emulated())) {
        forecast.restart();
      }
      EmulatedPosterior posterior = refitted();
      candidate = new Candidate(posterior, new FreshRunTest(posterior.emulator()));
    }
    double count = Math.max(FreshRunTest.usualRuns(paid.inputCount()), GROWTH * forecast.tests());
    // Two rounds of half the runs teach more than one of all.
    return candidate.testDraws(
        (int) Math.min((long) count, Math.max(Math.min(left, SMALLEST_ROUND), left / 2)),
        earlierWorth);
  }

  /** Returns the posterior of an emulator through all the runs so far. This changes no round. */
  private EmulatedPosterior refitted() {
    return EmulatedPosterior.of(
        paid,
        search.minima().emulated(),
        Optional.ofNullable(candidate).map(Candidate::posterior),
        search.landings(),
        RandomStream.of(seed, "emulated draws", rounds));
  }

  private boolean isCurrent(Candidate tested) {
    return tested.stands(search.minima().emulated());
  }

  /** Takes runs that were incomplete when they were asked for, and now have values. */
  void recover(List<Point> points) {
    points.forEach(paid::recover);
    points.stream()
        .filter(Point::isUsable)
        .limit(MOST_RECOVERED_STARTS)
        .forEach(point -> search.investigate(CheapSolve.Start.lead(point.position())));
    if (candidate != null) {
      candidate.refute();
    }
    idleRounds = 0;
    forecast.restart();
  }

  private boolean isAccurate(Goal goal) {
    return candidate != null && isCurrent(candidate) && candidate.isAccurate(goal);
  }

  /** Tells whether fresh runs have shown the emulator to be good enough. */
  boolean passes(Goal goal) {
    return candidate != null && isCurrent(candidate) && candidate.passes(goal);
  }

  boolean isFinished(Goal goal) {
    return passes(goal) && search.isComplete(goal);
  }

  /** Tells whether rounds go by without a run, and so will change nothing. */
  boolean isStuck() {
    return idleRounds > 2;
  }

  /** Returns why it will not reach the goal for less than another method would cost, if so. */
  Optional<String> obstacle(Goal goal, double otherCost) {
    if (search.isHopeless(goal)) {
      return Optional.of("the search met too many minima, or a model too rough for cheap solves");
    }
    if (isStuck()
        || defeats > 1
        || (candidate != null && isCurrent(candidate) && candidate.defeatsSampling(goal))) {
      return Optional.of("the emulated posterior has a shape that is hard to sample");
    }
    return isTooSlow(goal, otherCost) ? Optional.of(TOO_SLOW) : Optional.empty();
  }

  private boolean isTooSlow(Goal goal, double otherCost) {
    return !isAccurate(goal)
        && forecast.hasTrend()
        && forecast.testsToReach(Candidate.wantedWorth(goal)) > otherCost;
  }

  /**
   * Returns the latest emulator, if real draws of its choosing are the cheapest way to the goal
   * once the search is complete.
   */
  Optional<Candidate> guide(Goal goal, double otherCost) {
    return Optional.ofNullable(candidate)
        .filter(
            latest ->
                !goal.countsProposals()
                    && isCurrent(latest)
                    && latest.mayGuide(goal)
                    && !search.isHopeless(goal)
                    && !paid.hasIncomplete()
                    && !isStuck()
                    && isTooSlow(
                        goal,
                        Math.min(
                            otherCost,
                            FORECAST_SLACK * GuidedSampler.runsPerDraw(latest) * goal.ess())));
  }

  /** Tells whether the rounding of the printed outputs alone would fail the test. */
  boolean isLimitedByDigits(Goal goal) {
    List<double[]> outputs =
        paid.usable().stream().limit(FEWEST_PROBES).map(Point::predicted).toList();
    double[] rounding = PrintedDigits.of(outputs).roundingErrors(runs().get(0).predicted());
    double noise = Vectors.norm(target.likelihood().typicalSlopes().ofChange(rounding));
    return FreshRunTest.usualWorthAt(noise) < Candidate.wantedWorth(goal);
  }

  /** Returns what the latest emulator and its draws have been shown to be worth. */
  double ess() {
    return candidate == null ? 0 : candidate.ess();
  }

  /** Returns the latest test's limit on the error of any probability. */
  double largestProbabilityError() {
    return candidate == null ? 1 : candidate.test().largestProbabilityError();
  }

  /** Estimates the runs that a trusted answer still needs. */
  double runsLeft(Goal goal) {
    double tests = passes(goal) ? 0 : forecast.testsToReach(Candidate.wantedWorth(goal));
    return tests
        + forecast.searchLeft(search.arrivals(), search.neededArrivals(goal), target.modelRuns());
  }

  /**
   * Returns the best answer so far: the emulator that passed, or else one through all the runs,
   * which is credited with no more than the last test showed.
   */
  Candidate best(Goal goal) {
    if (candidate != null && passes(goal)) {
      return candidate;
    }
    EmulatedPosterior posterior = refitted();
    Candidate latest =
        new Candidate(
            posterior,
            candidate == null ? new FreshRunTest(posterior.emulator()) : candidate.test());
    latest.drawForSketch();
    return latest;
  }
}
