package org.rmlkit.internal.problem.prior;

import org.rmlkit.spi.Transform;

/** The range of y over which a discrete prior keeps one value. An outermost step has no end. */
public record Step(double from, double to) {
  /** Far enough past an edge in y to outweigh rounding, and less than any step's width. */
  private static final double PAST_EDGE = 1e-11;

  /** Returns the step of one of a prior's values. */
  public static Step of(Transform staircase, double value) {
    return staircase.isConstant()
        ? new Step(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
        : new Step(
            staircase.toGaussian(Math.nextDown(value)), staircase.toGaussian(Math.nextUp(value)));
  }

  /** Counts a prior's values, up to a limit. */
  public static int count(Transform staircase, int most) {
    int count = 0;
    for (double y = -Prior.FARTHEST_GAUSSIAN; count < most && Double.isFinite(y); count++) {
      y = of(staircase, staircase.toPhysical(y)).justAbove();
    }
    return count;
  }

  /** Returns the mean of y within the step. */
  public double mean() {
    return height(from) - height(to);
  }

  /** Returns the variance of y within the step. */
  public double variance() {
    return 1 + moment(from) - moment(to) - mean() * mean();
  }

  double justBelow() {
    return from - PAST_EDGE;
  }

  double justAbove() {
    return to + PAST_EDGE;
  }

  /** Returns the density at an edge over the step's mass. */
  private double height(double edge) {
    double logMass =
        Double.isInfinite(to - from)
            ? NormalTail.logCdf(Math.min(to, -from))
            : NormalTail.logMass(from, to, to - from);
    return Math.exp(NormalTail.logDensity(edge) - logMass);
  }

  private double moment(double edge) {
    return Double.isInfinite(edge) ? 0 : edge * height(edge);
  }
}
