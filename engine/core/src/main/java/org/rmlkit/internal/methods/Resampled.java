package org.rmlkit.internal.methods;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.statistics.Weights;

/**
 * Weighted draws made equally weighted.
 *
 * @param essByEntry the effective sample size of the rows, not of the weights behind them
 */
public record Resampled(Draws draws, double[] essByEntry) {
  /** The share of the weights' effective sample size that the rows keep. */
  public static final double KEPT_SHARE = 0.99;

  /** With rows this large in all, a smaller share is kept. */
  private static final long MANY_NUMBERS = 4_000_000;

  /** Resamples systematically, to as many rows as keeps the effective sample size. */
  public static Resampled of(Prior prior, double[][] rows, double[] weights, long seed) {
    double ess = Weights.ess(weights);
    double offset = RandomStream.of(seed, "resampling", 0).uniform();
    int[] counts;
    double[] shares;
    for (int size = (int) Math.ceil(ess); ; size += size / 2 + 1) {
      counts = Weights.resample(weights, size, offset);
      shares =
          Vectors.scaled(1.0 / Math.max(1, size), Arrays.stream(counts).asDoubleStream().toArray());
      double share = (long) size * prior.entryCount() > MANY_NUMBERS ? 0.9 : KEPT_SHARE;
      // Rounding both drops light draws and evens out the rest, so the size alone can mislead.
      if (Vectors.squaredDistance(shares, weights) * ess <= 1 - share) {
        break;
      }
    }
    List<double[]> taken = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      taken.addAll(Collections.nCopies(counts[i], rows[i]));
    }
    double[] finalShares = shares;
    return new Resampled(
        new Draws(taken.toArray(double[][]::new), 1, true),
        EntryFigures.measure(prior, rows, column -> Weights.ess(finalShares, column)).stream()
            .mapToDouble(measured -> measured.orElse(Double.NaN))
            .toArray());
  }

  /** Returns the body of a sample of these draws, made from weighted proposals that were run. */
  public Sample.Body body(
      List<Proposals.Row> proposals,
      OutputKeeper keeper,
      Sample.WeightHealth health,
      double failedShare) {
    return new Sample.Body(
        draws,
        new Proposals(proposals, false),
        keeper.at(draws),
        essByEntry,
        Optional.empty(),
        Optional.of(health),
        failedShare,
        false);
  }

  /** Returns the state of normalised weights. */
  public static Sample.WeightHealth health(double[] weights, OptionalDouble logEvidence) {
    return new Sample.WeightHealth(
        Weights.paretoK(weights), Vectors.max(weights), Weights.ess(weights), logEvidence);
  }
}
