package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Point;

/** Weighted draws of an emulated posterior, from which those to test it at are picked too. */
final class EmulatedDraws {
  /** The share of the test runs that follow a broader density, to see beyond the posterior. */
  private static final double BROAD_SHARE = 0.35;

  /** The broader density lies about this many sds of the objective higher, in any dimension. */
  private static final double BROADENING = 1.8;

  /** The share of the test runs that is split evenly among the modes, whatever their masses. */
  private static final double EVEN_SHARE = 0.25;

  /** Broad draws may go this far beyond a mode in the prior's tail, in prior sds. */
  private static final double LEEWAY = 2;

  /**
   * An edge that holds a few percent of the posterior gets more of the mixture's draws than this.
   */
  private static final double HARMLESS_EDGE = 0.02;

  /** Enough to catch a false edge among true ones within a round or two. */
  private static final int EDGE_RUNS = 3;

  /**
   * A draw of the mixture.
   *
   * @param point without its outputs
   * @param failing whether the model is expected to fail there
   */
  record Draw(Point point, double logProposal, int region, boolean failing) {
    double logWeight(double temperature) {
      return failing ? Double.NEGATIVE_INFINITY : -point.objective() / temperature - logProposal;
    }
  }

  /**
   * A draw to run the model at.
   *
   * @param weight its share of the emulated posterior over its chance to be picked
   */
  record TestDraw(Point emulated, double weight) {}

  private final List<Emulator.Region> regions;
  private final int dimension;
  private final List<Draw> draws = new ArrayList<>();

  EmulatedDraws(List<Emulator.Region> regions) {
    this.regions = regions;
    dimension = regions.get(0).peak().position().length;
  }

  /** Returns the draws themselves, which the sampler adds to and replaces. */
  List<Draw> list() {
    return draws;
  }

  /** Returns their effective sample size. */
  double ess() {
    return Weights.ess(weights());
  }

  private double[] logWeights(double temperature) {
    return draws.stream().mapToDouble(draw -> draw.logWeight(temperature)).toArray();
  }

  double logMeanWeight() {
    return Vectors.logSumExp(logWeights(1)) - Math.log(draws.size());
  }

  /** Returns the draws' shares of the emulated posterior. */
  double[] weights() {
    return Vectors.normalizedWeights(logWeights(1));
  }

  /** Returns those shares with the largest cut back, which trades a little bias for much noise. */
  double[] steadiedWeights() {
    return cutBack(weights());
  }

  /** Cuts weights back to √N times their mean, as in Ionides's truncated importance sampling. */
  static double[] cutBack(double[] weights) {
    double ceiling = 1 / Math.sqrt(weights.length);
    return Vectors.normalizedWeights(
        Arrays.stream(weights).map(weight -> Math.log(Math.min(ceiling, weight))).toArray());
  }

  /** Returns the log of the mean emulated likelihood over the prior, less its normaliser. */
  double logEvidence() {
    return logMeanWeight() - dimension * Math.log(2 * Math.PI) / 2;
  }

  /** Returns the share of the emulated posterior that is left out as the model would fail. */
  double failingShare() {
    double[] shares =
        Vectors.normalizedWeights(
            draws.stream()
                .mapToDouble(draw -> -draw.point.objective() - draw.logProposal)
                .toArray());
    return IntStream.range(0, shares.length)
        .filter(i -> draws.get(i).failing)
        .mapToDouble(i -> shares[i])
        .sum();
  }

  /** Returns the sum of some weights of the draws in each region. */
  double[] byRegion(double[] weights) {
    double[] sums = new double[regions.size()];
    for (int i = 0; i < weights.length; i++) {
      sums[draws.get(i).region] += weights[i];
    }
    return sums;
  }

  /** Returns the draws' shares of the density that tests are drawn from. */
  double[] design() {
    double[] broad = logWeights(1 + BROADENING * Math.sqrt(2.0 / dimension));
    for (int i = 0; i < broad.length; i++) {
      if (isTooFarOut(draws.get(i))) {
        broad[i] = Double.NEGATIVE_INFINITY;
      }
    }
    double[] design =
        Vectors.plusScaled(
            Vectors.scaled(1 - BROAD_SHARE, weights()),
            BROAD_SHARE,
            Vectors.normalizedWeights(broad));
    double[] masses = byRegion(design);
    double total = Vectors.sum(masses);
    for (int i = 0; i < design.length; i++) {
      double mass = masses[draws.get(i).region];
      design[i] *= mass > 0 ? (1 - EVEN_SHARE) / total + EVEN_SHARE / masses.length / mass : 0;
    }
    return design;
  }

  /** Tells whether a draw lies where simulators tend to fail, unless its mode does too. */
  private boolean isTooFarOut(Draw draw) {
    double[] peak = regions.get(draw.region).peak().position();
    return IntStream.range(0, dimension)
        .anyMatch(
            j ->
                Math.abs(draw.point.position()[j])
                    > Math.max(RandomStarts.FARTHEST, Math.abs(peak[j]) + LEEWAY));
  }

  /**
   * Returns a few places beside the posterior where the emulator's outputs are impossible, if there
   * are many. No test goes there, so only runs of their own can show that the model's are not.
   */
  List<double[]> edges(double uniform) {
    List<Draw> impossible =
        draws.stream()
            .filter(draw -> !draw.point.isUsable() && !isTooFarOut(draw))
            .sorted(Comparator.comparingDouble(draw -> -draw.logProposal))
            .toList();
    // The nearer half, as the rest come from the mixture's wide tails.
    return IntStream.range(0, impossible.size() > HARMLESS_EDGE * draws.size() ? EDGE_RUNS : 0)
        .mapToObj(i -> impossible.get((int) ((i + uniform) / EDGE_RUNS * impossible.size() / 2)))
        .map(draw -> draw.point.position())
        .toList();
  }

  /** Picks draws to test the emulator at; fewer if some would come twice. */
  List<TestDraw> testDraws(int count, double uniform) {
    double[] design = design();
    double[] weights = weights();
    // In order of mode and height, so that systematic picks cover each evenly.
    int[] order =
        IntStream.range(0, design.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingInt(i -> draws.get(i).region)
                    .thenComparingDouble(i -> draws.get(i).point.objective()))
            .mapToInt(i -> i)
            .toArray();
    int[] picks = Weights.resample(Vectors.select(design, order), count, uniform);
    return IntStream.range(0, order.length)
        .filter(rank -> picks[rank] > 0)
        .map(rank -> order[rank])
        .boxed()
        // A budget may cut the list short, which must leave a fair sample.
        .sorted(Comparator.comparingLong(i -> RandomStream.derive(0, i)))
        .map(i -> new TestDraw(draws.get(i).point, weights[i] / Math.min(1, count * design[i])))
        .toList();
  }
}
