package org.rmlkit.internal.methods.randomized;

import java.util.Arrays;
import org.rmlkit.internal.algebra.Vectors;

/** Predicts from solves already made how often an independence chain would move. */
public final class MoveRate {
  private MoveRate() {}

  /**
   * Returns the log of the mean of min(w, w′) over pairs of distinct proposals. For weights with
   * one normalisation, that is the rate of moves which also pass the reach check, up to a constant.
   */
  public static double log(double[] logWeights) {
    double[] terms = logWeights.clone();
    Arrays.sort(terms);
    for (int rank = 0; rank < terms.length; rank++) {
      terms[rank] += Math.log(terms.length - 1.0 - rank);
    }
    return Vectors.logSumExp(terms) - Math.log(terms.length * (terms.length - 1.0) / 2 + 1e-9);
  }
}
