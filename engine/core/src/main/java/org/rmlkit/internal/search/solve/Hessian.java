package org.rmlkit.internal.search.solve;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The quadratic model's matrix B ≈ I + GᵀG, plus a damping times I. It is factored as a square
 * matrix of the smaller side of G.
 */
public interface Hessian {
  /** Returns the v for which (B + damping · I)v is this vector. */
  double[] solve(double[] vector);

  /** Returns the same B with this damping. */
  Hessian damped(double damping);

  /** Returns vᵀBv. */
  double quadraticForm(double[] vector);

  /** Returns I + GᵀG. */
  static Hessian gaussNewton(Matrix jacobian) {
    return jacobian.columns() <= jacobian.rows()
        ? Dense.of(jacobian.columnGram(), jacobian.columns(), 0)
        : DataSpace.of(jacobian, jacobian.rowGram(), 0);
  }

  /** I + A for a flat n × n matrix A. */
  record Dense(double[] excess, int size, Cholesky factor) implements Hessian {
    /** A learned matrix must keep this much of the prior's curvature in every direction. */
    private static final double LEAST_CURVATURE = 0.1;

    static Dense of(double[] excess, int size, double damping) {
      return new Dense(excess, size, Cholesky.ofSemidefinite(excess, size, 1 + damping));
    }

    /** Returns I + A, or null unless that is safely positive definite. */
    static @Nullable Dense ifConvex(double[] excess, int size) {
      return Cholesky.of(excess, size, 1 - LEAST_CURVATURE) == null ? null : of(excess, size, 0);
    }

    @Override
    public double[] solve(double[] vector) {
      return factor.solve(vector);
    }

    @Override
    public Hessian damped(double damping) {
      return of(excess, size, damping);
    }

    @Override
    public double quadraticForm(double[] vector) {
      double sum = Vectors.squaredNorm(vector);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          sum += vector[i] * excess[i * size + j] * vector[j];
        }
      }
      return sum;
    }
  }

  /** I + GᵀG, inverted through the m × m matrix GGᵀ by Woodbury's identity. */
  record DataSpace(Matrix jacobian, double[] rowGram, double shift, Cholesky factor)
      implements Hessian {
    static DataSpace of(Matrix jacobian, double[] rowGram, double damping) {
      Cholesky factor = Cholesky.ofSemidefinite(rowGram, jacobian.rows(), 1 + damping);
      return new DataSpace(jacobian, rowGram, 1 + damping, factor);
    }

    @Override
    public double[] solve(double[] vector) {
      double[] informed = jacobian.transposeTimes(factor.solve(jacobian.times(vector)));
      return Vectors.scaled(1 / shift, Vectors.minus(vector, informed));
    }

    @Override
    public Hessian damped(double damping) {
      return of(jacobian, rowGram, damping);
    }

    @Override
    public double quadraticForm(double[] vector) {
      return Vectors.squaredNorm(vector) + Vectors.squaredNorm(jacobian.times(vector));
    }
  }
}
