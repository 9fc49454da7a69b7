package org.rmlkit.plugins.external.format;

import java.util.Arrays;
import org.rmlkit.plugins.external.call.RunFault;

/** One series of a simulator's table, to be interpolated linearly and never extrapolated. */
final class Curve {
  /** How far outside the table, relative to its end, a point may lie: six digits round so much. */
  private static final double ROUNDING = 1e-6;

  /** The same, relative to the table's span. Far from zero, as with dates, it is the tighter. */
  private static final double ROUNDING_OF_SPAN = 1e-4;

  private static final String SEVERAL_SERIES =
      " If the table holds several series, name the column that tells them apart in 'where', as in where: {site: [A, B]}.";

  private final String file;
  private final String along;
  private final SeriesRows.Series series;
  private final double direction;
  private final double[] axis;
  private final double[] values;

  /** Takes two whole columns of the table, of which the series chooses rows. */
  Curve(String file, String along, SeriesRows.Series series, double[] allPoints, double[] allValues)
      throws RunFault {
    this.file = file;
    this.along = along;
    this.series = series;
    int[] rows = series.rows();
    direction = rows.length > 0 && allPoints[rows[0]] > allPoints[rows[rows.length - 1]] ? -1 : 1;
    axis = Arrays.stream(rows).mapToDouble(row -> direction * allPoints[row]).toArray();
    values = Arrays.stream(rows).mapToDouble(row -> allValues[row]).toArray();
    for (int index = 0; index < axis.length; index++) {
      if (!Double.isFinite(axis[index])) {
        throw OutputReader.notANumber(
            file, "'" + along + "'", "See row " + (rows[index] + 1) + ".");
      }
      if (index > 0 && axis[index] < axis[index - 1]) {
        throw RunFault.failed(
            "'" + along + "' in " + file + " is not in order" + series.label(),
            "It turns back in row " + (rows[index] + 1) + "." + SEVERAL_SERIES);
      }
    }
  }

  double at(double point, String observation) throws RunFault {
    double target = direction * point;
    if (!covers(target)) {
      throw RunFault.failed(
          file + " does not reach the '" + along + "' of " + observation,
          axis.length == 0
              ? "It has no rows" + series.label() + "."
              : "It runs from "
                  + direction * axis[0]
                  + " to "
                  + direction * axis[axis.length - 1]
                  + series.label()
                  + ", and the observation lies at "
                  + point
                  + ".");
    }
    int found = Arrays.binarySearch(axis, target);
    if (found >= 0) {
      for (int other : new int[] {found - 1, found + 1}) {
        if (other >= 0
            && other < axis.length
            && axis[other] == target
            && values[other] != values[found]) {
          throw RunFault.failed(
              file + " has two values for " + observation,
              "See rows "
                  + (series.rows()[found] + 1)
                  + " and "
                  + (series.rows()[other] + 1)
                  + "."
                  + SEVERAL_SERIES);
        }
      }
      return values[found];
    }
    int above = -found - 1;
    if (above == 0 || above == axis.length) {
      return values[Math.min(above, axis.length - 1)];
    }
    double share = (target - axis[above - 1]) / (axis[above] - axis[above - 1]);
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }

  private boolean covers(double target) {
    double slack = ROUNDING * Math.abs(target);
    if (axis.length > 1) {
      slack = Math.min(slack, ROUNDING_OF_SPAN * (axis[axis.length - 1] - axis[0]));
    }
    return axis.length > 0 && target >= axis[0] - slack && target <= axis[axis.length - 1] + slack;
  }
}
