package org.rmlkit.internal.results.content;

import java.util.Arrays;
import org.rmlkit.spi.Transform;

/**
 * One entry's prior as a table, so that it can be drawn without its plugin. Positions on the
 * prior's <em>scale</em> are log₁₀ x if it is logarithmic, and x otherwise.
 *
 * @param values x at evenly spaced z from −6 to 6; one value for a fixed entry
 * @param slopes dx/dz at the same z; for a discrete entry, those of its staircase smoothed
 */
public record PriorCurve(boolean logScale, double[] values, double[] slopes, ValueKind kind) {
  /** Beyond this z lies a billionth of the prior. */
  private static final double REACH = 6;

  /** Tabulates a transform at this many z, which is odd. */
  static PriorCurve of(Transform transform, int nodes, ValueKind kind) {
    if (transform.isConstant()) {
      return new PriorCurve(false, new double[] {transform.toPhysical(0)}, new double[1], kind);
    }
    double[] values = new double[nodes];
    double[] slopes = new double[nodes];
    for (int i = 0; i < nodes; i++) {
      double gaussian = gaussianAt(i, nodes);
      values[i] = transform.toPhysical(gaussian);
      slopes[i] =
          transform.isDiscrete()
              ? transform.toPhysical(gaussian + 0.5) - transform.toPhysical(gaussian - 0.5)
              : transform.derivative(gaussian);
    }
    return new PriorCurve(transform.isLogScale() && values[0] > 0, values, slopes, kind);
  }

  public boolean isFixed() {
    return values.length == 1;
  }

  /** Returns the position of x on the scale. */
  public double toScale(double value) {
    return logScale ? Math.log10(value) : value;
  }

  /** Returns x for a position on the scale. */
  public double fromScale(double position) {
    return logScale ? Math.pow(10, position) : position;
  }

  /** Returns the position of the quantile Φ(z), for |z| below 6. */
  public double positionAt(double gaussian) {
    if (isFixed()) {
      return values[0];
    }
    double step = 2 * REACH / (values.length - 1);
    double place = (gaussian + REACH) / step;
    int left = (int) place;
    double t = place - left;
    // Cubic Hermite interpolation.
    return (1 - t) * (1 - t) * ((1 + 2 * t) * toScale(values[left]) + t * step * slopeAt(left))
        + t * t * ((3 - 2 * t) * toScale(values[left + 1]) + (t - 1) * step * slopeAt(left + 1));
  }

  /** Returns the density per unit of the scale, and zero outside the table. */
  public double density(double anyPosition) {
    double position =
        kind instanceof ValueKind.Periodic circle ? circle.inRange(anyPosition) : anyPosition;
    int found = Arrays.binarySearch(values, fromScale(position));
    int left = found >= 0 ? Math.min(found, values.length - 2) : -found - 2;
    if (left < 0 || left >= values.length - 1) {
      return 0;
    }
    double from = toScale(values[left]);
    double share = (position - from) / (toScale(values[left + 1]) - from);
    double density = Math.exp((1 - share) * logDensityAt(left) + share * logDensityAt(left + 1));
    return Double.isFinite(density) ? density : 0;
  }

  /** Returns roughly the prior probability of a range of x. */
  public double massBetween(double low, double high) {
    double inside = 0;
    double total = 0;
    for (int node = 1; node < values.length; node++) {
      double gaussian = (gaussianAt(node - 1, values.length) + gaussianAt(node, values.length)) / 2;
      double mass = Math.exp(-0.5 * gaussian * gaussian);
      double overlap = Math.min(high, values[node]) - Math.max(low, values[node - 1]);
      inside += overlap > 0 ? mass * overlap / (values[node] - values[node - 1]) : 0;
      total += mass;
    }
    return inside / total;
  }

  private double logDensityAt(int node) {
    double gaussian = gaussianAt(node, values.length);
    return -0.5 * (gaussian * gaussian + Math.log(2 * Math.PI)) - Math.log(slopeAt(node));
  }

  private double slopeAt(int node) {
    return logScale ? slopes[node] / values[node] / Math.log(10) : slopes[node];
  }

  private static double gaussianAt(int node, int nodes) {
    return REACH * (2.0 * node / (nodes - 1) - 1);
  }
}
