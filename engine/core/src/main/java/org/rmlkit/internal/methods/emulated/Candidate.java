package org.rmlkit.internal.methods.emulated;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Point;

/** An emulated posterior that may become the answer, and the test of it. */
final class Candidate {
  /** The share of the allowed squared error that is the emulator's; the rest is its draws'. */
  private static final double EMULATOR_SHARE = 0.75;

  /** Draws aim this much higher than needed, as rows and single parameters are worth a bit less. */
  private static final double MARGIN = 1.25;

  /** A parameter with the heavy weights in its tail needs more, but seldom twice as much. */
  private static final double LARGEST_MARGIN = 3;

  /** Draws worth this many show all but a percent or so of an emulated posterior. */
  private static final double TELLING_DRAWS = 2000;

  /** An emulator that is worth less than this will be replaced, and needs only rough draws. */
  private static final double ROUGH_WORTH = 30;

  /** ... which spread the runs that it learns from as well as better ones would. */
  private static final double ROUGH_DRAWS = 200;

  /** Up to here, telling draws take a second or two, and so are always made. */
  private static final int LARGEST_QUICK_DIMENSION = 15;

  /** If the emulated evidence moves by more after a test, the test missed part of the posterior. */
  private static final double LARGEST_DRIFT = 0.06;

  /** A run in the bulk whose log density the emulator misses by this much refutes it. */
  private static final double REFUTING_ERROR = 1;

  /** A smaller goal is taken as this one: a test that lax would pass a rough model as smooth. */
  private static final double SMALLEST_GOAL = 200;

  private final EmulatedPosterior posterior;
  private FreshRunTest test;
  private double testedLogEvidence;
  private double margin = MARGIN;
  private boolean refuted;

  Candidate(EmulatedPosterior posterior, FreshRunTest test) {
    this.posterior = posterior;
    this.test = test;
  }

  EmulatedPosterior posterior() {
    return posterior;
  }

  FreshRunTest test() {
    return test;
  }

  private static double wantedEss(Goal goal) {
    return Math.max(SMALLEST_GOAL, goal.countsProposals() ? (double) goal.samples() : goal.ess());
  }

  /** Returns the most that draws count for: the checks for gaps among them were no stricter. */
  static double mostCredited(Goal goal) {
    return LARGEST_MARGIN * Math.max(TELLING_DRAWS / 2, wantedEss(goal));
  }

  /** Returns what the emulator must be worth, for it and its draws together to meet the goal. */
  static double wantedWorth(Goal goal) {
    return wantedEss(goal) / EMULATOR_SHARE;
  }

  /** Returns what the draws of an accurate emulator must be worth. */
  private double wantedDraws(Goal goal) {
    return Math.max(TELLING_DRAWS, margin * neededDraws(goal));
  }

  private double neededDraws(Goal goal) {
    return 1 / (1 / wantedEss(goal) - 1 / test.worth());
  }

  /**
   * Returns draws at which to run the model.
   *
   * @param earlierWorth what the last emulator was probably worth; 0 if this is the first
   */
  List<EmulatedDraws.TestDraw> testDraws(int count, double earlierWorth) {
    boolean isRough =
        test.pairs().isEmpty()
            && earlierWorth < ROUGH_WORTH
            && posterior.dimension() > LARGEST_QUICK_DIMENSION;
    posterior.refine(isRough ? ROUGH_DRAWS : TELLING_DRAWS);
    if (test.pairs().isEmpty()) {
      testedLogEvidence = posterior.draws().logEvidence();
    }
    return posterior.testDraws(count);
  }

  /**
   * Takes a round's other runs. They are no fair test, but can refute the emulator, and show where
   * its posterior has mass.
   *
   * @param bulk the highest objective in the posterior's bulk
   */
  void notice(List<Point> runs, double bulk) {
    for (Point run : runs) {
      double emulated = posterior.emulator().at(run.position()).objective();
      refuted |=
          run.isUsable()
              && Math.min(emulated, run.objective()) < bulk
              && Math.abs(emulated - run.objective()) > REFUTING_ERROR;
    }
    posterior.addLandmarks(runs.stream().filter(run -> run.objective() < bulk).toList());
  }

  /** Marks the emulator as out of date. */
  void refute() {
    refuted = true;
  }

  /**
   * Makes the answer's draws if the emulator is accurate; new ground among them voids the test.
   *
   * @param allModesKnown whether a great effort could not be wasted by a further mode
   */
  void drawForAnswer(Goal goal, boolean allModesKnown) {
    if (isAccurate(goal) && !refuted) {
      posterior.refine(wantedDraws(goal));
      if (allModesKnown && !isSampled(goal)) {
        posterior.persist();
        posterior.refine(wantedDraws(goal));
      }
      while (isSampled(goal)
          && margin < LARGEST_MARGIN
          && posterior.leastEssOfAnEntry() < neededDraws(goal)) {
        margin *= MARGIN;
        posterior.refine(wantedDraws(goal));
      }
      if (Math.abs(posterior.draws().logEvidence() - testedLogEvidence) > LARGEST_DRIFT) {
        test = new FreshRunTest(posterior.emulator());
      }
    }
  }

  void drawForSketch() {
    posterior.refine(TELLING_DRAWS);
  }

  double ess() {
    return 1 / (1 / test.worth() + 1 / posterior.draws().ess());
  }

  /** Tells whether it may still become the answer, given the modes that are known now. */
  boolean stands(List<Minima.Basin> modes) {
    return !refuted && covers(modes);
  }

  /** Tells whether the emulator has a patch for each of these modes. */
  boolean covers(List<Minima.Basin> modes) {
    Set<Integer> covered =
        posterior.emulator().regions().stream()
            .map(Emulator.Region::id)
            .collect(Collectors.toSet());
    return modes.stream().allMatch(mode -> covered.contains(mode.id()));
  }

  boolean isAccurate(Goal goal) {
    return test.worth() >= wantedWorth(goal);
  }

  private boolean isSampled(Goal goal) {
    double[] weights = posterior.draws().weights();
    return posterior.isCovered()
        && Weights.ess(weights) >= wantedDraws(goal)
        && !Resampled.health(weights, OptionalDouble.empty()).isHeavyTailed(wantedEss(goal));
  }

  boolean passes(Goal goal) {
    return isAccurate(goal) && isSampled(goal);
  }

  /** Tells whether it could choose the draws of a {@link GuidedSampler}. */
  boolean mayGuide(Goal goal) {
    return test.pairs().size() >= FreshRunTest.FEWEST_RUNS
        && test.spread() < GuidedSampler.LARGEST_SPREAD
        && (!posterior.isPersistent() || isWithinReach(goal));
  }

  /** Fits its mixture as well as guiding needs, and tells whether that succeeded. */
  boolean prepareToGuide(Goal goal) {
    posterior.refine(TELLING_DRAWS);
    if (!isWithinReach(goal)) {
      posterior.persist();
      posterior.refine(TELLING_DRAWS);
    }
    return isWithinReach(goal);
  }

  /** What real draws would hardly reach must shift a probability by less than their own error. */
  private boolean isWithinReach(Goal goal) {
    return !posterior.isDefeated() && posterior.shareOutOfReach() < 1 / Math.sqrt(wantedEss(goal));
  }

  /** Tells whether the emulator is good enough, but its posterior could not be sampled well. */
  boolean defeatsSampling(Goal goal) {
    return isAccurate(goal) && posterior.isPersistent() && !isSampled(goal);
  }

  /** Tells whether more tests of this emulator should pass it sooner than a new fit would. */
  boolean isPromising(Goal goal) {
    return test.pairs().isEmpty()
        || (test.likelyWorth() >= wantedWorth(goal)
            && test.pairs().size() < posterior.emulator().runCount()
            && !defeatsSampling(goal));
  }
}
