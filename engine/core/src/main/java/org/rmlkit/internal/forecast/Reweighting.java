package org.rmlkit.internal.forecast;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.statistics.Weights;

/** The posterior without a group of data, as the draws weighed by one over its likelihood. */
final class Reweighting {
  /** Above this the weights have no variance, and the wider posterior's tails are out of reach. */
  private static final double HEAVIEST_TAIL = 0.5;

  /** With fewer effective draws, neither that tail nor the error can be judged. */
  private static final double FEWEST_EFFECTIVE_DRAWS = 100;

  /** A larger error would hide the difference between one group's worth and another's. */
  private static final double LARGEST_RELATIVE_ERROR = 0.08;

  private final double[] weights;
  private final double ess;

  private Reweighting(double[] weights, double ess) {
    this.weights = weights;
    this.ess = ess;
  }

  /**
   * Returns the weights, if they can be relied on.
   *
   * @param logWeights for each draw, up to a constant; asked for only if they could serve
   * @param ess what those draws are worth
   */
  static Optional<Reweighting> of(Supplier<double[]> logWeights, double ess) {
    if (ess < FEWEST_EFFECTIVE_DRAWS) {
      return Optional.empty();
    }
    double[] weights = Vectors.normalizedWeights(logWeights.get());
    boolean reliable =
        ess * Weights.ess(weights) / weights.length >= FEWEST_EFFECTIVE_DRAWS
            && Weights.paretoK(weights) <= HEAVIEST_TAIL;
    return reliable ? Optional.of(new Reweighting(weights, ess)) : Optional.empty();
  }

  /** Returns the sd of a quantity, given at each draw, unless a few draws would decide it. */
  Optional<Estimate> sdOf(double[] values, Basis basis) {
    double mean = Vectors.dot(weights, values);
    double[] squares = Arrays.stream(values).map(value -> Math.pow(value - mean, 2)).toArray();
    double variance = Vectors.dot(weights, squares);
    double[] influences = new double[values.length];
    Arrays.setAll(influences, draw -> weights[draw] * (squares[draw] / variance - 1));
    double relativeError = Vectors.norm(influences) * Math.sqrt(values.length / ess) / 2;
    double sd = Math.sqrt(variance);
    return relativeError <= LARGEST_RELATIVE_ERROR
        ? Optional.of(new Estimate(sd, relativeError * sd, basis))
        : Optional.empty();
  }
}
