package org.rmlkit.internal.search;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * What it takes to sample a factor's unlisted modes by drawing from the prior.
 *
 * @param unseenMass u, the share of the posterior in those modes
 * @param priorEfficiency e, the effective draws that one draw from the prior is worth
 */
public record Coverage(double unseenMass, double priorEfficiency) {
  /** The modes found keep a tenth of the draws, so that they are never lost. */
  private static final double LARGEST_PRIOR_SHARE = 0.9;

  /**
   * Doubling the solves squares the unseen share of equal modes, but leaves more of unequal ones.
   */
  private static final double LEAST_KEPT_BY_DOUBLING = 0.4;

  /** Stands for 0, and keeps the costs finite. */
  private static final double LEAST_EFFICIENCY = 1e-100;

  /** Returns the share of the draws to take from the prior for the fewest runs. */
  public double priorShare() {
    return Math.min(LARGEST_PRIOR_SHARE, unseenEffort() / (seenEffort() + unseenEffort()));
  }

  /** Returns the runs for each effective draw at that share: (√(1 − u) + √(u/e))². */
  public double runsPerEffectiveDraw() {
    return Math.pow(seenEffort() + unseenEffort(), 2);
  }

  /**
   * Returns the unseen mass of all factors, each times the chance that no draw from the prior falls
   * in it.
   *
   * @param priorDraws how many such draws there are, by factor
   */
  public static double missed(List<Coverage> factors, IntToDoubleFunction priorDraws) {
    double kept = 1;
    for (int f = 0; f < factors.size(); f++) {
      Coverage factor = factors.get(f);
      double expectedHits =
          priorDraws.applyAsDouble(f) * factor.priorEfficiency * factor.unseenMass;
      kept *= 1 - factor.unseenMass * Math.exp(-expectedHits);
    }
    return 1 - kept;
  }

  /** Returns what twice as many solves would leave, going by how coverage usually grows. */
  Coverage afterTwiceTheSolves() {
    return new Coverage(unseenMass * Math.max(unseenMass, LEAST_KEPT_BY_DOUBLING), priorEfficiency);
  }

  private double seenEffort() {
    return Math.sqrt(1 - unseenMass);
  }

  private double unseenEffort() {
    return Math.sqrt(unseenMass / Math.max(LEAST_EFFICIENCY, priorEfficiency));
  }
}
