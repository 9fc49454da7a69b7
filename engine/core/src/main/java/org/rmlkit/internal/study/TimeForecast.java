package org.rmlkit.internal.study;

import java.util.OptionalDouble;

/** Forecasts the time that a study still needs, and only while its forecasts are holding. */
final class TimeForecast {
  /** Successive forecasts of all the runs that differ by more than this share are guesses. */
  private static final double LARGEST_DRIFT = 0.25;

  /** The state at the end of a round; {@code expected} is the forecast of all runs, or NaN. */
  private record Mark(double seconds, long runs, long freshRuns, double expected) {}

  private Mark previous = new Mark(0, 0, 0, Double.NaN);
  private Mark last = previous;

  /**
   * Notes the end of a round.
   *
   * @param freshRuns those of the runs that did not come from the ledger, and so took time
   */
  void roundEnded(double seconds, long runs, long freshRuns, OptionalDouble runsLeft) {
    previous = last;
    last = new Mark(seconds, runs, freshRuns, (double) runs + runsLeft.orElse(Double.NaN));
  }

  OptionalDouble secondsLeft(double seconds, long runs, long freshRuns) {
    double runsLeft = last.expected - (double) runs;
    boolean isSteady =
        Math.abs(last.expected - previous.expected)
            <= LARGEST_DRIFT * (previous.expected - (double) previous.runs);
    if (!isSteady || runsLeft < 1 || freshRuns == previous.freshRuns) {
      return OptionalDouble.empty();
    }
    // The sampler's own work grows as it goes, so the recent pace may be the slower.
    double recentPace = (seconds - previous.seconds) / (double) (freshRuns - previous.freshRuns);
    return OptionalDouble.of(runsLeft * Math.max(recentPace, seconds / (double) freshRuns));
  }
}
