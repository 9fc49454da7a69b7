package org.rmlkit.internal.methods.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.proposal.Mixture;

/**
 * A surrogate's posterior, hedged against the surrogate's being wrong: a blend of that posterior,
 * of two broader ones with more noise, and of the mixture that the candidates come from.
 */
final class SoftTarget {
  /** Four fifths trust the surrogate, and each broader part gets a third of the one before. */
  private static final double[] SHARES = {0.78, 0.12, 0.04};

  /** The broader parts cover errors of about two and five times the noise. */
  private static final double[] NOISE_VARIANCES = {1, 3, 20};

  /** What is left ignores the surrogate, and bounds the weights. */
  private static final double MIXTURE_SHARE = 1 - Vectors.sum(SHARES);

  /** Any chance is capped at 1 long before, and sums of such weights stay finite. */
  private static final double LARGEST_LOG_WEIGHT = 100;

  /**
   * A point with what its weights need.
   *
   * @param logPriorRatio the log of the prior density over the mixture's
   * @param misfit the surrogate's
   */
  record Candidate(double[] point, double logPriorRatio, double misfit) {
    static Candidate of(double[] point, Mixture mixture, Surrogate surrogate) {
      return new Candidate(
          point,
          Gaussian.logStandardDensity(point) - mixture.logDensity(point),
          surrogate.misfit(point));
    }
  }

  private final double leastVariance;
  private final double[] logEvidences = new double[SHARES.length];

  /** Normalises each part of the blend on a pilot sample of the mixture. */
  SoftTarget(Surrogate surrogate, List<Candidate> pilot) {
    leastVariance = surrogate.noiseVariance();
    Arrays.setAll(
        logEvidences,
        part ->
            Vectors.logSumExp(pilot.stream().mapToDouble(c -> logWeight(c, part)).toArray())
                - Math.log(pilot.size()));
  }

  /** Returns the blend's density over the mixture's. */
  double weight(Candidate candidate) {
    return MIXTURE_SHARE
        + IntStream.range(0, SHARES.length)
            .mapToDouble(part -> SHARES[part] * weight(candidate, part))
            .sum();
  }

  /** Returns the same for the surrogate's posterior alone. */
  double sharpWeight(Candidate candidate) {
    return weight(candidate, 0);
  }

  /** Tells whether the surrogate's posterior gives a candidate most of its weight. */
  boolean isBulk(Candidate candidate) {
    return SHARES[0] * sharpWeight(candidate) > weight(candidate) / 2;
  }

  private double weight(Candidate candidate, int part) {
    return Math.exp(Math.min(LARGEST_LOG_WEIGHT, logWeight(candidate, part) - logEvidences[part]));
  }

  private double logWeight(Candidate candidate, int part) {
    return candidate.logPriorRatio - candidate.misfit / (leastVariance * NOISE_VARIANCES[part]);
  }
}
