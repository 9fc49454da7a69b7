package org.rmlkit.internal.methods;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.target.Point;

/**
 * Keeps g(x) for a random subsample of the draws, which it halves whenever it would grow too big.
 */
public final class PredictionKeeper {
  private static final int MOST_DRAWS = 40_000;
  private static final int MOST_NUMBERS = 16_000_000;
  private static final double[] NONE = {};

  private record Kept(long draw, double[] values) {}

  private final int capacity;
  private final List<Kept> kept = new ArrayList<>();
  private int halvings;

  public PredictionKeeper(int outputCount) {
    capacity = Math.max(32, Math.min(MOST_DRAWS, MOST_NUMBERS / outputCount));
  }

  /** Makes room before a round that brings the number of draws up to this total. */
  public void expect(long total) {
    while (total >> halvings > capacity) {
      halvings++;
    }
    kept.removeIf(entry -> !wants(entry.draw));
  }

  /** Returns what a task should hold on to for a draw: its outputs, or nothing. */
  public double[] select(long draw, Point point) {
    return wants(draw) ? point.predicted() : NONE;
  }

  /** Keeps what {@link #select} returned. */
  public void keep(long draw, double[] selected) {
    if (selected.length > 0) {
      kept.add(new Kept(draw, selected));
    }
  }

  /** Returns the kept outputs, given each draw's weight up to a constant. */
  public Predictions predictions(LongToDoubleFunction weight) {
    List<Kept> used = kept.stream().filter(entry -> weight.applyAsDouble(entry.draw) > 0).toList();
    double[] weights =
        used.stream().mapToDouble(entry -> weight.applyAsDouble(entry.draw)).toArray();
    return new Predictions(
        used.stream().map(Kept::values).toArray(double[][]::new),
        Vectors.scaled(1 / Vectors.sum(weights), weights));
  }

  /** Goes by a hash, since every second quasi-random draw would be a biased half. */
  private boolean wants(long draw) {
    return Long.numberOfTrailingZeros(RandomStream.derive(0, draw)) >= halvings;
  }
}
