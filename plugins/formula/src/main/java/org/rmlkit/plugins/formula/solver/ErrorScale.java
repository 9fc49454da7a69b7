package org.rmlkit.plugins.formula.solver;

/**
 * The error allowed in each number of u. It is relative, so that units do not matter, down to a
 * floor that follows the largest values so far.
 */
final class ErrorScale {
  /** A state that has decayed stays accurate through this share of its peak: six decades. */
  private static final double SHARE_OF_OWN_PEAK = 1e-6;

  /** Below this share of the largest state, rounding in the rates may be all that a state holds. */
  private static final double SHARE_OF_LARGEST = 1e-12;

  /** The size assumed of states that all start at 0; smaller than what any usual unit gives. */
  private static final double SIZE_IF_UNKNOWN = 1e-12;

  /** Sensitivities only guide a search, and pass through 0 often, so their floor is higher. */
  private static final double SHARE_OF_SENSITIVITY_PEAK = 1e-2;

  private final double tolerance;
  private final double givenFloor;
  private final double leastFloor;
  private final int width;
  private final double[] inverseParameterSizes;
  private final double[] peaks;
  private double largest;

  ErrorScale(Equations equations, IntegrationLimits limits, double[] initial) {
    tolerance = limits.tolerance();
    givenFloor = limits.absoluteTolerance().orElse(Double.NaN) / tolerance;
    width = equations.width();
    inverseParameterSizes = new double[width];
    for (int column = 1; column < width; column++) {
      double size = equations.parameterSize(column);
      inverseParameterSizes[column] = size >= Double.MIN_NORMAL ? 1 / size : 1;
    }
    peaks = new double[initial.length];
    notePeaks(initial);
    leastFloor = largest == 0 ? SIZE_IF_UNKNOWN : Double.MIN_NORMAL;
  }

  double tolerance() {
    return tolerance;
  }

  void notePeaks(double[] states) {
    for (int i = 0; i < states.length; i++) {
      peaks[i] = Math.max(peaks[i], Math.abs(states[i]));
    }
    for (int i = 0; i < states.length; i += width) {
      largest = Math.max(largest, peaks[i]);
    }
  }

  /** Returns the largest error of a step from one u to another, over what is allowed. */
  double norm(double[] error, double[] from, double[] to) {
    double worst = 0;
    for (int state = 0; state < error.length; state += width) {
      double size = Math.max(floor(state), Math.max(Math.abs(from[state]), Math.abs(to[state])));
      worst = Math.max(worst, Math.abs(error[state]) / size);
      for (int column = 1; column < width; column++) {
        int i = state + column;
        double least =
            Math.max(size * inverseParameterSizes[column], SHARE_OF_SENSITIVITY_PEAK * peaks[i]);
        worst = Math.max(worst, Math.abs(error[i]) / (least + Math.abs(to[i])));
      }
    }
    return worst / tolerance;
  }

  /** Tells whether a whole step is within the tolerance of the largest state. */
  boolean isNegligible(double[] from, double[] to) {
    for (int state = 0; state < from.length; state += width) {
      if (!(Math.abs(to[state] - from[state]) <= tolerance * Math.max(largest, leastFloor))) {
        return false;
      }
    }
    return true;
  }

  private double floor(int state) {
    return Double.isNaN(givenFloor)
        ? Math.max(
            leastFloor, Math.max(SHARE_OF_OWN_PEAK * peaks[state], SHARE_OF_LARGEST * largest))
        : givenFloor;
  }
}
