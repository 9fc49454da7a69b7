package org.rmlkit.internal.methods.pcn;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.methods.Barriers;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.MethodSetting;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code pcn}. */
public final class PcnMethod implements Method {
  static final MethodSetting BETA =
      new MethodSetting(
          "beta",
          "The step of pcn, above 0 and at most 1.",
          value -> value > 0 && value <= 1,
          "above 0 and at most 1");

  /** Between the 47 and 180 of the paper's sinusoids. Sharper posteriors take many more. */
  private static final double RUNS_PER_EFFECTIVE_DRAW = 100;

  @Override
  public String key() {
    return "pcn";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Optional<String> caution(ProblemDefinition problem) {
    return Barriers.caution(problem.prior(), key(), /* crossesSteps= */ true);
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Cost(0, 0, 1, RUNS_PER_EFFECTIVE_DRAW);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new PcnSampler(target, settings, working);
  }

  @Override
  public List<MethodSetting> settings() {
    return List.of(BETA);
  }

  @Override
  public boolean needsDerivatives() {
    return false;
  }
}
