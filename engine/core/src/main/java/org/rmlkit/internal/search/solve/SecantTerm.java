package org.rmlkit.internal.search.solve;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Linearization;

/**
 * Learns Σ u_i ∇²r_i from the change of the Jacobian along a solve, by symmetric rank-one updates.
 * Gauss-Newton leaves that term out, and crawls wherever it matters.
 */
final class SecantTerm {
  /** While each step removes this share of the cost, Gauss-Newton is the better model. */
  private static final double FAST_DECREASE = 0.2;

  /** A symmetric rank-one update divides by this cosine, and would blow up below it. */
  private static final double SMALLEST_COSINE = 0.01;

  private final int dimension;
  private final double[] matrix;
  private @Nullable Linearization previous;
  private double previousCost;

  SecantTerm(int dimension) {
    this.dimension = dimension;
    matrix = new double[dimension * dimension];
  }

  double[] matrix() {
    return matrix;
  }

  /** Takes in the next point, and tells whether the term should be used there. */
  boolean update(Linearization current, double[] slack, double cost) {
    Linearization last = previous;
    boolean slow = previousCost - cost < FAST_DECREASE * previousCost;
    previous = current;
    previousCost = cost;
    if (last == null) {
      return false;
    }
    if (!slow) {
      Arrays.fill(matrix, 0);
      return false;
    }
    double[] step = Vectors.minus(current.point().position(), last.point().position());
    double[] mismatch =
        Vectors.minus(
            current.jacobian().transposeTimes(slack), last.jacobian().transposeTimes(slack));
    for (int i = 0; i < dimension; i++) {
      for (int j = 0; j < dimension; j++) {
        mismatch[i] -= matrix[i * dimension + j] * step[j];
      }
    }
    double along = Vectors.dot(mismatch, step);
    if (Math.abs(along) > SMALLEST_COSINE * Vectors.norm(mismatch) * Vectors.norm(step)) {
      for (int i = 0; i < dimension; i++) {
        for (int j = 0; j < dimension; j++) {
          matrix[i * dimension + j] += mismatch[i] * mismatch[j] / along;
        }
      }
    }
    return true;
  }
}
