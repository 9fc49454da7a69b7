package org.rmlkit.internal.methods.population;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;

/** Learns, between sweeps, how long each kind of move should be and how often it pays to try it. */
final class MoveChoice {
  private static final List<Move> MOVES = List.of(Move.values());

  /** Each kind keeps this share of the tries, since it may come into its own when cooler. */
  private static final double LEAST_SHARE = 0.04;

  /** Near the best rate for a random walk in a few dimensions or in many. */
  private static final double WANTED_ACCEPTANCE = 0.3;

  /** A sweep that accepts nothing shortens the moves to a third. */
  private static final double SCALE_GAIN = 3.5;

  /** Between the longest move and what a few dimensions allow; two sweeps correct it. */
  private static final double FIRST_SCALE = 0.5;

  /**
   * One try.
   *
   * @param gain the squared distance that it moved the member, in the population's sds
   * @param failed whether the model gave no result
   */
  record Attempt(Move move, boolean accepted, double gain, boolean failed) {}

  private final double[] scales = new double[MOVES.size()];
  private final double[] shares = new double[MOVES.size()];

  MoveChoice() {
    Arrays.fill(scales, FIRST_SCALE);
    Arrays.fill(shares, 1.0 / MOVES.size());
  }

  /** Returns the kind that a uniform number selects. */
  Move pick(double uniform) {
    int index = 0;
    for (double below = shares[0]; below < uniform && index < shares.length - 1; ) {
      below += shares[++index];
    }
    return MOVES.get(index);
  }

  double scale(Move move) {
    return scales[MOVES.indexOf(move)];
  }

  void learn(List<Attempt> attempts) {
    double[] tries = new double[shares.length];
    double[] accepted = new double[shares.length];
    double[] gains = new double[shares.length];
    for (Attempt attempt : attempts) {
      int index = MOVES.indexOf(attempt.move);
      tries[index]++;
      accepted[index] += attempt.accepted ? 1 : 0;
      gains[index] += attempt.gain;
    }
    for (int i = 0; i < shares.length; i++) {
      if (tries[i] > 0) {
        double surplus = accepted[i] / tries[i] - WANTED_ACCEPTANCE;
        scales[i] = Math.min(1, scales[i] * Math.exp(SCALE_GAIN * surplus));
        gains[i] = Math.pow(gains[i] / tries[i], 2);
      }
    }
    double total = Vectors.sum(gains);
    if (total > 0) {
      Arrays.setAll(
          shares, i -> LEAST_SHARE + (1 - LEAST_SHARE * shares.length) * gains[i] / total);
    }
  }
}
