package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.methods.ensemble.Cohort.Purpose;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** What each round showed, as figures for the report. */
final class History {
  /** More lines than this cannot be told apart, so only the groups that fit worst have one. */
  private static final int MOST_GROUPS = 8;

  /**
   * One round.
   *
   * @param misfit the median member's χ² for each datum
   * @param groupMisfits the same for each group
   */
  private record Round(
      Purpose purpose,
      int corrections,
      int runs,
      int failed,
      double misfit,
      double[] groupMisfits,
      Optional<FreshTest> test) {
    String label() {
      return switch (purpose) {
        case PRIOR -> "priors";
        case LEARNING -> "learning";
        case DRAWS -> corrections == 0 ? "new members" : "correction " + corrections;
      };
    }
  }

  private final int dataCount;
  private final Map<String, int[]> groups;
  private final List<Round> rounds = new ArrayList<>();
  private final PriorRange priorRange;

  History(Target target) {
    dataCount = target.likelihood().fittedCount();
    groups = target.observations().groups().placesIn(target.likelihood().fittedRows());
    priorRange = new PriorRange(target);
  }

  void add(Cohort cohort, List<Point> points, Optional<FreshTest> test, Scoring scoring) {
    if (cohort.purpose() == Purpose.PRIOR) {
      points.forEach(priorRange::add);
    }
    double[][] residuals = scoring.residuals(cohort.runs());
    rounds.add(
        new Round(
            cohort.purpose(),
            cohort.corrections(),
            points.size(),
            (int) points.stream().filter(Point::hasFailed).count(),
            misfit(residuals, IntStream.range(0, dataCount).toArray()),
            groups.values().stream().mapToDouble(places -> misfit(residuals, places)).toArray(),
            test));
  }

  private static double misfit(double[][] residuals, int[] places) {
    return Medians.of(
            Arrays.stream(residuals)
                .mapToDouble(residual -> Vectors.squaredNorm(Vectors.select(residual, places))))
        / places.length;
  }

  int roundCount() {
    return rounds.size();
  }

  PriorRange priorRange() {
    return priorRange;
  }

  /** Tells whether any member has been moved by the data. */
  boolean hasLeftPrior() {
    return rounds.stream().anyMatch(round -> round.purpose != Purpose.PRIOR);
  }

  /** Returns the share of the runs that failed, among those of the cohorts made for the draws. */
  double failedShare() {
    List<Round> late = rounds.stream().filter(round -> round.purpose == Purpose.DRAWS).toList();
    return late.stream().mapToDouble(Round::failed).sum()
        / Math.max(1, late.stream().mapToInt(Round::runs).sum());
  }

  private Optional<FreshTest> lastTest() {
    return rounds.stream().flatMap(round -> round.test.stream()).reduce((earlier, later) -> later);
  }

  private double error(FreshTest test) {
    return Math.sqrt(test.squaredError() / dataCount);
  }

  List<Exhibit> exhibits() {
    return rounds.isEmpty()
        ? List.of()
        : Stream.concat(
                Stream.of(misfitLines(), roundTable()), lastTest().map(History::agreement).stream())
            .toList();
  }

  private Exhibit roundTable() {
    return new Exhibit(
        "ensemble_rounds",
        "The ensemble's rounds",
        "The misfit is the median member's χ² for each datum; the errors allow about 1. The"
            + " regression's error is measured on fresh members, before it is fitted to them, in sds"
            + " of the data's errors. Below 0.4 the model is as good as linear; the corrections make"
            + " up for more.",
        Exhibit.Form.TABLE,
        List.of("runs", "failed", "misfit", "regression's error"),
        IntStream.range(0, rounds.size())
            .mapToObj(i -> (i + 1) + ": " + rounds.get(i).label())
            .toList(),
        rounds.stream()
            .map(
                round ->
                    new double[] {
                      round.runs,
                      round.failed,
                      round.misfit,
                      round.test.map(this::error).orElse(Double.NaN)
                    })
            .toArray(double[][]::new));
  }

  private Exhibit misfitLines() {
    double[] last = rounds.get(rounds.size() - 1).groupMisfits;
    List<String> names = List.copyOf(groups.keySet());
    int[] shown =
        IntStream.range(0, last.length)
            .boxed()
            .sorted(Comparator.comparingDouble(group -> -last[group]))
            .limit(MOST_GROUPS)
            .mapToInt(Integer::intValue)
            .toArray();
    List<String> columns = new ArrayList<>(List.of("round", "what the errors allow"));
    Arrays.stream(shown).mapToObj(names::get).forEach(columns::add);
    double[][] rows = new double[rounds.size()][2 + shown.length];
    for (int i = 0; i < rows.length; i++) {
      rows[i][0] = i + 1;
      rows[i][1] = 1;
      System.arraycopy(
          Vectors.select(rounds.get(i).groupMisfits, shown), 0, rows[i], 2, shown.length);
    }
    return new Exhibit(
        "ensemble_misfit",
        "Misfit of each round and group",
        "The median member's χ² for each datum. A group that ends near 1 is fitted as well as its"
            + " errors allow. One that still falls needs more runs; one that stays high is beyond"
            + " the model or the priors. It rises again where new members begin."
            + (shown.length < last.length ? " Only the groups that fit worst are shown." : ""),
        Exhibit.Form.LINES,
        columns,
        List.of(),
        rows);
  }

  private static Exhibit agreement(FreshTest test) {
    return new Exhibit(
        "ensemble_regression",
        "The regression on fresh runs",
        "Each point is one datum of one member in the last fresh round: how far the output lay from"
            + " the measurement, in sds of its error, as the regression foretold it and as the model"
            + " then gave it. The scatter around the line is what the corrections had to remove.",
        Exhibit.Form.AGREEMENT,
        List.of("foretold", "model"),
        List.of(),
        test.pairs());
  }
}
