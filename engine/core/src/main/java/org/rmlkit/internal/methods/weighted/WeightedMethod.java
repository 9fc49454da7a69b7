package org.rmlkit.internal.methods.weighted;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.solve.QuasiNewtonSolver;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code weighted-rml}. */
public final class WeightedMethod implements Method {
  /** The usual steps of a solve by adjoints, at one run each. */
  private static final double QUASI_NEWTON_RUNS = 20;

  /** The usual steps of a tight solve by Jacobians. */
  private static final double GAUSS_NEWTON_STEPS = 10;

  /** The weights are flattened until half of the solves are effective. */
  private static final double SOLVES_PER_DRAW = 2;

  /**
   * With fewer solves than this there would be no spread to speak of, if any solve ended at all.
   */
  private static final int FEWEST_SOLVES = 10;

  private final Optional<Method> standIn;

  public WeightedMethod() {
    standIn = Optional.empty();
  }

  /** Makes the method, with another that runs in its place where the budget is too small. */
  public WeightedMethod(Method standIn) {
    this.standIn = Optional.of(standIn);
  }

  @Override
  public String key() {
    return "weighted-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.of(
        "weighted-rml corrects only part of the bias of rml. For an exact answer use method"
            + " auto, with a larger sampler.max_runs if that is set.");
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    Derivatives derivatives = workload.derivatives();
    double solve =
        QuasiNewtonSolver.isCheaper(derivatives)
            ? QUASI_NEWTON_RUNS
            : GAUSS_NEWTON_STEPS * (1 + derivatives.worstRunsPerJacobian() / 2.0);
    return new Cost(0, 0, solve, SOLVES_PER_DRAW * solve);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    Goal goal = settings.goal();
    Workload workload = Workload.beforeAnySolve(target.dimension(), target.derivatives());
    long solve = Math.round(cost(workload, goal).perProposal());
    if (standIn.isPresent()
        && goal.maxRuns()
            < Math.min(FEWEST_SOLVES, goal.countsProposals() ? goal.samples() : goal.ess())
                * solve) {
      return new StandIn(
          standIn.get().start(target, settings, working),
          "One solve of weighted-rml takes about %s model runs, so sampler.max_runs allows too few."
              .formatted(solve));
    }
    return new WeightedSampler(target, settings.seed(), working);
  }
}
