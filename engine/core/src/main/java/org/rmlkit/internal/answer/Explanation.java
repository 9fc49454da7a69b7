package org.rmlkit.internal.answer;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Where one forecast's uncertainty comes from. A figure that would be unreliable is absent.
 *
 * @param before the forecast under the priors
 * @param sdWithout the sd had a group of data been left out, by the group's name
 */
public record Explanation(
    Optional<Before> before, Optional<Drivers> drivers, Map<String, Estimate> sdWithout) {
  public static final Explanation NONE =
      new Explanation(Optional.empty(), Optional.empty(), Map.of());

  /** How a figure was got. */
  public enum Basis {
    /** From the model's runs at draws of the priors. */
    PRIOR_RUNS,
    /** By weighing the draws anew. */
    REWEIGHTING,
    /** From a regression of the outputs on the parameters. */
    REGRESSION,
    /** In either of those two ways, from an emulator's outputs. */
    EMULATOR;

    /** Returns the word in results. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A standard deviation.
   *
   * @param error its own standard error, roughly
   */
  public record Estimate(double sd, double error, Basis basis) {}

  /**
   * A forecast before the data.
   *
   * @param spread absent if the runs are too few, or a few far ones would decide it
   * @param values a sample of it; empty where it is known to be normal
   */
  public record Before(double mean, Optional<Estimate> spread, double[] values) {
    /** Fewer runs show neither a 90% interval nor the tails. */
    private static final int FEWEST_FOR_SHAPE = 20;

    /** Tells whether the sample is so small that only its range can be shown. */
    public boolean isOnlyARange() {
      return values.length > 0 && values.length < FEWEST_FOR_SHAPE;
    }
  }

  /**
   * The parameters behind a forecast's variance.
   *
   * @param shares by name, largest first; what they leave of 1 is not explained
   */
  public record Drivers(Map<String, Double> shares, Basis basis) {}

  public Optional<Estimate> priorSd() {
    return before.flatMap(Before::spread);
  }

  /** Returns the drivers' shares; none if they are not known. */
  public Map<String, Double> driverShares() {
    return drivers.map(Drivers::shares).orElse(Map.of());
  }
}
