package org.rmlkit.internal.methods;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.search.SearchFindings;

/**
 * What a sampler made, with the facts that the verdict needs.
 *
 * @param methodReason why {@code auto} chose the method, and what the method chose for itself
 * @param tuning the method's settings as used
 */
public record Sample(
    Method method,
    String methodReason,
    Map<String, Double> tuning,
    Body body,
    SearchFindings search,
    Remarks remarks) {

  public Sample(Method method, Map<String, Double> tuning, Body body, SearchFindings search) {
    this(method, "", tuning, body, search, Remarks.NONE);
  }

  /**
   * The draws and their quality.
   *
   * @param essByEntry for each entry of x; NaN for a fixed one
   * @param failedShare the share of the runs within the posterior's bulk that gave no result
   * @param stalled whether the sampler gave up on its goal
   */
  public record Body(
      Draws draws,
      Proposals proposals,
      DrawOutputs outputs,
      double[] essByEntry,
      Optional<ChainHealth> chains,
      Optional<WeightHealth> weights,
      double failedShare,
      boolean stalled) {

    /** Returns the body of a sampler that has no draw yet. */
    public static Body empty(int entryCount) {
      return unproposed(new Draws(new double[0][], 1, false), new double[entryCount]);
    }

    /** Returns the body of draws that the model has not seen. */
    public static Body unproposed(Draws draws, double[] essByEntry) {
      return new Body(
          draws,
          new Proposals(List.of(), false),
          DrawOutputs.NONE,
          essByEntry,
          Optional.empty(),
          Optional.empty(),
          0,
          false);
    }
  }

  /** The state of Metropolis chains. */
  public record ChainHealth(double acceptance, double rHat) {
    /** The largest R-hat of chains that agree. */
    public static final double LARGEST_R_HAT = 1.05;
  }

  /**
   * The state of importance weights.
   *
   * @param largest the largest normalised weight
   * @param ess Kish's effective sample size
   */
  public record WeightHealth(
      double paretoK, double largest, double ess, OptionalDouble logEvidence) {
    /**
     * Above this, means of the weights converge too slowly to be relied on (Vehtari and others).
     */
    private static final double LARGEST_K = 0.7;

    /**
     * Weights that are nearly all equal can have such a k too, but not one of this many typical.
     */
    private static final double OUTLYING = 6;

    /** A weight disturbs the answer if it makes up this share of the variance that is allowed. */
    private static final double DISTURBING_SHARE = 0.1;

    /** With this k, ten times the draws would bring a weight thirty times the largest so far. */
    private static final double WILD_K = 1.5;

    /** ... which matters as soon as the largest stands out at all. */
    private static final double OUTLYING_IF_WILD = 2;

    /** ... until so many more draws have failed to bring one that it is a tenth as disturbing. */
    private static final double SHARE_IF_WILD = 0.01;

    /** Tells whether the tail is heavy: by its shape, and by what its largest weight may become. */
    public boolean isHeavyTailed(double wantedEss) {
      double share = largest * largest * Math.min(ess, wantedEss);
      return (paretoK > LARGEST_K && largest * ess > OUTLYING && share > DISTURBING_SHARE)
          || (paretoK > WILD_K && largest * ess > OUTLYING_IF_WILD && share > SHARE_IF_WILD);
    }
  }

  public Sample chosenBecause(String reason) {
    return new Sample(method, (reason + " " + methodReason).strip(), tuning, body, search, remarks);
  }

  public Sample with(Remarks more) {
    return new Sample(method, methodReason, tuning, body, search, remarks.and(more));
  }
}
