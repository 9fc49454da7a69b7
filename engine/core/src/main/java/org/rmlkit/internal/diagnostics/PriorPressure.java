package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.Transform;

/** Finds the parameters whose posterior presses against their prior's tail or bound. */
final class PriorPressure {
  /** The prior's chance that any true value lies this far out. */
  private static final double TAIL_CHANCE = 0.005;

  /** The posterior presses on a bound if this much of it is in the prior's last hundredth. */
  private static final double SHARE_AT_BOUND = 0.25;

  /** The standard normal's 99% quantile. */
  private static final double LAST_HUNDREDTH = 2.3263;

  /** A bound that is further from the median than this many quartile ranges is not felt. */
  private static final double RANGES_TO_BOUND = 2;

  /** A prior that is still this high, beside its middle, is flat there and has no tail. */
  private static final double FLAT_DENSITY = 0.1;

  /** Enough for quartiles, and quick to sort. */
  private static final int MOST_ROWS = 4000;

  /** More would bury the other warnings. */
  private static final int MOST_WARNINGS = 5;

  private PriorPressure() {}

  static Remarks judge(Prior prior, double[][] rows) {
    List<String> names = prior.entryNames();
    double farOut = Math.sqrt(2) * InverseErfc.value(TAIL_CHANCE / prior.entryCount());
    List<String> warnings = new ArrayList<>();
    for (int entry = 0; entry < prior.entryCount() && warnings.size() < MOST_WARNINGS; entry++) {
      Transform transform = prior.transforms().get(entry);
      // A circle has no end, a value that is listed is no surprise, and a link's parents answer for
      // it.
      boolean hasTails =
          prior.period(entry).isEmpty()
              && !prior.isDiscrete(entry)
              && !prior.links().isLinked(entry);
      if (hasTails && !transform.isConstant() && !prior.isTied(entry)) {
        String subject = "The posterior of " + names.get(entry);
        pressure(transform, sortedColumn(rows, entry), farOut)
            .ifPresent(
                how ->
                    warnings.add(
                        subject
                            + how
                            + " The data want it further out: widen the prior, or check the model and units."));
      }
    }
    return new Remarks(List.of(), warnings, List.of());
  }

  private static Optional<String> pressure(Transform prior, double[] sorted, double farOut) {
    double median = sorted[sorted.length / 2];
    double gaussian = prior.toGaussian(median);
    boolean upper = gaussian > 0;
    String side = upper ? "upper" : "lower";
    double bound = upper ? prior.upperBound() : prior.lowerBound();
    double low = sorted[(int) (sorted.length * SHARE_AT_BOUND)];
    double high = sorted[(int) (sorted.length * (1 - SHARE_AT_BOUND))];
    boolean isBounded = Double.isFinite(bound) && !(bound == 0 && prior.isLogScale());
    if (isBounded
        && Math.abs(bound - median) <= RANGES_TO_BOUND * (high - low)
        && Math.abs(prior.toGaussian(upper ? high : low)) > Math.max(LAST_HUNDREDTH, farOut - 1)) {
      return Optional.of(
          " presses against its prior's " + side + " bound, " + rounded(bound) + ".");
    }
    if (Math.abs(gaussian) > farOut
        && !(density(prior, gaussian) > FLAT_DENSITY * density(prior, 0))) {
      return Optional.of(
          ", around " + rounded(median) + ", lies far in its prior's " + side + " tail.");
    }
    return Optional.empty();
  }

  /** Returns a prior's density on its own scale, up to a constant, at a value's normal score. */
  private static double density(Transform prior, double gaussian) {
    double scale = prior.isLogScale() ? Math.abs(prior.toPhysical(gaussian)) : 1;
    return Math.exp(-gaussian * gaussian / 2) * scale / prior.derivative(gaussian);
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
