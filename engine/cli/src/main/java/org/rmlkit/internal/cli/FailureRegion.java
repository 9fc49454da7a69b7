package org.rmlkit.internal.cli;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.answer.RunTally.FailedRun;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.PriorCurve;
import org.rmlkit.internal.results.content.Results;

/** Says where the runs without a result lie, by the parameters that confine them most. */
final class FailureRegion {

  /** As many ranges as one sentence can carry. */
  private static final int MOST_NAMED = 3;

  /** Enough to set a bound by. */
  private static final int DIGITS = 3;

  /** A range that holds more of the prior than this points nowhere, unless the draws avoid it. */
  private static final double WIDEST_MASS = 0.7;

  /**
   * Draws avoid a range that holds less than this share of them; the edge of failure may be ragged.
   */
  private static final double AVOIDED_SHARE = 0.05;

  private record Range(String text, double priorMass, boolean isAvoided) {}

  private FailureRegion() {}

  /** Returns one sentence, or nothing if every run gave a result. */
  static Optional<String> describe(Results results) {
    RunTally runs = results.answer().runs();
    List<FailedRun> listed = runs.failures();
    if (listed.isEmpty()) {
      return Optional.empty();
    }
    List<String> ranges =
        Arrays.stream(results.sampledEntries())
            .mapToObj(entry -> range(results, listed, entry))
            .filter(range -> range.priorMass <= WIDEST_MASS || range.isAvoided)
            .sorted(Comparator.comparingDouble(Range::priorMass))
            .limit(MOST_NAMED)
            .map(Range::text)
            .toList();
    boolean partial = listed.size() < runs.failedRuns() + runs.incompleteRuns();
    String subject =
        partial
            ? "The first " + Digits.count(listed.size()) + " runs"
            : listed.size() == 1 ? "The run" : "The runs";
    return Optional.of(
        subject
            + " without a result "
            + (ranges.isEmpty()
                ? "keep to no one range of a parameter; summary.json lists them."
                : "had " + String.join(", ", ranges) + "."));
  }

  private static Range range(Results results, List<FailedRun> listed, int entry) {
    DoubleSummaryStatistics values =
        listed.stream().mapToDouble(run -> run.parameters()[entry]).summaryStatistics();
    String low = Digits.significant(values.getMin(), DIGITS);
    String high = Digits.significant(values.getMax(), DIGITS);
    PriorCurve prior = results.problem().priors().get(entry);
    long drawsInside =
        Arrays.stream(results.column(entry))
            .filter(draw -> draw >= values.getMin() && draw <= values.getMax())
            .count();
    return new Range(
        results.entryNames().get(entry)
            + (low.equals(high) ? " near " + low : " from " + low + " to " + high),
        prior.massBetween(values.getMin(), values.getMax()),
        drawsInside < AVOIDED_SHARE * results.drawCount());
  }
}
