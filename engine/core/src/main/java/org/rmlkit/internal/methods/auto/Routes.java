package org.rmlkit.internal.methods.auto;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.emulated.EmulatedMethod;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianMethod;
import org.rmlkit.internal.methods.mixture.MixtureMethod;
import org.rmlkit.internal.problem.SamplerSettings.Emulate;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Derivatives;

/**
 * Which way to a trusted answer {@code auto} can afford, by the methods' own forecasts.
 *
 * @param expensive whether the model's runs are worth saving
 * @param nearlyLinear whether the model is known to be so, and a mixture therefore to serve
 */
record Routes(
    Workload workload, Goal goal, Emulate emulate, boolean expensive, boolean nearlyLinear) {
  /** An exact method that reaches this effective sample size beats any approximate answer. */
  static final double USEFUL_ESS = 100;

  /**
   * Up to this many unknowns a search makes more of any budget than an ensemble does, and it can
   * find several modes.
   */
  private static final int ALWAYS_SEARCHED = 8;

  /**
   * An emulator's forecast is for an ordinary posterior, and its runs are no draws if it does not
   * converge. So it must have this many times the forecast.
   */
  private static final double EMULATION_MARGIN = 2;

  /** Tells whether the ensemble comes first whatever the budget: a slope would cost a run each. */
  boolean wantsEarlyAnswer() {
    return !workload.hasFewDimensions() && !workload.derivatives().areSupplied();
  }

  /** Returns the method that would probably end as trusted, given the runs. */
  Method toTrusted() {
    if (emulates()) {
      return AutoMethod.EMULATED;
    }
    return workload.hasFewDimensions() || nearlyLinear
        ? new MixtureMethod()
        : new HamiltonianMethod();
  }

  Routes ifNearlyLinear() {
    return new Routes(workload, goal, emulate, expensive, true);
  }

  boolean emulates() {
    return workload.dimension() <= EmulatedMethod.LARGEST_DIMENSION
        && switch (emulate) {
          case TRUE -> true;
          case FALSE -> false;
          case AUTO ->
              expensive || inRuns(new MixtureMethod()).total(goal) > (double) goal.maxRuns();
        };
  }

  /** Returns the model runs that it would probably take. */
  double runsToTrusted() {
    return inRuns(toTrusted()).total(goal);
  }

  /** Returns that method, if these runs would bring it to a useful answer. */
  Optional<Method> within(double runsLeft) {
    return leastRuns() <= runsLeft || workload.dimension() <= ALWAYS_SEARCHED
        ? Optional.of(toTrusted())
        : Optional.empty();
  }

  private double leastRuns() {
    Cost cost = inRuns(toTrusted());
    double useful = cost.search() + cost.toReach(Math.min(USEFUL_ESS, wanted()));
    if (emulates()) {
      return EMULATION_MARGIN * useful;
    }
    // With derivatives a mixture is cheap to try, and weighted-rml is there if it fails.
    return wantsEarlyAnswer() ? useful : Math.min(useful, inRuns(new MixtureMethod()).total(goal));
  }

  /** Leaves the calls for the model's own derivatives out of a search, as the budget does. */
  private Cost inRuns(Method method) {
    Cost cost = method.cost(workload, goal);
    Derivatives derivatives = workload.derivatives();
    double share =
        derivatives.areSupplied() && !(method instanceof EmulatedMethod)
            ? 1.0 / (1 + derivatives.callsPerJacobian())
            : 1;
    return new Cost(
        share * cost.search(), cost.warmUp(), cost.perProposal(), cost.perEffectiveDraw());
  }

  double wanted() {
    return goal.countsProposals() ? (double) goal.samples() : goal.ess();
  }
}
