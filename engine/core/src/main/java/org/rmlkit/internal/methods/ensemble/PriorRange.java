package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The range of each output over the runs at draws of the priors, and the data outside it. */
final class PriorRange {
  /** A datum is outside if its own error, at this many sds, cannot bridge the gap. */
  private static final double SDS_OUTSIDE = 3;

  /**
   * Of a few dozen runs, chance leaves one datum in twenty outside. A further gap of this share of
   * the range, about four of the prior's sds from its mean, is no chance.
   */
  private static final double RANGES_OUTSIDE = 0.5;

  /** With fewer runs the range itself is chance. */
  private static final int FEWEST_RUNS = 10;

  /** The length of the table, and a quarter of it in the warning; more would not be read. */
  private static final int MOST_LISTED = 20;

  private final Target target;
  private final double[] lowest;
  private final double[] highest;
  private int runs;

  PriorRange(Target target) {
    this.target = target;
    lowest = new double[target.outputCount()];
    highest = new double[target.outputCount()];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
  }

  void add(Point point) {
    if (point.isUsable()) {
      Arrays.setAll(lowest, row -> Math.min(lowest[row], point.predicted()[row]));
      Arrays.setAll(highest, row -> Math.max(highest[row], point.predicted()[row]));
      runs++;
    }
  }

  /** Lists the data outside the range, by the errors that hold at the parameters x. */
  Remarks judge(double[] parameters) {
    if (runs < FEWEST_RUNS) {
      return Remarks.NONE;
    }
    double[] low = target.likelihood().residuals(parameters, lowest);
    double[] high = target.likelihood().residuals(parameters, highest);
    double[] gaps = new double[low.length];
    Arrays.setAll(gaps, row -> Math.max(low[row], -high[row]));
    List<Integer> outside =
        IntStream.range(0, gaps.length)
            .filter(row -> gaps[row] > SDS_OUTSIDE)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -gaps[row]))
            .toList();
    if (outside.isEmpty()) {
      return Remarks.NONE;
    }
    List<Integer> far =
        outside.stream()
            .filter(row -> gaps[row] > SDS_OUTSIDE + RANGES_OUTSIDE * (high[row] - low[row]))
            .toList();
    return new Remarks(
        List.of(),
        far.isEmpty() ? List.of() : List.of(warning(far)),
        List.of(table(outside, gaps)));
  }

  private String warning(List<Integer> far) {
    int named = Math.min(far.size(), MOST_LISTED / 4);
    return "Some data lie far outside all %d runs at draws of the priors: %s%s. Fitting them drags the parameters where the priors do not expect them. Check those values, their units and the priors."
        .formatted(
            runs,
            far.stream()
                .limit(named)
                .map(target.observations().names()::get)
                .collect(Collectors.joining(", ")),
            far.size() > named ? " and " + (far.size() - named) + " more" : "");
  }

  private Exhibit table(List<Integer> outside, double[] gaps) {
    List<Integer> listed = outside.stream().limit(MOST_LISTED).toList();
    double[] measured = target.observations().values();
    return new Exhibit(
        "ensemble_outside_prior",
        "Data outside all the priors' runs",
        "None of the %d runs at draws of the priors came within three sds of these data (%d in all). A small gap may be chance. A large one means that the priors, the model or the datum is wrong."
            .formatted(runs, outside.size()),
        Exhibit.Form.TABLE,
        List.of("measured", "lowest run", "highest run", "gap in sds"),
        listed.stream().map(target.observations().names()::get).toList(),
        listed.stream()
            .map(row -> new double[] {measured[row], lowest[row], highest[row], gaps[row]})
            .toArray(double[][]::new));
  }
}
