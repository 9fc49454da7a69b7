package org.rmlkit.internal.problem.prior;

import static org.rmlkit.internal.problem.prior.NormalTail.LOG_HALF;
import static org.rmlkit.internal.problem.prior.NormalTail.logCdf;
import static org.rmlkit.internal.problem.prior.NormalTail.logDensity;
import static org.rmlkit.internal.problem.prior.NormalTail.logMass;
import static org.rmlkit.internal.problem.prior.NormalTail.logSum;
import static org.rmlkit.internal.problem.prior.NormalTail.quantile;

import java.util.List;
import org.rmlkit.spi.Transform;

/**
 * Any prior T, cut to an interval and renormalised: x = T(y), where y is a standard normal cut to
 * the interval's image (a, b). So Φ(y) = Φ(a) + M Φ(z), with the mass M = Φ(b) − Φ(a).
 *
 * <p>Next to a bound, y would round onto a or b long before x has to round onto the bound. There
 * the distance from the bound is carried by itself, in series.
 */
public final class Truncated implements Transform {
  /** An interval that starts farther out than this is beyond what transforms promise. */
  static final double FARTHEST_START = 30;

  /** A cut at 30 pushes the z of 30 out to a y of 30√2, which this covers. */
  private static final double FARTHEST_PUSHED = 44;

  /** Below this, five terms of the series for a distance reach full precision. */
  private static final double SERIES_REACH = 1e-3;

  /** Below this distance in y, T is its own quadratic to about eleven digits. */
  private static final double NEAR = 1e-5;

  private final Transform base;
  private final End lower;
  private final End upper;
  private final double logMass;

  /** One end of the interval, mirrored if it is the upper, so that y always grows inwards. */
  private static final class End {
    final double sign;
    final double bound;
    final double edge;
    final double logMassOutside;
    final double slope;
    final double curvature;
    final double farthest;

    End(Transform base, double sign, double bound) {
      this.sign = sign;
      this.bound = bound;
      boolean cuts = bound > base.lowerBound() && bound < base.upperBound();
      edge = cuts ? sign * base.toGaussian(bound) : Double.NEGATIVE_INFINITY;
      logMassOutside = logCdf(edge);
      // A cut on the other side pushes y past the 30 that is promised, so find how far T works.
      double limit = worksAt(base, -sign * FARTHEST_PUSHED) ? -FARTHEST_PUSHED : -FARTHEST_START;
      while (limit > -FARTHEST_PUSHED && worksAt(base, sign * (limit - 1))) {
        limit--;
      }
      farthest = limit;
      slope = edge >= limit ? base.derivative(sign * edge) : Double.NaN;
      curvature = edge >= limit ? sign * base.secondDerivative(sign * edge) : Double.NaN;
    }

    private static boolean worksAt(Transform base, double y) {
      try {
        return Double.isFinite(base.toPhysical(y) + base.derivative(y) + base.secondDerivative(y));
      } catch (RuntimeException e) {
        return false;
      }
    }

    /** Returns the distance from the edge within which this much mass lies, or NaN if not small. */
    double distanceHolding(double logMass) {
      double e = Math.exp(logMass - logDensity(edge));
      double a = edge;
      if (!(e * Math.max(1, Math.abs(a)) < SERIES_REACH)) {
        return Double.NaN;
      }
      double fourth = a * (7 + 6 * a * a) / 24 + e * (7 + a * a * (46 + 24 * a * a)) / 120;
      return e * (1 + e * (a / 2 + e * ((1 + 2 * a * a) / 6 + e * fourth)));
    }

    boolean isNear(double distance) {
      return slope > 0 && distance * Math.max(1, Math.abs(curvature / slope)) < NEAR;
    }

    double physicalAt(double distance) {
      return bound + sign * distance * (slope + curvature * distance / 2);
    }

    /** Returns the log of the base's mass between this end and x, whose image is y. */
    double logMassUpTo(double physical, double y) {
      double linear = sign * (physical - bound) / slope;
      double distance =
          isNear(linear) ? linear * (1 - curvature / slope * linear / 2) : sign * y - edge;
      return logMass(edge, sign * y, Math.max(0, distance));
    }
  }

  /** Cuts to (min, max), which must overlap the base's support; either may be infinite. */
  public Truncated(Transform base, double min, double max) {
    this.base = base;
    lower = new End(base, 1, Math.max(min, base.lowerBound()));
    upper = new End(base, -1, Math.min(max, base.upperBound()));
    logMass = lower.logMassUpTo(upper.bound, -upper.edge);
  }

  /** Tells whether the interval is within reach and has room for distinct values. */
  public boolean isUsable() {
    return Math.max(lower.edge, upper.edge) < FARTHEST_START
        && Double.isFinite(logMass)
        && Math.nextUp(lower.bound) < upper.bound;
  }

  /** Returns y for z. */
  private double inner(double gaussian) {
    End end = gaussian <= 0 ? lower : upper;
    double logInside = logMass + logCdf(-Math.abs(gaussian));
    return inner(gaussian, logInside, end.distanceHolding(logInside));
  }

  private double inner(double gaussian, double logInside, double distance) {
    End end = gaussian <= 0 ? lower : upper;
    double y;
    if (!Double.isNaN(distance)) {
      y = end.sign * (end.edge + distance);
    } else {
      double logTail = logSum(end.logMassOutside, logInside);
      if (logTail > LOG_HALF) {
        end = gaussian <= 0 ? upper : lower;
        logTail = logSum(end.logMassOutside, logMass + logCdf(Math.abs(gaussian)));
      }
      y = end.sign * quantile(logTail);
    }
    return Math.max(lower.farthest, Math.min(-upper.farthest, y));
  }

  @Override
  public double toPhysical(double gaussian) {
    End end = gaussian <= 0 ? lower : upper;
    double logInside = logMass + logCdf(-Math.abs(gaussian));
    double distance = end.distanceHolding(logInside);
    double physical =
        end.isNear(distance)
            ? end.physicalAt(distance)
            : base.toPhysical(inner(gaussian, logInside, distance));
    return Math.max(Math.nextUp(lower.bound), Math.min(Math.nextDown(upper.bound), physical));
  }

  @Override
  public double toGaussian(double physical) {
    if (physical <= lower.bound || physical >= upper.bound) {
      return physical <= lower.bound ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    double y = base.toGaussian(physical);
    if (Double.isInfinite(y)) {
      return y;
    }
    double logBelow = lower.logMassUpTo(physical, y) - logMass;
    return logBelow <= LOG_HALF
        ? quantile(logBelow)
        : -quantile(upper.logMassUpTo(physical, y) - logMass);
  }

  @Override
  public double derivative(double gaussian) {
    double y = inner(gaussian);
    return base.derivative(y) * innerSlope(gaussian, y);
  }

  @Override
  public double secondDerivative(double gaussian) {
    double y = inner(gaussian);
    double slope = innerSlope(gaussian, y);
    return slope * (base.secondDerivative(y) * slope + base.derivative(y) * (y * slope - gaussian));
  }

  /** Returns dy/dz = M φ(z) / φ(y). */
  private double innerSlope(double gaussian, double y) {
    return Math.exp(logMass + 0.5 * (y - gaussian) * (y + gaussian));
  }

  @Override
  public double lowerBound() {
    return lower.bound;
  }

  @Override
  public double upperBound() {
    return upper.bound;
  }

  @Override
  public boolean isLogScale() {
    return base.isLogScale();
  }

  @Override
  public boolean isDiscrete() {
    return base.isDiscrete();
  }

  @Override
  public boolean isWholeNumber() {
    return base.isWholeNumber();
  }

  @Override
  public List<String> labels() {
    return base.labels();
  }
}
