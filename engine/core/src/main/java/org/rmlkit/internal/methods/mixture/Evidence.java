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

  private Evidence() {}

  static boolean isSettled(double[] weights) {
    double ess = Weights.ess(weights);
    return ess >= SMALLEST_ESS && 1 / ess - 1.0 / weights.length <= LARGEST_ERROR * LARGEST_ERROR;
  }
}
