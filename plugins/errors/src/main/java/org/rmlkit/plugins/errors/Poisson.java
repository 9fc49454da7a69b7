package org.rmlkit.plugins.errors;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** Counts of independent events: p(y | g) = gʸ exp(−g) / y!. */
final class Poisson extends Counts {
  @Override
  double logPeak(double count) {
    return count * Math.log(count) - count - LogGamma.value(count + 1);
  }

  @Override
  double fall(double count, double mean) {
    return count == 0 ? mean : mean - count - count * logRatio(mean, count, mean - count);
  }

  @Override
  double chanceUpTo(double count, double mean) {
    return RegularizedGamma.Q.value(count + 1, mean);
  }

  @Override
  double chanceBeyond(double count, double mean) {
    return RegularizedGamma.P.value(count + 1, mean);
  }

  @Override
  double drawRate(double mean, RandomGenerator random) {
    return mean;
  }
}
