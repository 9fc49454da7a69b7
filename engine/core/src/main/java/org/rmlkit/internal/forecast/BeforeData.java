package org.rmlkit.internal.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Before;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.target.PriorRuns;

/** A forecast under the priors: from the runs at their draws, or from a line that those confirm. */
final class BeforeData {
  /** The range of so many runs holds half of the distribution, on average. */
  private static final int FEWEST_RUNS = 3;

  /** Twenty runs of a normal quantity give its sd to 16%; a larger error means heavy tails. */
  private static final double LARGEST_RELATIVE_ERROR = 0.2;

  /** An exponential's. Heavier tails hide their worst from a sample, so they get less slack. */
  private static final double HEAVY_KURTOSIS = 9;

  /** A line that misses the prior's runs by less than this share of their sd beats their own sd. */
  private static final double LARGEST_MISS = 0.05;

  /** So many runs would hardly all be met by a wrong line. */
  private static final int RUNS_TO_CONFIRM = 5;

  /** What rounding leaves of a straight line, and far less than any real curvature would. */
  static final double STRAIGHT = 1e-6;

  /** Fewer data rarely leave more spread than no data; this is 2.5 of the largest errors above. */
  private static final double LARGEST_EXCESS = 1.5;

  private BeforeData() {}

  /** Tells whether an sd with fewer data is far above both the priors' and that of the draws. */
  static boolean refutes(Optional<Estimate> priorSd, Estimate without, double[] draws) {
    double withAll = Math.sqrt(Moments.variance(draws));
    return priorSd
        .filter(prior -> without.sd() > LARGEST_EXCESS * Math.max(prior.sd(), withAll))
        .isPresent();
  }

  /** Returns the normal distribution that a forecast's line gives, if that holds over the prior. */
  static Optional<Before> fromLine(
      LinearModel model, int forecast, List<PriorRuns.Run> runs, Basis basis) {
    LinearModel.Line line = model.line(forecast);
    if (line.fit().isEmpty()) {
      return Optional.empty();
    }
    LeastSquares.Fit fit = line.fit().get();
    double miss =
        Math.sqrt(
            runs.stream()
                .mapToDouble(run -> Math.pow(fit.at(run.position()) - run.forecasts()[forecast], 2))
                .average()
                .orElse(0));
    boolean tested = runs.size() >= RUNS_TO_CONFIRM || model.bend(forecast) < STRAIGHT;
    if (!(tested && miss <= LARGEST_MISS * line.priorSd())) {
      return Optional.empty();
    }
    Estimate spread = new Estimate(line.priorSd(), miss, basis);
    return Optional.of(new Before(fit.intercept(), Optional.of(spread), new double[0]));
  }

  static Optional<Before> fromRuns(int forecast, List<PriorRuns.Run> runs) {
    if (runs.size() < FEWEST_RUNS) {
      return Optional.empty();
    }
    double[] values = runs.stream().mapToDouble(run -> run.forecasts()[forecast]).toArray();
    double sd = Math.sqrt(Moments.variance(values));
    double kurtosis =
        Arrays.stream(Moments.centred(values)).map(offset -> Math.pow(offset / sd, 4)).sum()
            / values.length;
    // A small sample understates its kurtosis, so the normal's is the least that is believed.
    double relativeError = Math.sqrt((Math.max(3, kurtosis) - 1) / (4 * values.length));
    Before sample = new Before(Moments.mean(values), Optional.empty(), values);
    Optional<Estimate> spread =
        !sample.isOnlyARange()
                && relativeError <= (kurtosis <= HEAVY_KURTOSIS ? 1 : 0.7) * LARGEST_RELATIVE_ERROR
            ? Optional.of(new Estimate(sd, relativeError * sd, Basis.PRIOR_RUNS))
            : Optional.empty();
    return Optional.of(new Before(sample.mean(), spread, values));
  }
}
