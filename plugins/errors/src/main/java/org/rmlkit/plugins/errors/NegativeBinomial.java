package org.rmlkit.plugins.errors;

import java.util.random.RandomGenerator;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** Poisson counts whose rate is itself gamma-distributed, with the mean g and the shape φ. */
final class NegativeBinomial extends Counts {
  private final double dispersion;

  NegativeBinomial(double dispersion) {
    this.dispersion = dispersion;
  }

  @Override
  double logPeak(double count) {
    return -Math.log(count)
        - LogBeta.value(count, dispersion)
        - dispersion * Math.log1p(count / dispersion)
        - count * Math.log1p(dispersion / count);
  }

  @Override
  double fall(double count, double mean) {
    double excess = mean - count;
    double pooled = (count + dispersion) * logRatio(mean + dispersion, count + dispersion, excess);
    return count == 0 ? pooled : pooled - count * logRatio(mean, count, excess);
  }

  // Of the two forms of each chance, that with the smaller argument keeps its digits.
  @Override
  double chanceUpTo(double count, double mean) {
    return mean < dispersion
        ? RegularizedBeta.complement(mean / (mean + dispersion), count + 1, dispersion)
        : RegularizedBeta.value(dispersion / (mean + dispersion), dispersion, count + 1);
  }

  @Override
  double chanceBeyond(double count, double mean) {
    return mean < dispersion
        ? RegularizedBeta.value(mean / (mean + dispersion), count + 1, dispersion)
        : RegularizedBeta.complement(dispersion / (mean + dispersion), dispersion, count + 1);
  }

  @Override
  double drawRate(double mean, RandomGenerator random) {
    double gamma =
        AhrensDieterMarsagliaTsangGammaSampler.of(random::nextLong, dispersion, 1).sample();
    return mean * (gamma / dispersion);
  }
}
