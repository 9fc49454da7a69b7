package org.rmlkit.internal.report;

import java.util.Arrays;
import org.rmlkit.internal.report.plot.Axis;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.statistics.Thinning;

/** What the sections share in showing entries of x. */
final class ShownEntries {
  private ShownEntries() {}

  /**
   * Chooses all sampled entries if there are at most {@code most}. Otherwise it takes the scalars
   * and only a {@code few} others, as a page of one field's cells tells nothing. Where even the
   * scalars are too many, a third of the room shows the best known of them.
   */
  static int[] choose(Results results, int most, int few) {
    if (results.sampledEntries().length <= most) {
      return results.sampledEntries();
    }
    long scalars =
        results.problem().parameters().stream()
            .filter(parameter -> parameter.size() == 1)
            .filter(parameter -> results.problem().isFree(parameter.offset()))
            .count();
    return results.leadingEntries(
        (int) Math.min(scalars > most ? Math.max(few, most / 3) : most, scalars + few));
  }

  static void sayOmitted(Results results, int[] shown, String fullSource, Page page) {
    int sampled = results.sampledEntries().length;
    if (shown.length < sampled) {
      page.omitted(
          "Left out: "
              + Digits.count(sampled - shown.length)
              + " of "
              + Digits.count(sampled, "parameter")
              + ". Single values come before the entries of arrays, then those that the data narrow"
              + " most. All are in "
              + fullSource
              + ".");
    }
  }

  static Axis.Scale scale(PriorCurve prior) {
    return prior.logScale() ? Axis.Scale.LOG : Axis.Scale.LINEAR;
  }

  /** Returns an entry's place on its prior's scale in each of some points. */
  static double[] positions(Results results, int entry, double[][] points) {
    return Arrays.stream(points)
        .mapToDouble(point -> point[entry])
        .map(results.positionOf(entry))
        .toArray();
  }

  static double[][] someDraws(Results results, int most) {
    double[][] rows = results.answer().draws().rows();
    return Arrays.stream(Thinning.indices(rows.length, most))
        .mapToObj(row -> rows[row])
        .toArray(double[][]::new);
  }
}
