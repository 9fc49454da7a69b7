package org.rmlkit.internal.target;

import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/**
 * A point with the residual's first derivatives.
 *
 * @param jacobian G = ∂r/∂z
 * @param physicalJacobian the model's own ∂g/∂x, flat; empty unless second derivatives need it
 */
public record Linearization(Point point, Matrix jacobian, double[] physicalJacobian) {
  /** Returns z + Gᵀr, the gradient of the point's objective. */
  public double[] gradient() {
    return Vectors.plus(point.position(), jacobian.transposeTimes(point.residual()));
  }
}
