package org.rmlkit.internal.problem;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.rmlkit.internal.runs.Goal;

/**
 * How to sample, as the problem file says.
 *
 * @param method the method's key, such as {@code mixture-rml}
 * @param ess the effective sample size to reach, unless {@code samples} is given
 * @param samples the number of proposals to make
 * @param maxRuns the most model runs to start
 * @param finiteDifferences whether to ignore the model's own derivatives
 * @param emulate whether to spend processor time to save model runs
 * @param methodSettings those that belong to single methods, such as {@code beta}, in order
 */
public record SamplerSettings(
    String method,
    int ess,
    OptionalLong samples,
    OptionalLong maxRuns,
    boolean finiteDifferences,
    long seed,
    Emulate emulate,
    Map<String, Double> methodSettings) {

  /** The values of {@code sampler.emulate}. */
  public enum Emulate {
    TRUE,
    FALSE,
    /** For a model whose runs are worth saving, and for a budget too small to do without. */
    AUTO
  }

  /** What holds where a problem says nothing. */
  public static final SamplerSettings DEFAULTS =
      new SamplerSettings(
          "auto",
          1000,
          OptionalLong.empty(),
          OptionalLong.empty(),
          false,
          1,
          Emulate.AUTO,
          Map.of());

  public Goal goal() {
    return new Goal(ess, samples.orElse(0), maxRuns.orElse(Goal.UNLIMITED));
  }

  public OptionalDouble methodSetting(String key) {
    Double value = methodSettings.get(key);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
