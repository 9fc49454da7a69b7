package org.rmlkit.plugins.transforms;

/** x = location ∓ scale · log 2p, where p is the mass beyond z. */
final class Laplace extends OpenIntervalTransform {
  private final double location;
  private final double scale;

  Laplace(double location, double scale) {
    super(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    this.location = location;
    this.scale = scale;
  }

  @Override
  double quantile(double gaussian) {
    return location - Math.signum(gaussian) * scale * Math.log(2 * StandardNormal.tail(gaussian));
  }

  @Override
  double normalScore(double physical) {
    double distance = physical - location;
    double tail = Math.exp(-Math.abs(distance) / scale) / 2;
    return Math.copySign(StandardNormal.quantile(tail), distance);
  }

  @Override
  double slope(double gaussian) {
    return scale * hazard(gaussian);
  }

  @Override
  double bend(double gaussian) {
    return Math.signum(gaussian) * hazard(gaussian) - gaussian;
  }

  private static double hazard(double gaussian) {
    return StandardNormal.density(gaussian) / StandardNormal.tail(gaussian);
  }
}
