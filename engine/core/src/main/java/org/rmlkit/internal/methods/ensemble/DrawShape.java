package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.methods.Remarks;

/** Looks along the best-informed directions for signs that the draws have collapsed or split. */
final class DrawShape {
  /** Below this, chance alone splits a sample often. */
  private static final int FEWEST_DRAWS = 25;

  /** The table's length. Weaker directions are close to the prior, which has one mode. */
  private static final int MOST_DIRECTIONS = 10;

  /** Chance gives 25 draws under half of their true sd less than once in 10⁴ times. */
  private static final double COLLAPSED_SHARE = 0.5;

  /** The best cut leaves 64% of a normal's variance between its sides, and 75% of a uniform's. */
  private static final double SPLIT_SHARE = 0.87;

  /** A smaller side is a few outliers, and no mode. */
  private static final double SMALLEST_SIDE = 0.1;

  private DrawShape() {}

  /**
   * Judges the draws.
   *
   * @param coordinates for each draw, λ along each direction
   * @param strengths σ for each direction
   */
  static Remarks judge(double[][] coordinates, double[] strengths) {
    int count = Math.min(MOST_DIRECTIONS, strengths.length);
    if (coordinates.length < FEWEST_DRAWS || count == 0) {
      return Remarks.NONE;
    }

    double[][] rows = new double[count][];
    for (int a = 0; a < count; a++) {
      int direction = a;
      double[] values =
          Arrays.stream(coordinates).mapToDouble(each -> each[direction]).sorted().toArray();
      double mean = Vectors.sum(values) / values.length;
      Arrays.setAll(values, i -> values[i] - mean);
      rows[a] =
          new double[] {
            Math.sqrt(Vectors.squaredNorm(values) / (values.length - 1)),
            1 / Math.hypot(1, strengths[a]),
            split(values)
          };
    }
    List<String> doubts = new ArrayList<>();
    if (Arrays.stream(rows).anyMatch(row -> row[0] < COLLAPSED_SHARE * row[1])) {
      doubts.add(
          "The ensemble may have collapsed: in some direction its draws spread less than half as far"
              + " as the slopes say they should, so the intervals may be too narrow. Allow more runs.");
    }
    if (Arrays.stream(rows).anyMatch(row -> row[2] > SPLIT_SHARE)) {
      doubts.add(
          "The draws fall into separate clusters, so the posterior may have several modes, and the"
              + " share of the draws in each is not its probability. Narrow the priors to the one"
              + " that makes sense, or use an exact method.");
    }
    return new Remarks(doubts, List.of(), List.of(table(rows)));
  }

  /** Returns the largest share of the variance that lies between the two sides of a cut. */
  private static double split(double[] sortedDeviations) {
    int count = sortedDeviations.length;
    double below = 0;
    double largest = 0;
    for (int cut = 1; cut < count; cut++) {
      below += sortedDeviations[cut - 1];
      if (Math.min(cut, count - cut) >= SMALLEST_SIDE * count) {
        largest = Math.max(largest, below * below * count / ((double) cut * (count - cut)));
      }
    }
    return largest / Vectors.squaredNorm(sortedDeviations);
  }

  private static Exhibit table(double[][] rows) {
    return new Exhibit(
        "ensemble_shape",
        "Signs of collapse or of several modes",
        "Each row is a combination of parameters that the data inform, the best informed first. Its"
            + " prior sd is 1. Draws that spread less than half as far as expected have collapsed;"
            + " more than expected is usual where the model bends. The split is about 0.65 for one"
            + " mode, and above 0.87 for separate clusters.",
        Exhibit.Form.TABLE,
        List.of("sd of the draws", "sd expected", "split"),
        IntStream.rangeClosed(1, rows.length).mapToObj(a -> "direction " + a).toList(),
        rows);
  }
}
