package org.rmlkit.testkit;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.rmlkit.spi.ErrorModel;

/** An error model's draws at one prediction, to compare with its density. */
final class SimulatedMeasurements {
  private static final int DRAWS = 50_000;

  /**
   * The draws' distribution function strays further than this from the true one less than once in a
   * million seeds: √(ln(2 / 10⁻⁶) / 2n), by the inequality of Dvoretzky, Kiefer and Wolfowitz.
   */
  private static final double LARGEST_GAP = Math.sqrt(Math.log(2e6) / (2 * DRAWS));

  /** Slices of equal chance keep the integration fine where the density is high. */
  private static final int SLICES = 100;

  /** Midpoints in a slice: enough for a kink or a heavy tail to cost less than 10⁻⁶. */
  private static final int STEPS_PER_SLICE = 400;

  private final ErrorModel model;
  private final double predicted;
  private final double[] sorted;

  SimulatedMeasurements(ErrorModel model, double predicted) {
    this.model = model;
    this.predicted = predicted;
    SplittableRandom random = new SplittableRandom(1);
    sorted = DoubleStream.generate(() -> model.draw(predicted, random)).limit(DRAWS).toArray();
    for (double measured : sorted) {
      assertTrue(
          Double.isFinite(measured) && (!model.isDiscrete() || measured == Math.rint(measured)),
          () ->
              ("draw(%s) gave %s, which is no measurement. If that prediction makes no sense for"
                      + " this type, override predictions().")
                  .formatted(predicted, measured));
    }
    Arrays.sort(sorted);
  }

  double[] sorted() {
    return sorted.clone();
  }

  /** Returns the different percentiles of the draws, in order. */
  double[] landmarks() {
    return IntStream.range(1, SLICES)
        .mapToDouble(i -> sorted[i * (DRAWS / SLICES)])
        .distinct()
        .toArray();
  }

  /** Adds up the density from one measurement to just below another. */
  double chanceBetween(double from, double to) {
    boolean byCounts = model.isDiscrete();
    long steps = byCounts ? (long) (to - from) : STEPS_PER_SLICE;
    double step = (to - from) / steps;
    double sum = 0;
    for (long i = 0; i < steps; i++) {
      sum += Math.exp(model.logDensity(from + (byCounts ? i : (i + 0.5) * step), predicted));
    }
    return sum * step;
  }

  /** Draws are normalised by their nature, so a density that they follow is normalised too. */
  void assertFollowTheDensity() {
    double[] edges = landmarks();
    double chance = 0;
    for (int i = 0; i < edges.length; i++) {
      double measured = edges[i];
      assertTrue(
          model.objectionTo(measured).isEmpty(),
          () -> "objectionTo() refuses " + measured + ", which draw() gave.");
      // A count has a chance of its own, so the last one closes a slice as well.
      double next = i + 1 < edges.length ? edges[i + 1] : measured + 1;
      if (i + 1 < edges.length || model.isDiscrete()) {
        chance += chanceBetween(measured, next);
        double share = shareBelow(next) - shareBelow(edges[0]);
        assertTrue(
            Math.abs(chance - share) <= 2 * LARGEST_GAP,
            ("At the prediction %s, %.3f of the draws lie from %s to below %s, but logDensity()"
                    + " gives that the chance %.3f. It must include every constant, describe what"
                    + " draw() does, and for counts isDiscrete() must be true.")
                .formatted(predicted, share, edges[0], next, chance));
      }
    }
  }

  void assertShareBelow(double limit, double chance, String method) {
    assertTrue(
        Math.abs(chance - shareBelow(limit)) <= LARGEST_GAP,
        "At the prediction %s, %.3f of the draws lie below %s, but %s gives the chance %.3f."
            .formatted(predicted, shareBelow(limit), limit, method, chance));
  }

  private double shareBelow(double limit) {
    int found = Arrays.binarySearch(sorted, Math.nextDown(limit));
    return (double) (found < 0 ? -found - 1 : found + 1) / DRAWS;
  }
}
