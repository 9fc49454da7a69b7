package org.rmlkit.internal.methods.hamiltonian;

import java.util.Optional;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.Barriers;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code hamiltonian-rml}. */
public final class HamiltonianMethod implements Method {
  /** With a surrogate's force, a move is one run, and about ten make an effective draw. */
  private static final double GUIDED_RUNS_PER_DRAW = 10;

  /** With the model's gradient, a trajectory has a few steps of one run each. */
  private static final double STEERED_RUNS_PER_MOVE = 5;

  /** About four such trajectories make an effective draw. */
  private static final double STEERED_RUNS_PER_DRAW = 20;

  /** The warm-up's two dozen trajectories. */
  private static final double STEERED_WARM_UP_PER_CHAIN = 120;

  /** With no force the moves are short, and about a hundred make an effective draw. */
  private static final double BLIND_RUNS_PER_DRAW = 100;

  /** The warm-up's moves without a force. */
  private static final double BLIND_WARM_UP_PER_CHAIN = 180;

  /** The reference averages up to eight Jacobians, and the worst case counts each twice. */
  private static final double JACOBIANS_IN_WARM_UP = 4;

  @Override
  public String key() {
    return "hamiltonian-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Optional<String> caution(ProblemDefinition problem) {
    return Barriers.caution(problem.prior(), key(), /* crossesSteps= */ false);
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    double chains = HamiltonianSampler.chainCount(goal);
    Derivatives derivatives = workload.derivatives();
    if (workload.hasFewDimensions()) {
      return new Cost(
          workload.search(), Surrogate.runsToLearn(workload.dimension()), 1, GUIDED_RUNS_PER_DRAW);
    }
    return derivatives.callsPerGradient() == 1
        ? new Cost(
            workload.search(),
            STEERED_WARM_UP_PER_CHAIN * chains,
            STEERED_RUNS_PER_MOVE,
            STEERED_RUNS_PER_DRAW)
        : new Cost(
            workload.search(),
            BLIND_WARM_UP_PER_CHAIN * chains
                + JACOBIANS_IN_WARM_UP * derivatives.worstRunsPerJacobian(),
            1,
            BLIND_RUNS_PER_DRAW);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new HamiltonianSampler(
        target,
        settings.seed(),
        new Explorer(target, settings.seed(), working),
        new TrainingRuns());
  }
}
