package org.rmlkit.internal.methods;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * A sampling method, as the rest of the engine knows it. Each lives in a folder of its own, and has
 * one line in the registry. It is internal, since whatever enters the SPI is promised for ever.
 */
public interface Method {
  /** Returns the name in problem files, such as {@code mixture-rml}. */
  String key();

  /** Returns why its answers are approximate, and what to use instead; nothing if it is exact. */
  Optional<String> approximation();

  /** Forecasts its model calls. {@code auto} and {@code check} both go by this. */
  Cost cost(Workload workload, Goal goal);

  /**
   * Starts it.
   *
   * @param working a point where the model is known to work
   */
  Sampler start(Target target, SamplerSettings settings, Point working);

  /**
   * Returns the method that would probably give the answer: itself, unless it picks among others.
   *
   * @param expensive whether the model's runs are worth saving
   */
  default Method likeliest(Workload workload, SamplerSettings settings, boolean expensive) {
    return this;
  }

  /** Returns the keys of {@code sampler} that only it reads. */
  default List<MethodSetting> settings() {
    return List.of();
  }

  /** Returns why it cannot take a problem, as the end of "The method is KEY, which ...". */
  default Optional<String> refusal(ProblemDefinition problem) {
    return Optional.empty();
  }

  /** Returns what the user should know before it spends runs on a problem that may not suit it. */
  default Optional<String> caution(ProblemDefinition problem) {
    return Optional.empty();
  }

  /** Tells whether it takes derivatives, whose steps depend on the model's measured precision. */
  default boolean needsDerivatives() {
    return true;
  }

  /** Tells whether noise or kinks in the model would make it inexact. */
  default boolean needsSmoothModel() {
    return false;
  }
}
