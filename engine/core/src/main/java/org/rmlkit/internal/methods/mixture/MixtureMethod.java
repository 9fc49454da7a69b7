package org.rmlkit.internal.methods.mixture;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code mixture-rml}. */
public final class MixtureMethod implements Method {
  /** A mixture that has adapted is about two thirds efficient, its first stages included. */
  private static final double RUNS_PER_EFFECTIVE_DRAW = 1.5;

  @Override
  public String key() {
    return "mixture-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Cost(workload.search(), 0, 1, RUNS_PER_EFFECTIVE_DRAW);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new MixtureSampler(
        target, settings.seed(), new Explorer(target, settings.seed(), working));
  }
}
