package org.rmlkit.internal.results.content;

import java.util.Optional;
import org.rmlkit.internal.answer.Explanation;
import org.rmlkit.internal.problem.Forecast;

/**
 * All that is reported of one forecast.
 *
 * @param index its place among the forecasts
 * @param row its place among the observations
 * @param ess what the sample is worth for it
 * @param probability of passing the threshold; NaN if there is none, or it is withheld
 * @param probabilityError the standard error of that; NaN likewise
 * @param emulationError the sd of an emulator's error in each draw; NaN if the model was run
 */
public record ForecastSummary(
    String name,
    int index,
    int row,
    Statistics statistics,
    double ess,
    Optional<Forecast.Threshold> threshold,
    double probability,
    double probabilityError,
    double emulationError,
    Explanation explanation) {

  /** A chance that was never met in n draws is below this over n, with 95% confidence. */
  private static final double RULE_OF_THREE = 3;

  public Rounded rounded() {
    return Rounded.of(statistics, ess);
  }

  /** Returns the sd before the data; NaN if it is not known. */
  public double priorSd() {
    return explanation.priorSd().map(Explanation.Estimate::sd).orElse(Double.NaN);
  }

  /** Returns words such as "below 12.5"; nothing without a threshold. */
  public String event() {
    return threshold.map(t -> t.side() + " " + Digits.significant(t.value(), 12)).orElse("");
  }

  /** Returns the probability as a sentence. */
  public String sentence() {
    return "%s is %s with a probability of %s.".formatted(name, event(), chance());
  }

  /** Returns the probability for people: with its error, or as a bound where few draws tell. */
  public String chance() {
    if (Double.isNaN(probability)) {
      return Digits.NONE;
    }
    double rarer = Math.min(probability, 1 - probability);
    if (rarer < probabilityError) {
      double bound = 100 * Math.max(RULE_OF_THREE / ess, rarer + 2 * probabilityError);
      int place = Digits.placeOf(bound);
      double unit = Math.pow(10, place);
      double roundedUp = Math.ceil(bound / unit) * unit;
      if (roundedUp >= 100) {
        return "0 to 100%";
      }
      return probability < 0.5
          ? "under " + Digits.toPlace(roundedUp, place) + "%"
          : "over " + Digits.toPlace(100 - roundedUp, place) + "%";
    }
    int place = Math.min(0, Digits.placeOf(100 * probabilityError));
    return Digits.toPlace(100 * probability, place)
        + "% ± "
        + Digits.toPlace(100 * probabilityError, place)
        + "%";
  }
}
