package org.rmlkit.internal.statistics;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Picks a part of a long sequence that stands for the whole. */
public final class Thinning {
  private Thinning() {}

  /**
   * Returns at most this many increasing indices below {@code count}: one from each of as many
   * equal stretches. Its place in the stretch varies, as a fixed stride can fall in step with the
   * order of the draws; it is the same on every call.
   */
  public static int[] indices(int count, int most) {
    int[] indices = new int[Math.min(count, most)];
    SplittableRandom places = new SplittableRandom(count);
    Arrays.setAll(
        indices,
        i ->
            places.nextInt(
                (int) ((long) i * count / indices.length),
                (int) ((i + 1L) * count / indices.length)));
    return indices;
  }

  /** Returns at most this many of some items, chosen likewise. */
  public static int[] of(int[] items, int most) {
    return Arrays.stream(indices(items.length, most)).map(i -> items[i]).toArray();
  }

  /** Returns {@code count} increasing indices, each in proportion to its weight; they sum to 1. */
  public static int[] byWeight(double[] weights, int count) {
    int[] indices = new int[count];
    int index = 0;
    double reached = weights[0];
    for (int i = 0; i < count; i++) {
      while (reached < (i + 0.5) / count && index < weights.length - 1) {
        reached += weights[++index];
      }
      indices[i] = index;
    }
    return indices;
  }
}
