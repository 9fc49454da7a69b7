package org.rmlkit.internal.methods.ensemble;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code ensemble-rml}. */
public final class EnsembleMethod implements Method {
  /** A member's first run and the two corrections that the aquifers take. */
  static final int USUAL_RUNS_PER_DRAW = 3;

  @Override
  public String key() {
    return "ensemble-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.of(
        "ensemble-rml is exact only for a linear model with enough runs, and it does not search for"
            + " other modes. Judge it by the figures in the report.");
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    Schedule schedule = new Schedule(workload.dimension(), goal, 0);
    double learning = (double) Schedule.LEARNING_ROUNDS * schedule.learningRound();
    // It plans its rounds to end with the budget, whatever number of draws that gives.
    double drawing =
        Math.min(
            (double) goal.maxRuns() - learning,
            USUAL_RUNS_PER_DRAW * (double) schedule.wantedDraws());
    double perDraw = Math.max(0, drawing - 1) / (double) schedule.wantedDraws();
    return new Cost(0, Math.min((double) goal.maxRuns(), learning), perDraw, perDraw);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new EnsembleSampler(target, settings, working);
  }

  @Override
  public boolean needsDerivatives() {
    return false;
  }
}
