package org.rmlkit.internal.emulation.surrogate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.rmlkit.internal.algebra.Vectors;

/**
 * An affine function plus multiquadrics √(1 + ρ²/ℓ²) around centres, with several outputs. A long ℓ
 * makes it close to a polynomial, and a short one local.
 */
final class Interpolant {
  private final double[][] centresByAxis;
  private final double squaredLength;

  /** For each output: the weights of the centres, the slopes, and the constant. */
  private final double[][] coefficients;

  private Interpolant(double[][] centresByAxis, double squaredLength, double[][] coefficients) {
    this.centresByAxis = centresByAxis;
    this.squaredLength = squaredLength;
    this.coefficients = coefficients;
  }

  /**
   * Fits one, unless its equations are singular.
   *
   * @param smoothing lets the fit miss the values, which noise and rounding call for
   */
  static Optional<Interpolant> fit(
      double[][] centres, double[][] values, double length, double smoothing) {
    int count = centres.length;
    int dimension = centres[0].length;
    int size = count + dimension + 1;
    double[][] byAxis = new double[dimension][count];
    DMatrixRMaj system = new DMatrixRMaj(size, size);
    DMatrixRMaj targets = new DMatrixRMaj(size, values[0].length);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        double distance = Vectors.squaredDistance(centres[i], centres[j]);
        system.set(i, j, Math.sqrt(1 + distance / (length * length)) - (i == j ? smoothing : 0));
      }
      for (int axis = 0; axis <= dimension; axis++) {
        system.set(i, count + axis, axis < dimension ? centres[i][axis] : 1);
        system.set(count + axis, i, system.get(i, count + axis));
      }
      for (int axis = 0; axis < dimension; axis++) {
        byAxis[axis][i] = centres[i][axis];
      }
      System.arraycopy(values[i], 0, targets.data, i * values[i].length, values[i].length);
    }
    DMatrixRMaj solution = new DMatrixRMaj(size, targets.numCols);
    if (!CommonOps_DDRM.solve(system, targets, solution) || !Vectors.isFinite(solution.data)) {
      return Optional.empty();
    }
    return Optional.of(
        new Interpolant(
            byAxis, length * length, CommonOps_DDRM.transpose(solution, null).get2DData()));
  }

  double[] at(double[] point) {
    return outputs(basis(point));
  }

  /** Returns the gradient of half the outputs' squared norm. */
  double[] gradient(double[] point) {
    int count = centresByAxis[0].length;
    double[] basis = basis(point);
    double[] outputs = outputs(basis);
    double[] pulled = new double[basis.length];
    for (int k = 0; k < outputs.length; k++) {
      Vectors.addScaled(pulled, outputs[k], coefficients[k]);
    }
    double total = 0;
    for (int i = 0; i < count; i++) {
      pulled[i] /= squaredLength * basis[i];
      total += pulled[i];
    }
    double[] gradient = new double[point.length];
    for (int axis = 0; axis < point.length; axis++) {
      gradient[axis] =
          total * point[axis] - Vectors.dot(centresByAxis[axis], pulled) + pulled[count + axis];
    }
    return gradient;
  }

  /** Returns the outputs, and then their derivatives along each axis. */
  List<double[]> withSlopes(double[] point) {
    int count = centresByAxis[0].length;
    double[] basis = basis(point);
    List<double[]> all = new ArrayList<>(List.of(outputs(basis)));
    for (int i = 0; i < count; i++) {
      basis[i] = 1 / (squaredLength * basis[i]);
    }
    for (int axis = 0; axis < point.length; axis++) {
      double[] centres = centresByAxis[axis];
      double[] slopes = new double[basis.length];
      double coordinate = point[axis];
      for (int i = 0; i < count; i++) {
        slopes[i] = (coordinate - centres[i]) * basis[i];
      }
      slopes[count + axis] = 1;
      all.add(outputs(slopes));
    }
    return all;
  }

  private double[] outputs(double[] basis) {
    double[] outputs = new double[coefficients.length];
    Arrays.setAll(outputs, k -> Vectors.dot(coefficients[k], basis));
    return outputs;
  }

  private double[] basis(double[] point) {
    int count = centresByAxis[0].length;
    double[] basis = new double[count + point.length + 1];
    for (int axis = 0; axis < point.length; axis++) {
      double[] centres = centresByAxis[axis];
      double coordinate = point[axis];
      for (int i = 0; i < count; i++) {
        basis[i] += (centres[i] - coordinate) * (centres[i] - coordinate);
      }
      basis[count + axis] = coordinate;
    }
    double scale = 1 / squaredLength;
    for (int i = 0; i < count; i++) {
      basis[i] = Math.sqrt(1 + basis[i] * scale);
    }
    basis[basis.length - 1] = 1;
    return basis;
  }
}
