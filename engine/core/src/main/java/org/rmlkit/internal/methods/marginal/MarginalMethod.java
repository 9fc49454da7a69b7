package org.rmlkit.internal.methods.marginal;

import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.randomized.IndependenceSampler;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.Solves;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code marginal-rml}. */
public final class MarginalMethod implements Method {
  /** Each weight is a quadrature over the data, which is affordable on a line or a plane. */
  private static final int MOST_DATA = 2;

  @Override
  public String key() {
    return "marginal-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return IndependenceSampler.cost(workload);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    Solves<Double> solves =
        new Solves<>(
            target,
            settings.seed(),
            Solves.worstCaseRuns(target) * MarginalWeight.MOST_SOLVES,
            (perturbation, solution, model) -> {
              Minimizer state = Minimizer.of(perturbation, solution, model);
              return state == null ? Double.NEGATIVE_INFINITY : MarginalWeight.log(state, model);
            });
    return new IndependenceSampler<>(
        this,
        target,
        settings,
        solves,
        weights -> new IndependenceSampler.Weighing<>(Double::doubleValue, Map.of()));
  }

  @Override
  public Optional<String> refusal(ProblemDefinition problem) {
    int data = problem.observations().fittedRows().length;
    return data > MOST_DATA
        ? Optional.of(
            "integrates over the data and so takes at most two observations, but there are " + data)
        : Minimizer.refusalWithPerturbedData(problem);
  }

  @Override
  public boolean needsSmoothModel() {
    return true;
  }
}
