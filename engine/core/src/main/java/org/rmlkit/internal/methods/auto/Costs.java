package org.rmlkit.internal.methods.auto;

import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.checked.CheckedMethod;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianMethod;
import org.rmlkit.internal.methods.population.PopulationMethod;
import org.rmlkit.internal.methods.weighted.WeightedMethod;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.target.Target;

/**
 * The methods' own forecasts, in model runs, at the cost of a solve that the search has measured.
 */
record Costs(Target target, Explorer explorer, Goal goal) {
  /** Above 40 dimensions a mixture cannot adapt much, so a short look is enough. */
  private static final double PILOT_DRAWS_IF_MANY_DIMENSIONS = 100;

  /** A pilot leaves most of a small budget to the method that follows. */
  private static final double LARGEST_PILOT_SHARE = 0.125;

  boolean hasFewDimensions() {
    return workload().hasFewDimensions();
  }

  double budgetLeft() {
    return (double) (goal.maxRuns() - target.modelRuns());
  }

  double checked() {
    return new CheckedMethod().cost(workload(), goal).toReach(goal.scale());
  }

  /** Returns the cost of the Hamiltonian method up to an effective sample size. */
  double hamiltonian(double ess) {
    return new HamiltonianMethod().cost(workload(), goal).toReach(ess);
  }

  /** Returns the cost of a tempered population up to an effective sample size. */
  double population(double ess) {
    return new PopulationMethod().cost(workload(), goal).toReach(ess);
  }

  /** Returns the cost of one solve of weighted RML. */
  double weightedSolve() {
    return new WeightedMethod().cost(workload(), goal).perProposal();
  }

  /** Returns the draws after which a mixture has had its chance to adapt. */
  double mixturePilot() {
    double full =
        hasFewDimensions()
            ? Surrogate.runsToLearn(target.dimension())
            : PILOT_DRAWS_IF_MANY_DIMENSIONS;
    return Math.min(full, LARGEST_PILOT_SHARE * (double) goal.maxRuns());
  }

  private Workload workload() {
    return new Workload(target.dimension(), target.derivatives(), explorer.callsPerSolve());
  }
}
