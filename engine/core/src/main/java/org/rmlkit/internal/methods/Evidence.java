package org.rmlkit.internal.methods;

import org.rmlkit.internal.statistics.Weights;

/** When the mean of importance weights is good enough to report as the evidence. */
public final class Evidence {
  /** A study goes on for it to at most this many times the effective sample size asked for. */
  public static final double PATIENCE = 2;

  /** The standard error of its log; 0.15, a change of a sixth, is then over three of them. */
  private static final double LARGEST_ERROR = 0.045;

  /** With fewer effective draws, that error is itself unknown. */
  private static final int SMALLEST_ESS = 50;

  private Evidence() {}

  public static boolean isSettled(double[] weights) {
    double ess = Weights.ess(weights);
    return isSettled(ess, 1 / ess - 1.0 / weights.length);
  }

  /** Tells the same of an estimate from so many effective draws, whose log has this variance. */
  public static boolean isSettled(double ess, double variance) {
    return ess >= SMALLEST_ESS && variance <= LARGEST_ERROR * LARGEST_ERROR;
  }
}
