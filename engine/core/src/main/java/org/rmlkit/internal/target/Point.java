package org.rmlkit.internal.target;

import org.rmlkit.internal.algebra.Vectors;

/**
 * The model's result at one z.
 *
 * @param position z
 * @param parameters x
 * @param predicted g(x); empty if the run gave no result
 * @param residual the whitened residual r; empty likewise
 * @param misfit ½|r|²; infinite likewise. With an error model it holds a large constant, so only
 *     its differences mean anything.
 * @param lackOfFit the part of the misfit that is in the rows of the data, for {@link
 *     Likelihood#isPoorFit}
 */
public record Point(
    double[] position,
    double[] parameters,
    double[] predicted,
    double[] residual,
    double misfit,
    double lackOfFit) {
  private static final double[] NONE = {};

  /**
   * The most outputs that a set of points holds, which with their residuals take 48 MB. A study
   * holds a few such sets, and must fit in 256 MB.
   */
  private static final long OUTPUTS_KEPT = 3_000_000;

  public static Point failed(double[] position, double[] parameters) {
    return impossible(position, parameters, NONE);
  }

  /** Returns a point whose outputs cannot give the measurements. */
  static Point impossible(double[] position, double[] parameters, double[] predicted) {
    return new Point(
        position, parameters, predicted, NONE, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Tells whether the posterior density here is above zero. */
  public boolean isUsable() {
    return misfit < Double.POSITIVE_INFINITY;
  }

  /** Tells whether the run failed or was not completed. */
  public boolean hasFailed() {
    return predicted.length == 0 && !isUsable();
  }

  /**
   * Returns the point without its outputs if this many points would crowd the memory; see {@link
   * ModelAccess#restore}.
   */
  public Point asOneOf(int count) {
    return isUsable() && (long) count * predicted.length > OUTPUTS_KEPT ? withoutOutputs() : this;
  }

  /** Returns a usable point without its outputs and residuals. */
  public Point withoutOutputs() {
    return new Point(position, parameters, NONE, NONE, misfit, lackOfFit);
  }

  /** Returns ½|z|² + ½|r|², which is −log π up to a constant. */
  public double objective() {
    return misfit + Vectors.squaredNorm(position) / 2;
  }
}
