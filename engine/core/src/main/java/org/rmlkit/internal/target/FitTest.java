package org.rmlkit.internal.target;

import java.util.List;
import org.rmlkit.internal.algebra.RandomStream;

/**
 * Tells a fit that the errors cannot explain, by the χ² distribution of the squared residuals.
 *
 * @param count the fitted rows
 * @param meanSquare what a squared residual should be on average
 */
record FitTest(int count, double meanSquare) {
  /** The normal quantile of 1 − 10⁻⁶: one sound problem in a million is called a poor fit. */
  private static final double CRITICAL_SCORE = 4.75;

  /** Enough to know an error model's mean square within 5%. */
  private static final int SIMULATED_RESIDUALS = 2000;

  /** Covers that, and the true predictions not being the data: counts near 1 give 1.16. */
  private static final double LEEWAY = 1.25;

  /** Simulates each error model's residuals, which are only roughly standard normal. */
  static FitTest of(int count, List<ResidualGroup> groups, double[] typical) {
    double sum = count;
    RandomStream random = RandomStream.of(0, "fit test", 0);
    for (ResidualGroup group : groups) {
      ErrorTerm term = group.at(typical);
      int rows = group.places().length;
      int draws = (int) Math.ceil((double) SIMULATED_RESIDUALS * rows / count);
      double squares = 0;
      for (int i = 0; term != null && i < draws; i++) {
        double residual = term.drawResidual((int) ((long) i * rows / draws), random);
        squares += Double.isFinite(residual) ? residual * residual : 0;
      }
      sum += rows * (LEEWAY * Math.max(1, squares / draws) - 1);
    }
    return new FitTest(count, sum / count);
  }

  /** Uses Wilson and Hilferty's approximation of the quantile. */
  boolean isPoor(double lackOfFit) {
    double variance = 2.0 / (9 * count);
    double quantile = count * Math.pow(1 - variance + CRITICAL_SCORE * Math.sqrt(variance), 3);
    return 2 * lackOfFit > meanSquare * quantile;
  }
}
