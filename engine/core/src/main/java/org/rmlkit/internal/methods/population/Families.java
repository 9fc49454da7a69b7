package org.rmlkit.internal.methods.population;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.statistics.Weights;

/**
 * Judges members by descent. Each founder's share of them acts as its importance weight, and
 * families are independent however badly the moves mix (Chan and Lai, 2013). A region that only a
 * few lucky founders reached shows as a few large families.
 */
final class Families {
  /** Good mixing makes a family worth many draws, but the errors are measured from families. */
  private static final double MOST_DRAWS_PER_FAMILY = 6;

  /** The quantiles at which the error of a distribution function is measured. */
  private static final double[] LEVELS = {0.1, 0.3, 0.5, 0.7, 0.9};

  private final int[] familyOf;
  private final double[] weights;
  private final double[] shares;

  /** Takes each member's family and weight; the weights sum to 1. */
  Families(int[] familyOf, double[] weights) {
    this.familyOf = familyOf;
    this.weights = weights;
    shares = new double[Arrays.stream(familyOf).max().orElse(0) + 1];
    for (int i = 0; i < familyOf.length; i++) {
      shares[familyOf[i]] += weights[i];
    }
  }

  /** Returns each founder's share of the weight. */
  double[] shares() {
    return shares;
  }

  /** Returns the effective number of families; its inverse bounds the log evidence's variance. */
  double effectiveCount() {
    return Weights.ess(shares);
  }

  /** Returns the effective sample size of a quantity, given its value at each member. */
  double ess(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double ess = Math.min(Weights.ess(weights), MOST_DRAWS_PER_FAMILY * effectiveCount());
    for (double level : LEVELS) {
      double quantile = sorted[(int) (level * sorted.length)];
      if (quantile < sorted[sorted.length - 1]) {
        ess = Math.min(ess, essOfShareBelow(values, quantile));
      }
    }
    return ess;
  }

  private double essOfShareBelow(double[] values, double bound) {
    double below =
        IntStream.range(0, values.length)
            .mapToDouble(i -> values[i] <= bound ? weights[i] : 0)
            .sum();
    double[] errors = new double[shares.length];
    for (int i = 0; i < values.length; i++) {
      errors[familyOf[i]] += ((values[i] <= bound ? 1 : 0) - below) * weights[i];
    }
    double variance = Vectors.squaredNorm(errors);
    return variance > 0 && below < 1 ? below * (1 - below) / variance : Double.POSITIVE_INFINITY;
  }
}
