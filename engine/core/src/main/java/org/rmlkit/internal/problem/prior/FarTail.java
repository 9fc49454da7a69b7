package org.rmlkit.internal.problem.prior;

import java.util.Optional;
import org.rmlkit.spi.Transform;

/**
 * What is left of a prior beyond a bound that lies too far out for {@link Truncated}. A hierarchy
 * gets there when its spread is small and its mean is on the wrong side of the bound. The density
 * then falls exponentially from the bound, to a part in a thousand.
 *
 * @param inward 1 for a lower bound and -1 for an upper one
 * @param scale the distance over which the density falls by the factor e
 * @param base the prior before the cut
 */
public record FarTail(double bound, double inward, double scale, Transform base)
    implements Transform {
  /** Past this many scales lies no mass that a double can hold beside 1. */
  private static final double LEAST_SCALES_TO_OTHER_END = 40;

  /** Cuts a prior to (min, max) if one of them lies that far out and the other does not matter. */
  public static Optional<Transform> of(Transform base, double min, double max) {
    double inward = min > base.toPhysical(0) ? 1 : -1;
    double bound = inward > 0 ? min : max;
    double edge = inward * base.toGaussian(bound);
    if (!(edge >= Truncated.FARTHEST_START) || Double.isInfinite(edge)) {
      return Optional.empty();
    }
    // The normal's hazard at the edge is the edge plus its inverse.
    double scale = base.derivative(inward * edge) / (edge + 1 / edge);
    return scale > 0 && max - min > LEAST_SCALES_TO_OTHER_END * scale
        ? Optional.of(new FarTail(bound, inward, scale, base))
        : Optional.empty();
  }

  @Override
  public double toPhysical(double gaussian) {
    double distance = -scale * NormalTail.logCdf(-inward * gaussian);
    return bound + inward * Math.max(distance, Math.ulp(bound));
  }

  @Override
  public double toGaussian(double physical) {
    double scales = Math.max(0, inward * (physical - bound)) / scale;
    return -inward * NormalTail.quantile(-scales);
  }

  @Override
  public double derivative(double gaussian) {
    return scale * hazard(inward * gaussian);
  }

  @Override
  public double secondDerivative(double gaussian) {
    return derivative(gaussian) * (inward * hazard(inward * gaussian) - gaussian);
  }

  @Override
  public double lowerBound() {
    return inward > 0 ? bound : base.lowerBound();
  }

  @Override
  public double upperBound() {
    return inward > 0 ? base.upperBound() : bound;
  }

  private static double hazard(double gaussian) {
    return Math.exp(NormalTail.logDensity(gaussian) - NormalTail.logCdf(-gaussian));
  }
}
