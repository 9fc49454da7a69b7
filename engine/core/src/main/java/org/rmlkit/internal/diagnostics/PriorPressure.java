package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.Transform;

/** Finds the parameters whose posterior presses against their prior's tail or bound. */
final class PriorPressure {
  /** The prior's chance that any true value lies this far out. */
  private static final double TAIL_CHANCE = 0.005;

  /** The posterior presses on a bound if this much of it is in the prior's last hundredth. */
  private static final double SHARE_AT_BOUND = 0.25;

  private static final double LAST_HUNDREDTH = 2.3263;
  private static final int MOST_ROWS = 4000;
  private static final int MOST_WARNINGS = 5;

  private PriorPressure() {}

  static List<String> warnings(Prior prior, double[][] rows) {
    List<String> names = prior.entryNames();
    double farOut = Math.sqrt(2) * InverseErfc.value(TAIL_CHANCE / prior.entryCount());
    List<String> warnings = new ArrayList<>();
    for (int entry = 0; entry < prior.entryCount() && warnings.size() < MOST_WARNINGS; entry++) {
      Transform transform = prior.transforms().get(entry);
      if (transform.isConstant()) {
        continue;
      }
      double[] sorted = sortedColumn(rows, entry);
      double median = sorted[sorted.length / 2];
      double gaussian = transform.toGaussian(median);
      boolean upper = gaussian > 0;
      double bound = upper ? transform.upperBound() : transform.lowerBound();
      double outer = sorted[(int) (sorted.length * (upper ? 1 - SHARE_AT_BOUND : SHARE_AT_BOUND))];
      String side = upper ? "upper" : "lower";
      String remedy =
          " The data want it further out: widen the prior, or check the model and units.";
      if (Double.isFinite(bound)
          && !(bound == 0 && transform.isLogScale())
          && Math.abs(transform.toGaussian(outer)) > Math.max(LAST_HUNDREDTH, farOut - 1)) {
        warnings.add(
            "The posterior of "
                + names.get(entry)
                + " presses against its prior's "
                + side
                + " bound, "
                + rounded(bound)
                + "."
                + remedy);
      } else if (Math.abs(gaussian) > farOut) {
        warnings.add(
            "The posterior of "
                + names.get(entry)
                + ", around "
                + rounded(median)
                + ", lies far in"
                + " its prior's "
                + side
                + " tail."
                + remedy);
      }
    }
    return warnings;
  }

  private static double[] sortedColumn(double[][] rows, int entry) {
    double[] column = new double[Math.min(rows.length, MOST_ROWS)];
    for (int i = 0; i < column.length; i++) {
      column[i] = rows[(int) ((long) i * rows.length / column.length)][entry];
    }
    Arrays.sort(column);
    return column;
  }
}
