package org.rmlkit.internal.methods.auto;

import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianMethod;
import org.rmlkit.internal.methods.mixture.MixtureMethod;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Derivatives;

/** What {@code auto} can afford, by the methods' own forecasts of their model runs. */
record Routes(Workload workload, int residualCount, Goal goal) {
  /** Chains that reach this effective sample size are better than any approximate answer. */
  static final double USEFUL_ESS = 100;

  /** The exact methods hold several Jacobians, and one of this many numbers takes 400 MB. */
  private static final double LARGEST_JACOBIAN = 5e7;

  /** Tells whether the ensemble comes first whatever the budget: a slope would cost a run each. */
  boolean wantsEarlyAnswer() {
    return !workload.hasFewDimensions() && !workload.derivatives().areSupplied();
  }

  boolean fitsInMemory() {
    return !wantsEarlyAnswer() || (double) workload.dimension() * residualCount <= LARGEST_JACOBIAN;
  }

  /**
   * Returns the runs below which an exact method is not worth starting.
   *
   * @param nearlyLinear whether the model is known to be so, and a mixture therefore to serve
   */
  double leastExactRuns(boolean nearlyLinear) {
    double useful = Math.min(USEFUL_ESS, wanted());
    Cost mixture = inRuns(new MixtureMethod().cost(workload, goal));
    if (workload.hasFewDimensions()) {
      return mixture.search() + mixture.toReach(useful);
    }
    Cost chains = inRuns(new HamiltonianMethod().cost(workload, goal));
    double byChains = chains.search() + chains.toReach(useful);
    // With derivatives a mixture is cheap to try, and weighted-rml is there if it fails.
    return nearlyLinear || !wantsEarlyAnswer() ? Math.min(mixture.total(goal), byChains) : byChains;
  }

  /** Returns the likeliest cost of an exact answer. */
  Cost exact(boolean nearlyLinear) {
    return workload.hasFewDimensions() || nearlyLinear
        ? new MixtureMethod().cost(workload, goal)
        : new HamiltonianMethod().cost(workload, goal);
  }

  /** Leaves the calls for the model's own derivatives out of a search, as the budget does. */
  Cost inRuns(Cost cost) {
    Derivatives derivatives = workload.derivatives();
    double share = derivatives.areSupplied() ? 1.0 / (1 + derivatives.callsPerJacobian()) : 1;
    return new Cost(
        share * cost.search(), cost.warmUp(), cost.perProposal(), cost.perEffectiveDraw());
  }

  double wanted() {
    return goal.countsProposals() ? (double) goal.samples() : goal.ess();
  }
}
