package org.rmlkit.plugins.transforms;

import java.util.Arrays;

/** Follows measured values. If all are positive it follows their logarithms, and stays positive. */
final class Empirical extends OpenIntervalTransform {
  /** Values whose central 95% span more than this factor are best seen on a log axis. */
  private static final double WIDE_RATIO = 100;

  private final NormalScoreCurve curve;
  private final boolean logarithmic;

  private Empirical(double[] sorted, boolean logarithmic) {
    super(logarithmic ? 0 : Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    this.curve = new NormalScoreCurve(sorted);
    this.logarithmic = logarithmic;
  }

  /** Takes sorted values, of which at least two differ. */
  static Empirical of(double[] sorted) {
    return sorted[0] > 0 && Math.log(sorted[0]) < Math.log(sorted[sorted.length - 1])
        ? new Empirical(Arrays.stream(sorted).map(Math::log).toArray(), true)
        : new Empirical(sorted, false);
  }

  @Override
  double quantile(double gaussian) {
    double value = curve.value(gaussian);
    return logarithmic ? Math.exp(value) : value;
  }

  @Override
  double normalScore(double physical) {
    return curve.solve(logarithmic ? Math.log(physical) : physical, 0, 0);
  }

  @Override
  double slope(double gaussian) {
    return curve.slope(gaussian) * (logarithmic ? quantile(gaussian) : 1);
  }

  @Override
  double bend(double gaussian) {
    double slope = curve.slope(gaussian);
    return curve.curvature(gaussian) / slope + (logarithmic ? slope : 0);
  }

  @Override
  public boolean isLogScale() {
    return logarithmic && curve.value(2) - curve.value(-2) > Math.log(WIDE_RATIO);
  }
}
