package org.rmlkit.plugins.transforms;

/** A transform z → y → x, where y has no closed form and x is a simple function of it. */
abstract class SolvedTransform extends OpenIntervalTransform {
  private final RealLineDistribution distribution;

  SolvedTransform(RealLineDistribution distribution, double lowerBound, double upperBound) {
    super(lowerBound, upperBound);
    this.distribution = distribution;
  }

  /** Returns x for y. */
  abstract double link(double y);

  /** Returns y for x. */
  abstract double unlink(double physical);

  /** Returns dx/dy. */
  abstract double linkSlope(double y);

  /** Returns d²x/dy² divided by dx/dy. */
  abstract double linkBend(double y);

  @Override
  final double quantile(double gaussian) {
    return link(solve(gaussian));
  }

  @Override
  final double normalScore(double physical) {
    return distribution.normalScore(unlink(physical));
  }

  @Override
  final double slope(double gaussian) {
    double y = solve(gaussian);
    return linkSlope(y) * (StandardNormal.density(gaussian) / distribution.density(y));
  }

  @Override
  final double bend(double gaussian) {
    double y = solve(gaussian);
    double rate = StandardNormal.density(gaussian) / distribution.density(y);
    return (linkBend(y) - distribution.logDensitySlope(y)) * rate - gaussian;
  }

  private double solve(double gaussian) {
    return distribution.quantile(StandardNormal.withinReach(gaussian));
  }
}
