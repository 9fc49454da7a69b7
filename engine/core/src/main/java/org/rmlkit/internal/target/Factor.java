package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/**
 * A part of the posterior that is explored and approximated on its own: some coordinates a of z,
 * and the residuals that depend on them. Factors shape the proposal only. The weights use the whole
 * posterior, so a wrong split costs runs and never correctness.
 */
public interface Factor {
  /** Returns the factor that is the whole posterior. */
  static Factor whole(int dimension, int residualCount) {
    return new Block(
        IntStream.range(0, dimension).toArray(), IntStream.range(0, residualCount).toArray());
  }

  /** Returns the length of a. */
  int dimension();

  /** Returns a for z. */
  double[] project(double[] position);

  /** Changes z so that its coordinates are a. */
  void assign(double[] position, double[] coordinates);

  /** Returns this factor's part of r. */
  double[] residual(Point point);

  /** Returns the derivative of that part with respect to a. */
  Matrix jacobian(Matrix whole);

  /** Tells whether this factor can describe the posterior around a minimum. */
  boolean describes(Linearization minimum);

  /** Returns ½|a|² plus this factor's part of the misfit, at a point that has its outputs. */
  default double objective(Point point) {
    return point.isUsable()
        ? (Vectors.squaredNorm(project(point.position())) + Vectors.squaredNorm(residual(point)))
            / 2
        : Double.POSITIVE_INFINITY;
  }

  /** Some entries of z, with the rows of r that only they move. */
  record Block(int[] coordinates, int[] rows) implements Factor {
    @Override
    public int dimension() {
      return coordinates.length;
    }

    @Override
    public double[] project(double[] position) {
      return Vectors.select(position, coordinates);
    }

    @Override
    public void assign(double[] position, double[] values) {
      for (int i = 0; i < coordinates.length; i++) {
        position[coordinates[i]] = values[i];
      }
    }

    @Override
    public double[] residual(Point point) {
      return Vectors.select(point.residual(), rows);
    }

    @Override
    public Matrix jacobian(Matrix whole) {
      return whole.select(rows, coordinates);
    }

    @Override
    public boolean describes(Linearization minimum) {
      Matrix whole = minimum.jacobian();
      return IntStream.range(0, whole.columns())
          .filter(j -> Arrays.binarySearch(coordinates, j) < 0)
          .allMatch(j -> Arrays.stream(rows).allMatch(i -> whole.get(i, j) == 0));
    }
  }

  /**
   * The few directions of a long z that the data inform; the others keep their prior.
   *
   * @param basis orthonormal columns
   */
  record Subspace(Matrix basis) implements Factor {
    /** A squared distance that shifts the prior's draws so far keeps 60% of them effective. */
    private static final double FARTHEST_OUTSIDE = 0.5;

    @Override
    public int dimension() {
      return basis.columns();
    }

    @Override
    public double[] project(double[] position) {
      return basis.transposeTimes(position);
    }

    @Override
    public void assign(double[] position, double[] values) {
      Vectors.addScaled(position, 1, basis.times(Vectors.minus(values, project(position))));
    }

    @Override
    public double[] residual(Point point) {
      return point.residual();
    }

    @Override
    public Matrix jacobian(Matrix whole) {
      return whole.times(basis);
    }

    /** The other directions keep their prior, which cannot reach a minimum far out along them. */
    @Override
    public boolean describes(Linearization minimum) {
      double[] position = minimum.point().position();
      return Vectors.squaredDistance(position, basis.times(project(position))) < FARTHEST_OUTSIDE;
    }
  }
}
