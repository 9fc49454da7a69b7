package org.rmlkit.plugins.transforms;

/**
 * The distribution of a variable y, such as a logarithm, in which both tails stay representable.
 * Its quantiles are solved for in units of z, where the equation is nearly linear.
 */
interface RealLineDistribution {
  /** Below this, exp(y) is about to underflow, and a tail is its series' first term. */
  double DEEP_TAIL = -600;

  /** Newton's next step squares an error in z of this size, which leaves none. */
  double CLOSE_ENOUGH = 1e-9;

  double massBelow(double y);

  double massAbove(double y);

  double density(double y);

  /** Returns d log density / dy. */
  double logDensitySlope(double y);

  /** Returns roughly the y for z. */
  double guess(double gaussian);

  default double normalScore(double y) {
    double below = massBelow(y);
    return below <= 0.5 ? StandardNormal.quantile(below) : -StandardNormal.quantile(massAbove(y));
  }

  default double quantile(double gaussian) {
    IncreasingFunction score =
        y -> {
          double value = normalScore(y);
          return new IncreasingFunction.Point(value, density(y) / StandardNormal.density(value));
        };
    return score.solve(gaussian, guess(gaussian), CLOSE_ENOUGH);
  }
}
