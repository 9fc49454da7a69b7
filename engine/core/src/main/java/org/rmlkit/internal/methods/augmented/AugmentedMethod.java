package org.rmlkit.internal.methods.augmented;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.MethodSetting;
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

/** The method {@code augmented-rml}. */
public final class AugmentedMethod implements Method {
  private static final MethodSetting RHO =
      fraction("rho", "Rho of augmented-rml, between 0 and 1.");
  private static final MethodSetting GAMMA =
      fraction("gamma", "Gamma of augmented-rml, between 0 and 1.");

  private static MethodSetting fraction(String key, String description) {
    return new MethodSetting(
        key, description, value -> value > 0 && value < 1, "above 0 and below 1");
  }

  @Override
  public String key() {
    return "augmented-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.of(
        "augmented-rml misjudges the masses of modes whose basins differ in width, and its"
            + " acceptance does not show it. Use method auto for an exact answer.");
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return IndependenceSampler.cost(workload);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    Solves<AugmentedWeight> solves =
        new Solves<>(
            target,
            settings.seed(),
            Solves.worstCaseRuns(target),
            (perturbation, solution, model) -> {
              Minimizer state = Minimizer.of(perturbation, solution, model);
              return state == null ? AugmentedWeight.ZERO : AugmentedWeight.of(perturbation, state);
            });
    return new IndependenceSampler<>(
        this,
        target,
        settings,
        solves,
        weights -> {
          AugmentedWeight.Shape shape =
              AugmentedWeight.tune(
                  weights, settings.methodSetting(RHO.key()), settings.methodSetting(GAMMA.key()));
          return new IndependenceSampler.Weighing<>(
              weight -> weight.log(shape), Map.of("rho", shape.rho(), "gamma", shape.gamma()));
        });
  }

  @Override
  public List<MethodSetting> settings() {
    return List.of(RHO, GAMMA);
  }

  @Override
  public Optional<String> refusal(ProblemDefinition problem) {
    return Minimizer.refusalWithPerturbedData(problem);
  }
}
