package org.rmlkit.internal.search;

import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Linearization;

/**
 * A factor's Gauss-Newton model at one point.
 *
 * @param gram GᵀG, flat
 */
record LocalFit(double[] position, double objective, double[] gradient, double[] gram) {
  /** Data that add a hundredth to the prior's precision hardly notice a coordinate. */
  private static final double FLAT_INFORMATION = 0.01;

  static LocalFit of(Factor factor, Linearization at) {
    double[] position = factor.project(at.point().position());
    Matrix jacobian = factor.jacobian(at.jacobian());
    return new LocalFit(
        position,
        factor.objective(at.point()),
        Vectors.plus(position, jacobian.transposeTimes(factor.residual(at.point()))),
        jacobian.columnGram());
  }

  /** Tells whether the data hardly notice the coordinates here. */
  boolean isFlat() {
    return Vectors.max(gram) < FLAT_INFORMATION;
  }

  /**
   * Returns the model's Gaussian, moved downhill.
   *
   * @param damping holds back the directions whose precision is below it; infinite to stay put
   */
  LaplaceApproximation approximation(double damping, int mode) {
    Cholesky precision = Cholesky.ofSemidefinite(gram, position.length, 1);
    double[] step =
        Double.isInfinite(damping)
            ? new double[position.length]
            : Cholesky.ofSemidefinite(gram, position.length, 1 + damping).solve(gradient);
    Gaussian shape = new Gaussian(Vectors.minus(position, step), precision);
    double decrease = Vectors.dot(step, gradient) - shape.squaredDistance(position) / 2;
    return new LaplaceApproximation(shape, objective - decrease, mode);
  }
}
