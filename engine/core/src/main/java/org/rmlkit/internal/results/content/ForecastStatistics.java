package org.rmlkit.internal.results.content;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.statistics.ChainMixing;
import org.rmlkit.internal.statistics.Weights;

/** Summarises the forecasts' draws, with the Monte Carlo error of each probability. */
final class ForecastStatistics {
  /** An emulated forecast that never changes is known only from the runs of the smallest test. */
  private static final int RUNS_BEHIND_A_CONSTANT = 20;

  private final Results results;
  private final Answer answer;
  private final Predictions outputs;

  /** One draw for each stretch of equal draws, and the share of the sample that it stands for. */
  private final int[] distinct;

  private final double[] shares;

  private ForecastStatistics(Results results) {
    this.results = results;
    answer = results.answer();
    outputs = answer.predictions();
    int[] starts = SampleWorth.startsOfRepeats(answer.draws().rows());
    distinct = Arrays.copyOf(starts, starts.length - 1);
    shares = SampleWorth.sharesOfRepeats(answer.draws().rows());
  }

  static List<ForecastSummary> of(Results results) {
    if (results.problem().forecasts().isEmpty()) {
      return List.of();
    }
    ForecastStatistics statistics = new ForecastStatistics(results);
    return IntStream.range(0, results.problem().forecasts().size())
        .parallel()
        .mapToObj(statistics::summary)
        .toList();
  }

  private ForecastSummary summary(int index) {
    Forecast forecast = results.problem().forecasts().get(index);
    double[] values = results.forecastSample(index);
    double emulationError =
        outputs.areEmulated() ? outputs.emulationErrors()[forecast.row()] : Double.NaN;
    double ess = answer.assessment().ess();
    if (!results.hasForecastDraws()) {
      ess = Math.min(ess, Weights.ess(outputs.weights()));
    }
    if (outputs.areEmulated() && Arrays.stream(values).allMatch(value -> value == values[0])) {
      ess = Math.min(ess, RUNS_BEHIND_A_CONSTANT);
    }
    double probability = Double.NaN;
    double error = Double.NaN;
    if (forecast.threshold().isPresent() && values.length > 0 && results.worth().showsSpread()) {
      Forecast.Threshold threshold = forecast.threshold().get();
      probability = threshold.shareOf(values);
      double worth = Math.max(1, lesser(ess, essOfPassing(threshold, values, probability)));
      // Laplace's rule, so that a side which no draw is on still has an error.
      double smoothed = (probability * worth + 1) / (worth + 2);
      error =
          Math.hypot(
              Math.sqrt(smoothed * (1 - smoothed) / worth),
              outputs.isRoughlyEmulated(forecast.row())
                  ? worstShiftBy(emulationError, threshold, values)
                  : shiftBy(emulationError, threshold, values));
    }
    return new ForecastSummary(
        results.problem().observationNames().get(forecast.row()),
        index,
        forecast.row(),
        results.hasForecastDraws()
            ? results.shown(Statistics.of(values))
            : results.weightedStatistics(forecast.row()),
        ess,
        forecast.threshold(),
        probability,
        error,
        emulationError,
        index < answer.explanations().size() ? answer.explanations().get(index) : Explanation.NONE);
  }

  /** A forecast may mix more slowly than any parameter, or have the heavy weights in its tail. */
  private double essOfPassing(Forecast.Threshold threshold, double[] values, double probability) {
    if (!results.hasForecastDraws()) {
      return Double.NaN;
    }
    if (answer.draws().chains() > 1) {
      return ChainMixing.of(values, answer.draws().chains()).ess();
    }
    double variance = 0;
    for (int i = 0; i < distinct.length; i++) {
      double passed = threshold.isPassedBy(values[distinct[i]]) ? 1 : 0;
      variance += Math.pow(shares[i] * (passed - probability), 2);
    }
    return probability * (1 - probability) / variance;
  }

  /** Returns how far the probability moves if all draws err the same way by an emulator's sd. */
  private static double shiftBy(double error, Forecast.Threshold threshold, double[] values) {
    return Arrays.stream(values).filter(v -> Math.abs(v - threshold.value()) < error).count()
        / (2.0 * values.length);
  }

  /** Returns the most that it can move: a rough emulator may have all its error in a few draws. */
  private static double worstShiftBy(double error, Forecast.Threshold threshold, double[] values) {
    double[] squaredGaps =
        Arrays.stream(values).map(v -> Math.pow(v - threshold.value(), 2)).sorted().toArray();
    double left = error * error * values.length;
    int crossed = 0;
    while (crossed < values.length && squaredGaps[crossed] <= left) {
      left -= squaredGaps[crossed++];
    }
    return (double) crossed / values.length;
  }

  private static double lesser(double known, double perhaps) {
    return perhaps > 0 ? Math.min(known, perhaps) : known;
  }
}
