package org.rmlkit.internal.methods.plain;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code rml}. */
public final class PlainMethod implements Method {

  @Override
  public String key() {
    return "rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.of(
        "rml is exact only for a linear model with normal priors. Use method auto for an"
            + " exact answer.");
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Cost(0, 0, workload.callsPerSolve(), workload.callsPerSolve());
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new MinimizerSampler(target, settings.seed());
  }
}
