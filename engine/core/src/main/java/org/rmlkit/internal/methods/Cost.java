package org.rmlkit.internal.methods;

import org.rmlkit.internal.runs.Goal;

/**
 * A rough forecast of a method's model calls, on an ordinary posterior.
 *
 * @param search for finding the modes, which a method that takes over from another is spared
 * @param warmUp for tuning, before the first draw that counts
 */
public record Cost(double search, double warmUp, double perProposal, double perEffectiveDraw) {
  /** Returns the calls from the end of the search up to an effective sample size. */
  public double toReach(double ess) {
    return warmUp + perEffectiveDraw * ess;
  }

  /** Returns the calls of a whole study. */
  public double total(Goal goal) {
    return search
        + (goal.countsProposals()
            ? warmUp + perProposal * (double) goal.samples()
            : toReach(goal.ess()));
  }
}
