package org.rmlkit.internal.target;

/**
 * Writes the part C of a group's −log likelihood that is no sum of squares as two more rows t and s
 * of r, so that every method sees a least-squares problem: ½t² + ½s² = C + K, for a constant K.
 *
 * <p>One row would do for the value. But with an unknown sd, the k rows of data show GᵀG only half
 * of the information 2k in log sd, so that Gauss-Newton steps overshoot twofold. The row t ≈ C / √k
 * supplies the other half, and s is so large that it adds a slope and no curvature.
 *
 * @param count k, the rows that are not censored
 * @param centre a typical C, at which t is 0
 */
record RestRows(int count, double centre) {
  static final int ROWS = 2;

  /** t levels off where the errors are e²⁰ times their typical size, so that K can be finite. */
  private static final double REACH = 20;

  /** Correlation lowers C by at most this a row: half the logarithm of the smallest double. */
  private static final double CORRELATION_ALLOWANCE = 375;

  /** Returns K. */
  double constant() {
    return count * (REACH * REACH / 2 + CORRELATION_ALLOWANCE - RowScore.LOWEST_REST);
  }

  /** Writes t and s for a value of C. */
  void write(double rest, double[] residual, int first) {
    double stiffening = stiffening(rest);
    residual[first] = stiffening;
    residual[first + 1] = balance(rest, stiffening);
  }

  /** Returns dt/dC and ds/dC. */
  double[] slopes(double rest) {
    double stiffening = stiffening(rest);
    double share = stiffening / (Math.sqrt(count) * REACH);
    double slope = (1 - share * share) / Math.sqrt(count);
    return new double[] {slope, (1 - stiffening * slope) / balance(rest, stiffening)};
  }

  private double stiffening(double rest) {
    return Math.sqrt(count) * REACH * Math.tanh((rest - centre) / (count * REACH));
  }

  private double balance(double rest, double stiffening) {
    // Only the rounding of an absurdly large residual can make this less than 1.
    return Math.sqrt(Math.max(1, 2 * (rest + constant()) - stiffening * stiffening));
  }
}
