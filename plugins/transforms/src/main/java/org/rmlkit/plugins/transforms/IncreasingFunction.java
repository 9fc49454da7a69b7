package org.rmlkit.plugins.transforms;

/** A smooth increasing function on the real line. Far out, its value may overflow. */
@FunctionalInterface
interface IncreasingFunction {
  /** Enough to bisect any bracket that arises; Newton's method needs about five. */
  int MAX_ITERATIONS = 400;

  /** Without a bracket, a step goes at most this many times as far as the argument is from 0. */
  double FARTHEST_STEP = 8;

  /** A value and the slope there. */
  record Point(double value, double slope) {}

  Point at(double argument);

  /**
   * Finds where the function takes a value, by Newton steps that stay inside the bracket so far.
   *
   * @param closeEnough a residual from which one more step reaches full precision
   */
  default double solve(double target, double guess, double closeEnough) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double current = guess;
    double lastResidual = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      Point point = at(current);
      double residual = point.value - target;
      double next = current - residual / point.slope;
      if (residual == 0 || next == current) {
        return current;
      }
      if (residual < 0) {
        low = current;
      } else {
        high = current;
      }
      boolean inside = next > low && next < high;
      if (Math.abs(residual) <= closeEnough) {
        return inside ? next : current;
      }
      if (Double.isInfinite(high - low)) {
        double reach = FARTHEST_STEP * (1 + Math.abs(current));
        next = Math.abs(next - current) < reach ? next : current - Math.copySign(reach, residual);
      } else if (!inside || Math.abs(residual) > lastResidual / 2) {
        next = low + (high - low) / 2;
        if (next == low || next == high) {
          return next;
        }
      }
      lastResidual = Math.abs(residual);
      current = next;
    }
    return current;
  }
}
