package org.rmlkit.internal.methods;

import java.util.OptionalDouble;
import org.rmlkit.internal.runs.Goal;

/** Sizes a sampler's rounds from its progress so far, and notices when it has stalled. */
public final class RoundPlanner {
  private static final int LARGEST_ROUND = 1 << 17;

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
    if (ess >= 1.5 * essAtLastGain) {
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
    return proposals >= patience && proposals >= 8 * proposalsAtLastGain;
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
    return hasStalled() || ess >= (healthy ? 1.0 : 4.0) * goal.ess();
  }

  /** Returns the proposals of the next round. */
  public int nextRound(Goal goal) {
    if (goal.countsProposals()) {
      long grown = Math.max(firstRound, 3 * proposals);
      return (int) Math.min(Math.min(LARGEST_ROUND, grown), goal.samples() - proposals);
    }
    double wanted = ess >= goal.ess() ? proposals / 3.0 : proposalsLeft(goal) * 1.02;
    // Short chains understate what further steps will bring, so a long way is gone in parts.
    double part = wanted > proposals / 4.0 ? 0.7 * wanted : wanted;
    double bounded = Math.max(proposals / 25.0, Math.min(part, (double) proposals));
    return (int) Math.min(LARGEST_ROUND, proposals == 0 ? firstRound : Math.max(8, bounded));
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
