package org.rmlkit.plugins.errors;

import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.rmlkit.spi.ErrorModel;

/** Measurements that are counts, with the prediction as their mean. */
abstract class Counts implements ErrorModel {
  /** The library's sampler ends near here, where a count is normal to a part in 100,000. */
  private static final double LARGEST_POISSON_MEAN = 1e9;

  /** Returns log p(y | y), for y above 0. */
  abstract double logPeak(double count);

  /** Returns log p(y | y) − log p(y | g), for g above 0. */
  abstract double fall(double count, double mean);

  /** Returns P(y ≤ count | g), for g above 0. */
  abstract double chanceUpTo(double count, double mean);

  /** Returns P(y > count | g), for g above 0. */
  abstract double chanceBeyond(double count, double mean);

  /** Returns the mean of the Poisson count that makes one measurement, for g above 0. */
  abstract double drawRate(double mean, RandomGenerator random);

  @Override
  public double logDensity(double measured, double predicted) {
    if (predicted <= 0 || !isCount(measured)) {
      return predicted == 0 && measured == 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
    return (measured == 0 ? 0 : logPeak(measured)) - fall(measured, predicted);
  }

  @Override
  public double residual(double measured, double predicted) {
    double fall = predicted > 0 ? fall(measured, predicted) : -logDensity(measured, predicted);
    return Math.copySign(Math.sqrt(2 * Math.max(0, fall)), predicted - measured);
  }

  @Override
  public double draw(double predicted, RandomGenerator random) {
    if (predicted < 0) {
      return Double.NaN;
    }
    double rate = predicted == 0 ? 0 : drawRate(predicted, random);
    if (rate > LARGEST_POISSON_MEAN) {
      return Math.rint(rate + Math.sqrt(rate) * random.nextGaussian());
    }
    return rate > 0 ? PoissonSampler.of(random::nextLong, rate).sample() : 0;
  }

  @Override
  public Optional<String> objectionTo(double measured) {
    return isCount(measured)
        ? Optional.empty()
        : Optional.of(
            "A count is a whole number, 0 or more. Give the counts themselves and not rates or"
                + " means, or choose another type of errors.");
  }

  @Override
  public boolean isDiscrete() {
    return true;
  }

  @Override
  public boolean allowsCensoring() {
    return true;
  }

  @Override
  public double logChanceBelow(double limit, double predicted) {
    double highest = Math.ceil(limit) - 1;
    if (predicted < 0 || highest < 0) {
      return Double.NEGATIVE_INFINITY;
    }
    return predicted == 0 ? 0 : logOfTail(chanceUpTo(highest, predicted), highest, predicted);
  }

  @Override
  public double logChanceAbove(double limit, double predicted) {
    double highestLeftOut = Math.floor(limit);
    if (predicted <= 0 || highestLeftOut < 0) {
      return predicted >= 0 && highestLeftOut < 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
    return logOfTail(chanceBeyond(highestLeftOut, predicted), highestLeftOut + 1, predicted);
  }

  /** A tail so far out that it underflows is little more than its nearest count. */
  private double logOfTail(double chance, double nearest, double mean) {
    return chance >= Double.MIN_NORMAL ? Math.log(chance) : logDensity(nearest, mean);
  }

  /** Returns log(top / bottom), to full precision where the two are close. */
  static double logRatio(double top, double bottom, double difference) {
    return Math.abs(difference) < bottom / 2
        ? Math.log1p(difference / bottom)
        : Math.log(top) - Math.log(bottom);
  }

  private static boolean isCount(double value) {
    return value >= 0 && value == Math.rint(value);
  }
}
