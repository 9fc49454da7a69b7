package org.rmlkit.plugins.transforms;

/** x = location ± scale / tan(πp), where p is the mass beyond z. */
final class Cauchy extends OpenIntervalTransform {
  private final double location;
  private final double scale;

  Cauchy(double location, double scale) {
    super(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    this.location = location;
    this.scale = scale;
  }

  @Override
  double quantile(double gaussian) {
    return location + scale * standard(gaussian);
  }

  @Override
  double normalScore(double physical) {
    double distance = physical - location;
    double tail = Math.atan2(scale, Math.abs(distance)) / Math.PI;
    return Math.copySign(StandardNormal.quantile(tail), distance);
  }

  @Override
  double slope(double gaussian) {
    // Dividing twice keeps the square of a tiny sine from underflowing.
    double sine = Math.sin(Math.PI * StandardNormal.tail(gaussian));
    return scale * Math.PI * (StandardNormal.density(gaussian) / sine) / sine;
  }

  @Override
  double bend(double gaussian) {
    return 2 * Math.PI * StandardNormal.density(gaussian) * standard(gaussian) - gaussian;
  }

  private static double standard(double gaussian) {
    return Math.signum(gaussian) / Math.tan(Math.PI * StandardNormal.tail(gaussian));
  }
}
