package org.rmlkit.internal.algebra;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Random numbers that depend only on a seed, a purpose and an index, and so not on which thread
 * asks or when.
 */
public final class RandomStream {
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final UniformRandomProvider source;
  private final ZigguratSampler.NormalizedGaussian gaussian;

  private RandomStream(long key) {
    source =
        new XoRoShiRo128PlusPlus(mix(key + GOLDEN_RATIO), mix(key + GOLDEN_RATIO + GOLDEN_RATIO));
    gaussian = ZigguratSampler.NormalizedGaussian.of(source);
  }

  public static RandomStream of(long seed, String purpose, long index) {
    return new RandomStream(derive(derive(seed, purpose.hashCode()), index));
  }

  /** Returns a new seed from a seed and an index, unrelated to that of any other pair. */
  public static long derive(long seed, long index) {
    return mix(mix(seed + GOLDEN_RATIO) + index * GOLDEN_RATIO);
  }

  /** Returns a number that looks random, and depends on these values alone. */
  public static long hash(double[] values) {
    long sum = 0;
    for (double value : values) {
      sum = (Long.rotateLeft(sum, Integer.SIZE) + Double.doubleToLongBits(value)) * GOLDEN_RATIO;
    }
    return derive(0, sum);
  }

  /** Returns a number strictly between 0 and 1. */
  public double uniform() {
    return ((source.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  public double normal() {
    return gaussian.sample();
  }

  public double[] normals(int count) {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = gaussian.sample();
    }
    return values;
  }

  /** Returns a view for plugins, which draws from this stream. */
  public RandomGenerator asGenerator() {
    return source::nextLong;
  }

  /** Takes the Metropolis test. A ratio that is NaN fails it. */
  public boolean accepts(double logRatio) {
    return Math.log(uniform()) < logRatio;
  }

  /** The finaliser of SplitMix64. */
  static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
