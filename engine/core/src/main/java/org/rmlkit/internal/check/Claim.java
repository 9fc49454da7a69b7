package org.rmlkit.internal.check;

import java.util.Optional;
import org.rmlkit.internal.algebra.Vectors;

/**
 * One kind of derivative that the model supplies.
 *
 * @param name what users call it
 */
record Claim(String name, Test test) {
  /** The model gave no such derivative; the message is its reason. */
  static final class NotGiven extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotGiven(String reason) {
      super(reason);
    }
  }

  /** Compares along a direction in x; empty if a run for the difference gave no result. */
  interface Test {
    Optional<Comparison> compare(double[] direction, double step);
  }

  /**
   * A directional derivative as supplied and as differenced, both in whitened units.
   *
   * @param noise the length of the error in what was differenced
   * @param where a phrase about the worst entry, or nothing
   */
  record Comparison(
      double[] supplied, double[] differenced, double step, double noise, String where) {
    double error() {
      return Vectors.norm(Vectors.minus(supplied, differenced));
    }

    double size() {
      return Math.max(Vectors.norm(supplied), Vectors.norm(differenced));
    }

    double share() {
      return error() / size();
    }
  }

  Optional<Comparison> compare(double[] direction, double step) {
    return test.compare(direction, step);
  }
}
