package org.rmlkit.internal.problem.prior;

import org.rmlkit.internal.algebra.Vectors;

/** Solves Lz = y from products alone, by conjugate gradients on the normal equations. */
final class LeastSquaresPreimage {
  /** Reduces the gradient until the weakest wave that a field keeps is resolved. */
  private static final double REDUCTION = 1e-10;

  /** A smooth field needs about a thousand; the caller checks what was reached. */
  private static final int MOST_ITERATIONS = 3000;

  private LeastSquaresPreimage() {}

  /** Starting from 0 keeps z out of the null space, and so makes it the shortest. */
  static double[] of(GaussianMap map, double[] wanted) {
    double[] solution = new double[map.dimension()];
    double[] residual = onlyKnown(wanted.clone(), wanted);
    double[] direction = map.applyTransposed(residual);
    double size = Vectors.squaredNorm(direction);
    double enough = REDUCTION * REDUCTION * size;
    for (int iteration = 0; iteration < MOST_ITERATIONS && size > enough; iteration++) {
      double[] image = onlyKnown(map.apply(direction), wanted);
      double length = size / Vectors.squaredNorm(image);
      Vectors.addScaled(solution, length, direction);
      Vectors.addScaled(residual, -length, image);
      double[] gradient = map.applyTransposed(residual);
      double nextSize = Vectors.squaredNorm(gradient);
      direction = Vectors.plusScaled(gradient, nextSize / size, direction);
      size = nextSize;
    }
    return solution;
  }

  private static double[] onlyKnown(double[] values, double[] wanted) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Double.isNaN(wanted[i]) ? 0 : values[i];
    }
    return values;
  }
}
