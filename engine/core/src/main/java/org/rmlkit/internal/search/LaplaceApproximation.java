package org.rmlkit.internal.search;

import org.rmlkit.internal.algebra.Gaussian;

/**
 * A Laplace approximation, at a mode or on a ridge that leads to one.
 *
 * @param objective −log π at its centre, up to a constant
 * @param mode the index of that mode
 */
public record LaplaceApproximation(Gaussian shape, double objective, int mode) {
  /** Returns the log of its mass, up to the same constant. */
  public double logMass() {
    return -objective - shape.logPeak();
  }

  /** Returns its estimate of log π at a point. */
  double logHeight(double[] point) {
    return -objective - shape.squaredDistance(point) / 2;
  }
}
