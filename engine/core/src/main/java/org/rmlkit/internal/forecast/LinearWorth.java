package org.rmlkit.internal.forecast;

import java.util.Optional;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Estimate;

/** A forecast's sd without some data, by a linear model, where there is ground to believe that. */
final class LinearWorth {
  /** What a line misses grows with the distance; up to this share it moves an sd by about 5%. */
  private static final double LARGEST_BEND = 0.3;

  /** The factor by which the line's sd may miss the true one, with all the data and with none. */
  private static final double LARGEST_MISMATCH = 1.5;

  private final LinearModel model;
  private final int forecast;
  private final Estimate withAll;
  private final Optional<Estimate> withNone;

  /**
   * Prepares the figures of one forecast.
   *
   * @param withAll its sd over the draws, and the basis that the figures will have
   * @param withNone its sd under the priors
   */
  LinearWorth(LinearModel model, int forecast, Estimate withAll, Optional<Estimate> withNone) {
    this.model = model;
    this.forecast = forecast;
    this.withAll = withAll;
    this.withNone = withNone;
  }

  /** Tells whether the model is linear over the prior, so that no other way can do better. */
  boolean isExact() {
    return model.bend(forecast) < BeforeData.STRAIGHT
        && withNone
            .filter(prior -> prior.basis() != Basis.PRIOR_RUNS)
            .filter(prior -> prior.error() < Math.sqrt(BeforeData.STRAIGHT) * prior.sd())
            .isPresent();
  }

  Optional<Estimate> sdGiven(LinearModel.Posterior fewerData) {
    LinearModel.Line line = model.line(forecast);
    double linear = fewerData.sdOf(line);
    double linearWithAll = model.givenAll().sdOf(line);
    double mismatch = Math.log(withAll.sd() / linearWithAll);
    if (!(Math.abs(mismatch) <= Math.log(LARGEST_MISMATCH))) {
      return Optional.empty();
    }
    if (isExact()) {
      return Optional.of(new Estimate(linear, 0, withAll.basis()));
    }
    double noise = withAll.error() / withAll.sd();
    double bend = model.bend(forecast) * fewerData.widening();
    if (bend <= LARGEST_BEND) {
      return Optional.of(estimate(linear * Math.exp(mismatch), Math.hypot(noise, bend / 3)));
    }
    if (line.fit().isPresent()) {
      return Optional.empty();
    }
    // A method's own slopes are fitted to runs all over the prior.
    // Between two ends that are both known, the line only has to say how far along this case is.
    double priorMismatch =
        withNone.map(prior -> Math.log(prior.sd() / line.priorSd())).orElse(Double.NaN);
    if (!(Math.abs(priorMismatch) <= Math.log(LARGEST_MISMATCH))) {
      return Optional.empty();
    }
    double span = Math.log(line.priorSd() / linearWithAll);
    double along = span > 0 ? Math.log(linear / linearWithAll) / span : 0;
    double drift = along * (priorMismatch - mismatch);
    double gain = Math.log(linear / linearWithAll);
    return Optional.of(
        estimate(linear * Math.exp(mismatch + drift), Math.hypot(noise, Math.min(gain, 1) / 4)));
  }

  private Estimate estimate(double sd, double relativeError) {
    return new Estimate(sd, relativeError * sd, withAll.basis());
  }
}
