package org.rmlkit.internal.problem.prior;

/**
 * The linear map y = Lz from independent standard normals z to one standard normal y for each entry
 * of x. The row of a fixed entry is zero.
 */
public interface GaussianMap {
  /** Returns the length of z. */
  int dimension();

  /** Returns Lz as a new array. */
  double[] apply(double[] independent);

  /** Returns Lᵀv as a new array. */
  double[] applyTransposed(double[] perEntry);

  /**
   * Returns the shortest z among those whose Lz is nearest to y, where a NaN in y fits anything.
   */
  default double[] nearestPreimage(double[] perEntry) {
    return LeastSquaresPreimage.of(this, perEntry);
  }
}
