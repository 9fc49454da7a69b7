package org.rmlkit.plugins.transforms;

/** x = scale · exp(y): a gamma or an inverse gamma, by the distribution of y. */
final class ScaledExponential extends SolvedTransform {
  private final double scale;

  ScaledExponential(RealLineDistribution logarithm, double scale) {
    super(logarithm, 0, Double.POSITIVE_INFINITY);
    this.scale = scale;
  }

  @Override
  double link(double y) {
    return scale * Math.exp(y);
  }

  @Override
  double unlink(double physical) {
    return logRatio(physical, scale);
  }

  @Override
  double linkSlope(double y) {
    return link(y);
  }

  @Override
  double linkBend(double y) {
    return 1;
  }
}
