package org.rmlkit.internal.methods;

import java.util.OptionalDouble;
import org.rmlkit.internal.runs.Goal;

/** Sizes a sampler's rounds from its progress so far, and notices when it has stalled. */
public final class RoundPlanner {
  /** About a second of a formula, so that progress and interim answers keep coming. */
  private static final int LARGEST_ROUND = 1 << 17;

  /** More than the noise of an estimated effective sample size. */
  private static final double REAL_GAIN = 1.5;

  /** A sampler that works would have gained eightfold. */
  private static final int WORK_TO_STALL = 8;

  /** Chains that disagree after four times the draws are caught. */
  private static final double PATIENCE_IF_UNHEALTHY = 4.0;

  /** Nothing is planned from such rounds, so they can be few. */
  private static final int GROWTH_IF_COUNTING = 3;

  /** Past the goal, it takes a third more to change a diagnostic. */
  private static final double PROPOSALS_PER_EXTRA_ONE = 3.0;

  /** A last round aims a little high, as one more would cost a whole round's wait. */
  private static final double OVERSHOOT = 1.02;

  /** A forecast holds for up to a quarter more than has been seen. */
  private static final double PROPOSALS_PER_SHORT_WAY = 4.0;

  /** Short chains overstate the way by up to about a half. */
  private static final double PART_OF_LONG_WAY = 0.7;

  /** A smaller round is lost in the noise of the estimate. */
  private static final double PROPOSALS_PER_LEAST_ONE = 25.0;

  /** One step for each of the fewest chains. */
  private static final int SMALLEST_ROUND = 8;

  private final long firstRound;
  private final long patience;
  private long proposals;
  private long runs;
  private double ess;
  private long proposalsAtLastGain;
  private double essAtLastGain;

  /**
   * Makes a planner.
   *
   * @param firstRound the smallest round, in proposals
   * @param patience the proposals before which the sampler never counts as stalled
   */
  public RoundPlanner(long firstRound, long patience) {
    this.firstRound = firstRound;
    this.patience = patience;
  }

  /** Adds a round's proposals and model runs. */
  public void add(long roundProposals, long roundRuns) {
    proposals += roundProposals;
    runs += roundRuns;
  }

  /** Notes the effective sample size of all rounds so far. */
  public void measured(double effectiveSize) {
    ess = effectiveSize;
    if (ess >= REAL_GAIN * essAtLastGain) {
      essAtLastGain = Math.max(1, ess);
      proposalsAtLastGain = proposals;
    }
  }

  public double ess() {
    return ess;
  }

  public long proposals() {
    return proposals;
  }

  /** Tells whether eight times the work has not even gained half as much again. */
  public boolean hasStalled() {
    return proposals >= patience && proposals >= WORK_TO_STALL * proposalsAtLastGain;
  }

  /**
   * Tells whether to stop.
   *
   * @param healthy whether the sampler's other diagnostics pass; if not it goes on for a while
   */
  public boolean isFinished(Goal goal, boolean healthy) {
    if (goal.countsProposals()) {
      return proposals >= goal.samples();
    }
    return hasStalled() || ess >= (healthy ? 1.0 : PATIENCE_IF_UNHEALTHY) * goal.ess();
  }

  /** Returns the proposals of the next round. */
  public int nextRound(Goal goal) {
    if (goal.countsProposals()) {
      long grown = Math.max(firstRound, GROWTH_IF_COUNTING * proposals);
      return (int) Math.min(Math.min(LARGEST_ROUND, grown), goal.samples() - proposals);
    }
    double wanted =
        ess >= goal.ess() ? proposals / PROPOSALS_PER_EXTRA_ONE : proposalsLeft(goal) * OVERSHOOT;
    // Short chains understate what further steps will bring, so a long way is gone in parts.
    double part = wanted > proposals / PROPOSALS_PER_SHORT_WAY ? PART_OF_LONG_WAY * wanted : wanted;
    double bounded =
        Math.max(proposals / PROPOSALS_PER_LEAST_ONE, Math.min(part, (double) proposals));
    return (int)
        Math.min(LARGEST_ROUND, proposals == 0 ? firstRound : Math.max(SMALLEST_ROUND, bounded));
  }

  public OptionalDouble runsLeft(Goal goal) {
    return proposals == 0 || (ess == 0 && !goal.countsProposals())
        ? OptionalDouble.empty()
        : OptionalDouble.of(proposalsLeft(goal) * runs / proposals);
  }

  private double proposalsLeft(Goal goal) {
    return goal.countsProposals()
        ? (double) (goal.samples() - proposals)
        : Math.max(0, proposals * (goal.ess() / Math.max(1, ess) - 1));
  }
}
