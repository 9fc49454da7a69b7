package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.spi.Transform;

/**
 * The distribution of a linked entry by itself, estimated from draws of the prior. It joins their
 * quantiles by straight lines, on a scale on which the bounds lie at infinity.
 */
public final class SampledTransform implements Transform {
  /** Thousands of draws place quantiles out to here in z, and lines go on beyond. */
  private static final double FARTHEST_KNOT = 3;

  /** Knots half a unit of z apart are far enough for the draws' noise to leave the slopes alone. */
  private static final int KNOT_COUNT = 13;

  private static final double KNOT_SPACING = 2 * FARTHEST_KNOT / (KNOT_COUNT - 1);

  private final double[] sorted;
  private final double lowerBound;
  private final double upperBound;
  private final Transform example;
  private final double[] knots = new double[KNOT_COUNT];

  /**
   * Describes at least one draw.
   *
   * @param givens the priors that they came from, each given its parents
   */
  public SampledTransform(double[] draws, List<Transform> givens) {
    sorted = draws.clone();
    Arrays.sort(sorted);
    example = givens.get(0);
    double[] lower = givens.stream().mapToDouble(Transform::lowerBound).toArray();
    double[] upper = givens.stream().mapToDouble(each -> -each.upperBound()).toArray();
    lowerBound = isDiscrete() ? Math.nextDown(sorted[0]) : commonLowerBound(lower);
    upperBound =
        isDiscrete() ? Math.nextUp(sorted[sorted.length - 1]) : 0 - commonLowerBound(upper);
    Arrays.setAll(knots, i -> unbounded(drawAt(i * KNOT_SPACING - FARTHEST_KNOT)));
  }

  @Override
  public double toPhysical(double gaussian) {
    if (isDiscrete()) {
      return drawAt(gaussian);
    }
    double place = (gaussian + FARTHEST_KNOT) / KNOT_SPACING;
    int left = (int) Math.max(0, Math.min(KNOT_COUNT - 2, place));
    double value = bounded(knots[left] + (place - left) * (knots[left + 1] - knots[left]));
    return Math.max(Math.nextUp(lowerBound), Math.min(Math.nextDown(upperBound), value));
  }

  @Override
  public double toGaussian(double physical) {
    if (physical <= lowerBound || physical >= upperBound) {
      return physical <= lowerBound ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (isDiscrete()) {
      double halves = Arrays.stream(sorted).map(draw -> 1 + Math.signum(physical - draw)).sum();
      return NormalTail.quantile(Math.log(halves / 2 / sorted.length));
    }
    double value = unbounded(physical);
    int left = 0;
    while (left < KNOT_COUNT - 2 && knots[left + 1] < value) {
      left++;
    }
    double rise = Math.max(Double.MIN_NORMAL, knots[left + 1] - knots[left]);
    return (left + (value - knots[left]) / rise) * KNOT_SPACING - FARTHEST_KNOT;
  }

  @Override
  public double derivative(double gaussian) {
    return isDiscrete() ? 0 : Transform.super.derivative(gaussian);
  }

  @Override
  public double lowerBound() {
    return lowerBound;
  }

  @Override
  public double upperBound() {
    return upperBound;
  }

  @Override
  public boolean isLogScale() {
    return example.isLogScale() && lowerBound >= 0;
  }

  @Override
  public boolean isDiscrete() {
    return example.isDiscrete();
  }

  @Override
  public boolean isWholeNumber() {
    return example.isWholeNumber();
  }

  @Override
  public List<String> labels() {
    return example.labels();
  }

  /** A bound that moves with the parents is known only to be positive, if that. */
  private static double commonLowerBound(double[] bounds) {
    if (Arrays.stream(bounds).allMatch(bound -> bound == bounds[0])) {
      return bounds[0];
    }
    return Arrays.stream(bounds).allMatch(bound -> bound >= 0) ? 0 : Double.NEGATIVE_INFINITY;
  }

  private double drawAt(double gaussian) {
    int rank = (int) (Math.exp(NormalTail.logCdf(gaussian)) * sorted.length);
    return sorted[Math.min(rank, sorted.length - 1)];
  }

  private double unbounded(double physical) {
    boolean hasLower = Double.isFinite(lowerBound);
    boolean hasUpper = Double.isFinite(upperBound);
    return hasLower || hasUpper
        ? (hasLower ? Math.log(physical - lowerBound) : 0)
            - (hasUpper ? Math.log(upperBound - physical) : 0)
        : physical;
  }

  private double bounded(double value) {
    if (Double.isInfinite(upperBound)) {
      return Double.isInfinite(lowerBound) ? value : lowerBound + Math.exp(value);
    }
    return Double.isInfinite(lowerBound)
        ? upperBound - Math.exp(-value)
        : lowerBound + (upperBound - lowerBound) / (1 + Math.exp(-value));
  }
}
