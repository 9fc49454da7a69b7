package org.rmlkit.internal.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The few directions in which the outputs of some runs differ, so that thousands of outputs cost no
 * more to emulate than a few dozen.
 *
 * @param directions each a change of the outputs, of length 1 by the measure that chose it
 * @param coordinates for each direction, how far each run lies along it
 */
record OutputBasis(List<double[]> directions, List<double[]> coordinates) {
  /** Smooth outputs need fewer; noisy ones would need all, and gain nothing. */
  private static final int MOST_DIRECTIONS = 100;

  /**
   * How one run's outputs differ from those of a reference.
   *
   * @param measured the same change in units in which its length says how much it matters
   */
  record Change(double[] outputs, double[] measured) {
    double length() {
      return Vectors.norm(measured);
    }
  }

  /**
   * Takes directions by Gram-Schmidt, each from the run that is described worst so far.
   *
   * @param tolerance the measured length that may be left out of a change of ordinary length
   * @param ordinaryLength longer changes may lose more in proportion
   */
  static OutputBasis of(List<Change> changes, double tolerance, double ordinaryLength) {
    int count = changes.size();
    double[][] rests =
        changes.stream().map(change -> change.measured.clone()).toArray(double[][]::new);
    double[] allowed =
        changes.stream()
            .mapToDouble(change -> tolerance * Math.max(1, change.length() / ordinaryLength))
            .toArray();
    List<double[]> directions = new ArrayList<>();
    List<double[]> coordinates = new ArrayList<>();
    while (directions.size() < MOST_DIRECTIONS) {
      double[] excess = new double[count];
      Arrays.setAll(excess, i -> Vectors.norm(rests[i]) / allowed[i]);
      int worst = 0;
      for (int i = 1; i < count; i++) {
        worst = excess[i] > excess[worst] ? i : worst;
      }
      if (!(excess[worst] > 1)) {
        break;
      }
      double length = Vectors.norm(rests[worst]);
      double[] unit = Vectors.scaled(1 / length, rests[worst]);
      double[] direction = changes.get(worst).outputs.clone();
      for (int k = 0; k < directions.size(); k++) {
        Vectors.addScaled(direction, -coordinates.get(k)[worst], directions.get(k));
      }
      double[] along = new double[count];
      for (int i = 0; i < count; i++) {
        along[i] = Vectors.dot(unit, rests[i]);
        Vectors.addScaled(rests[i], -along[i], unit);
      }
      directions.add(Vectors.scaled(1 / length, direction));
      coordinates.add(along);
    }
    return new OutputBasis(directions, coordinates);
  }

  /** Returns the basis with the coordinates of these runs alone. */
  OutputBasis restrictedTo(int[] runs) {
    return new OutputBasis(
        directions, coordinates.stream().map(along -> Vectors.select(along, runs)).toList());
  }
}
