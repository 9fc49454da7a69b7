package org.rmlkit.internal.methods.auto;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.emulated.EmulatedMethod;
import org.rmlkit.internal.methods.ensemble.EnsembleMethod;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code auto}. Its samples name the method that made them, and are judged as such. */
public final class AutoMethod implements Method {
  /** {@code emulated-rml}, with the exact methods to take over where it does not converge. */
  public static final EmulatedMethod EMULATED =
      new EmulatedMethod((target, seed, runs) -> new ExactSampler(target, seed, runs.get(0), runs));

  @Override
  public String key() {
    return "auto";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Routes(workload, goal, SamplerSettings.Emulate.FALSE, false, false)
        .toTrusted()
        .cost(workload, goal);
  }

  @Override
  public Method likeliest(Workload workload, SamplerSettings settings, boolean expensive) {
    Goal goal = settings.goal();
    return new Routes(workload, goal, settings.emulate(), expensive, false)
        .within((double) goal.maxRuns())
        .orElseGet(EnsembleMethod::new);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new AutoSampler(target, settings, working);
  }

  /** The precision is measured only once a method that takes derivatives has been chosen. */
  @Override
  public boolean needsDerivatives() {
    return false;
  }
}
