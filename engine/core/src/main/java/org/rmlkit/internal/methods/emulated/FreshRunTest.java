package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.statistics.Ranks;
import org.rmlkit.internal.target.Point;

/**
 * What real runs, which an emulator has never seen, say of its posterior. Let w be the true density
 * over the emulated one, with the mean 1 and the sd s. Then an event of probability p is off by at
 * most s·√(p(1 − p)), which is the usual error of 1/s² independent draws.
 */
final class FreshRunTest {
  /** With fewer runs, an error in a tenth of the posterior would too often go unseen. */
  static final int FEWEST_RUNS = 20;

  /** The level of the upper limit on s². */
  private static final double CONFIDENCE = 0.95;

  /**
   * The least share of s that is charged, however little the parameters' own distributions are off.
   * It keeps the error of any event, joint ones too, below 1.25/√ess.
   */
  private static final double LEAST_SHARE = 0.4;

  /** The error that a long test ends up charging, as a share of its estimate of s. */
  private static final double USUAL_SHARE = 0.65;

  /** The normal quantile of {@link #CONFIDENCE}. */
  private static final double STANDARD_ERRORS = 1.645;

  /** The parameters' distributions are compared at their deciles. */
  private static final int QUANTILES = 10;

  /**
   * One test.
   *
   * @param weight as in {@link EmulatedDraws.TestDraw}
   */
  record Pair(Point emulated, Point run, double weight) {}

  private final Emulator emulator;
  private final List<Pair> pairs = new ArrayList<>();

  FreshRunTest(Emulator emulator) {
    this.emulator = emulator;
  }

  /** Returns the runs of one round of tests: enough to teach the next emulator something too. */
  static int usualRuns(int inputs) {
    return Math.max(FEWEST_RUNS, 3 * inputs);
  }

  /** Returns what a long test shows of an emulator with this s. */
  static double usualWorthAt(double spread) {
    return 1 / Math.pow(USUAL_SHARE * spread, 2);
  }

  Emulator emulator() {
    return emulator;
  }

  void add(EmulatedDraws.TestDraw draw, Point run) {
    pairs.add(new Pair(draw.emulated(), run, draw.weight()));
  }

  List<Pair> pairs() {
    return pairs;
  }

  /** Returns the pairs' shares of the emulated posterior. */
  double[] shares() {
    return Vectors.normalizedWeights(
        pairs.stream().mapToDouble(pair -> Math.log(pair.weight)).toArray());
  }

  private double[] logRatios() {
    return pairs.stream().mapToDouble(pair -> pair.emulated.misfit() - pair.run.misfit()).toArray();
  }

  /** Returns the logarithm of the true evidence over the emulated one. */
  double logMeanRatio() {
    return Vectors.logSumExp(
        Vectors.plus(logRatios(), Arrays.stream(shares()).map(Math::log).toArray()));
  }

  /** Returns w − 1 for each pair. */
  private double[] errors() {
    double logMean = logMeanRatio();
    return Arrays.stream(logRatios()).map(logRatio -> Math.expm1(logRatio - logMean)).toArray();
  }

  /** Returns the estimate of s. */
  double spread() {
    double[] errors = errors();
    double spread = Math.sqrt(Vectors.dot(shares(), Vectors.product(errors, errors)));
    return pairs.size() > 2 && Double.isFinite(spread) ? spread : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns an upper confidence limit on s. An emulator's errors have a long tail, so this takes
   * Fay and Feuer's limit for a weighted sum, which allows for one more term like the largest.
   */
  double spreadLimit() {
    if (!(spread() > 0 && spread() < Double.POSITIVE_INFINITY)) {
      return spread();
    }
    double[] errors = Vectors.scaled(1 / spread(), errors());
    double[] terms = Vectors.product(shares(), Vectors.product(errors, errors));
    double largest = Vectors.max(terms);
    double mean = 1 + largest;
    double variance = Vectors.squaredNorm(terms) + largest * largest;
    double limit =
        new GammaDistribution(null, mean * mean / variance, variance / mean)
            .inverseCumulativeProbability(CONFIDENCE);
    return spread() * Math.sqrt(limit * pairs.size() / (pairs.size() - 1));
  }

  /** Returns the number of independent draws whose error is as large as the emulator's may be. */
  double worth() {
    double limit = spreadLimit();
    if (!(limit < 1)) {
      return 1;
    }
    double chance = STANDARD_ERRORS * limit * Vectors.norm(shares());
    double error = Math.max(LEAST_SHARE * limit, Math.min(limit, largestShift() + chance));
    // However well they agree, a few runs may all have missed the place where the emulator is
    // wrong.
    double most = pairs.size() < FEWEST_RUNS ? pairs.size() * pairs.size() / 4.0 : Double.MAX_VALUE;
    return Math.max(1, Math.min(most, 1 / (error * error)));
  }

  /** Returns a limit on the error of any probability: s/2, or more while the runs are few. */
  double largestProbabilityError() {
    return Math.max(spreadLimit() / 2, pairs.size() < FEWEST_RUNS ? 1.0 / pairs.size() : 0);
  }

  /**
   * Returns the worth that twice these runs would probably show. Where the errors are large it goes
   * by their logarithms, since s then hardly grows with them.
   */
  double likelyWorth() {
    double[] logErrors =
        Arrays.stream(errors()).map(error -> error > -1 ? Math.log1p(error) : -1).toArray();
    double logSpread = Math.sqrt(Vectors.dot(shares(), Vectors.product(logErrors, logErrors)));
    return usualWorthAt(logSpread > spread() ? logSpread : spread());
  }

  /** Returns the root mean square error of the worst parameter's CDF, over √(p(1 − p)). */
  private double largestShift() {
    double[] shares = shares();
    double[] errors = errors();
    double largest = 0;
    for (int entry = 0; entry < pairs.get(0).emulated.position().length; entry++) {
      int column = entry;
      largest =
          Math.max(
              largest,
              shift(
                  shares,
                  errors,
                  pairs.stream().mapToDouble(pair -> pair.emulated.position()[column]).toArray()));
    }
    for (int entry = 0; entry < pairs.get(0).emulated.parameters().length; entry++) {
      int column = entry;
      largest =
          Math.max(
              largest,
              shift(
                  shares,
                  errors,
                  pairs.stream()
                      .mapToDouble(pair -> pair.emulated.parameters()[column])
                      .toArray()));
    }
    return largest;
  }

  private static double shift(double[] shares, double[] errors, double[] values) {
    double below = 0;
    double error = 0;
    double squares = 0;
    int level = 1;
    for (int i : Ranks.order(values)) {
      below += shares[i];
      error += shares[i] * errors[i];
      for (; level < QUANTILES && level <= below * QUANTILES; level++) {
        squares += error * error;
      }
    }
    return Math.sqrt(
        squares
            / IntStream.range(1, QUANTILES)
                .mapToDouble(i -> (double) i / QUANTILES)
                .map(p -> p * (1 - p))
                .sum());
  }
}
