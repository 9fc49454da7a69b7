package org.rmlkit.internal.methods.mixture;

import org.rmlkit.internal.statistics.Weights;

/** When the mean of importance weights is good enough to report as the evidence. */
final class Evidence {
  /** A study goes on for it to at most this many times the effective sample size asked for. */
  static final double PATIENCE = 2;

  /** The standard error of its log; 0.15, a change of a sixth, is then over three of them. */
  private static final double LARGEST_ERROR = 0.045;

  /** With fewer effective draws, that error is itself unknown. */
  private static final int SMALLEST_ESS = 50;

  /** Below this efficiency, the draws seen so far understate the weights that are yet to come. */
  private static final double UNEVEN_EFFICIENCY = 0.2;

  /** Between several modes, a milder unevenness already points to arms that no draw has met. */
  private static final double UNEVEN_IF_BRANCHING = 0.5;

  /** Where they are that uneven, a sixth of the mass can be missing at an effective size of 400. */
  static final int SMALLEST_ESS_IF_UNEVEN = 1000;

  private Evidence() {}

  /**
   * Tells whether the weights are too uneven for their own estimate of their error.
   *
   * @param branches whether the posterior has several modes
   */
  static boolean isUneven(double[] weights, boolean branches) {
    return Weights.ess(weights)
        < (branches ? UNEVEN_IF_BRANCHING : UNEVEN_EFFICIENCY) * weights.length;
  }

  static boolean isSettled(double[] weights, boolean branches) {
    double ess = Weights.ess(weights);
    return ess >= (isUneven(weights, branches) ? SMALLEST_ESS_IF_UNEVEN : SMALLEST_ESS)
        && 1 / ess - 1.0 / weights.length <= LARGEST_ERROR * LARGEST_ERROR;
  }
}
