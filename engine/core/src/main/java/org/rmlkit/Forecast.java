package org.rmlkit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.rmlkit.internal.results.content.ForecastSummary;
import org.rmlkit.internal.results.content.Results;

/**
 * The posterior of one forecast, without measurement error. A figure that the runs made cannot tell
 * reliably is absent; {@code summary.json} says how each of the others was got.
 */
public final class Forecast {
  private final Results results;
  private final ForecastSummary summary;

  Forecast(Results results, ForecastSummary summary) {
    this.results = results;
    this.summary = summary;
  }

  /**
   * Returns its value at each of {@link Posterior#draws()}; none if the model has not seen them.
   */
  public double[] draws() {
    return results.hasForecastDraws() ? results.forecastSample(summary.index()) : new double[0];
  }

  /** Returns the mean. */
  public double mean() {
    return summary.statistics().mean();
  }

  /** Returns the standard deviation; NaN if the draws are worth too little to tell it. */
  public double sd() {
    return summary.statistics().sd();
  }

  /** Returns the probability of the side of the threshold that the problem states. */
  public OptionalDouble probability() {
    return ifKnown(summary.probability());
  }

  /** Returns the Monte Carlo standard error of that probability. */
  public OptionalDouble probabilityError() {
    return ifKnown(summary.probabilityError());
  }

  /** Returns the standard deviation before the data. */
  public OptionalDouble priorSd() {
    return ifKnown(summary.priorSd());
  }

  /** Returns parameters' shares of the variance, largest first. An array counts as one. */
  public Map<String, Double> drivers() {
    return Collections.unmodifiableMap(summary.explanation().driverShares());
  }

  /** Returns the standard deviation had a group of data been left out, by the group's name. */
  public Map<String, Double> sdWithout() {
    Map<String, Double> sds = new LinkedHashMap<>();
    summary.explanation().sdWithout().forEach((group, estimate) -> sds.put(group, estimate.sd()));
    return Collections.unmodifiableMap(sds);
  }

  private static OptionalDouble ifKnown(double figure) {
    return DoubleStream.of(figure).filter(Double::isFinite).findFirst();
  }
}
