package org.rmlkit.internal.methods.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.ProposalDensity;
import org.rmlkit.internal.methods.proposal.WeightedPoints;
import org.rmlkit.internal.statistics.Weights;

/**
 * A proposal for ridges too thin for a {@link FilteredProposal}'s candidates to hit: a few {@link
 * RidgePatch}es, and the plain mixture in case the surrogate is wrong. Layer 0 is that mixture.
 */
final class RidgeProposal implements ProposalDensity {
  /** If the surrogate is wrong, the weights are at worst ten times the mixture's. */
  private static final double MIXTURE_SHARE = 0.1;

  /** A few dozen draws for each patch, in about a second. */
  private static final int PILOT = 600;

  /** Each costs a pilot, and the next stage starts afresh with a better surrogate. */
  private static final int MOST_REFITS = 3;

  /** The surrogate's own error costs about as much as what is then left to gain. */
  private static final double EFFICIENCY_WITHOUT_REFIT = 0.5;

  /** Enough to go round a ring; every density solves once for each. */
  private static final int FIRST_PATCHES = 8;

  /** Outliers mostly mark one or two gaps. */
  private static final int PATCHES_PER_REFIT = 2;

  /** A patch with less is dropped, and any other keeps this much. */
  private static final double LEAST_SHARE = 0.01;

  /** New patches stand at least this far apart, in prior sds. */
  private static final double SPACING = 1;

  /** Keeps one wild draw from taking over a patch's fit. */
  private static final double LARGEST_RELATIVE_WEIGHT = 20.0;

  /** A weight of so many typical ones marks a gap between the patches. */
  private static final int OUTLYING = 5;

  /** About an equal share among the patches. */
  private static final double NEW_SHARE = 0.1;

  /** A proposal, with the effective draws per draw that the surrogate promises it. */
  record Fitted(RidgeProposal ridge, double efficiency) {}

  private final Mixture mixture;
  private final List<RidgePatch> patches;
  private final double[] shares;

  private RidgeProposal(Mixture mixture, List<RidgePatch> patches, double[] patchWeights) {
    this.mixture = mixture;
    this.patches = patches;
    double total = Vectors.sum(patchWeights);
    shares = new double[patches.size() + 1];
    Arrays.setAll(
        shares, i -> i == 0 ? MIXTURE_SHARE : (1 - MIXTURE_SHARE) * patchWeights[i - 1] / total);
  }

  /** Starts patches at a mixture's components, which must exist, and fits them to the surrogate. */
  static Fitted fit(Mixture mixture, Surrogate surrogate, long seed) {
    Stream<double[]> means =
        mixture.components().stream()
            .sorted(Comparator.comparingDouble(component -> -component.weight()))
            .map(component -> component.shape().mean());
    List<RidgePatch> patches = patchesAt(means, FIRST_PATCHES, surrogate);
    RidgeProposal ridge =
        new RidgeProposal(mixture, patches, patches.stream().mapToDouble(patch -> 1).toArray());
    for (int refit = 0; ; refit++) {
      Pilot pilot = ridge.pilot(surrogate, RandomStream.derive(seed, refit));
      double efficiency = Weights.ess(pilot.weights) / PILOT;
      if (refit == MOST_REFITS || (refit > 0 && efficiency > EFFICIENCY_WITHOUT_REFIT)) {
        return new Fitted(ridge, efficiency);
      }
      ridge = ridge.refitted(pilot, surrogate);
    }
  }

  private static List<RidgePatch> patchesAt(
      Stream<double[]> places, int most, Surrogate surrogate) {
    List<double[]> taken = new ArrayList<>();
    for (double[] place : places.toList()) {
      if (taken.size() < most
          && taken.stream()
              .allMatch(other -> Vectors.squaredDistance(place, other) > SPACING * SPACING)) {
        taken.add(place);
      }
    }
    return taken.stream().map(place -> RidgePatch.at(place, surrogate)).toList();
  }

  /**
   * Draws weighed against the surrogate's posterior.
   *
   * @param responsibilities for each draw, each layer's part of its density
   */
  private record Pilot(double[][] points, double[] weights, double[][] responsibilities) {}

  private Pilot pilot(Surrogate surrogate, long seed) {
    double[][] points = new double[PILOT][];
    double[][] responsibilities = new double[PILOT][];
    double[] logWeights = new double[PILOT];
    IntStream.range(0, PILOT)
        .parallel()
        .forEach(
            i -> {
              points[i] = draw(layer((i + 0.5) / PILOT), new ScrambledSobol(seed), i);
              double[] terms = logTerms(points[i]);
              responsibilities[i] = Vectors.normalizedWeights(terms);
              logWeights[i] =
                  Gaussian.logStandardDensity(points[i])
                      - surrogate.misfit(points[i]) / surrogate.noiseVariance()
                      - Vectors.logSumExp(terms);
            });
    return new Pilot(points, Vectors.normalizedWeights(logWeights), responsibilities);
  }

  /** Takes one EM step, and adds patches at the draws of outlying weight. */
  private RidgeProposal refitted(Pilot pilot, Surrogate surrogate) {
    double[] capped =
        Arrays.stream(pilot.weights)
            .map(w -> Math.min(w, LARGEST_RELATIVE_WEIGHT / PILOT))
            .toArray();
    WeightedPoints all = new WeightedPoints(pilot.points, capped, new double[PILOT]);
    List<RidgePatch> next = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    for (int c = 0; c < patches.size(); c++) {
      int layer = c + 1;
      WeightedPoints members =
          all.reweighted(
              Arrays.stream(pilot.responsibilities).mapToDouble(parts -> parts[layer]).toArray());
      if (members.mass() > LEAST_SHARE * all.mass() || next.isEmpty()) {
        next.add(patches.get(c).refitted(members));
        weights.add(members.mass() / all.mass() + LEAST_SHARE);
      }
    }
    Stream<double[]> outliers =
        IntStream.range(0, PILOT)
            .filter(i -> pilot.weights[i] * PILOT > OUTLYING)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -pilot.weights[i]))
            .map(i -> pilot.points[i]);
    for (RidgePatch added : patchesAt(outliers, PATCHES_PER_REFIT, surrogate)) {
      next.add(added);
      weights.add(NEW_SHARE);
    }
    return new RidgeProposal(
        mixture, next, weights.stream().mapToDouble(weight -> weight).toArray());
  }

  @Override
  public int layerCount() {
    return shares.length;
  }

  @Override
  public int layer(double uniform) {
    int layer = 0;
    for (double below = shares[0];
        below < uniform && layer < patches.size();
        below += shares[layer]) {
      layer++;
    }
    return layer;
  }

  @Override
  public double[] draw(int layer, ScrambledSobol sequence, long index) {
    RandomStream random = RandomStream.of(sequence.seed(), "atlas", index);
    return layer == 0 ? mixture.draw(random) : patches.get(layer - 1).draw(random);
  }

  @Override
  public boolean isBulk(int layer, long index) {
    return layer > 0;
  }

  @Override
  public double logDensity(double[] point) {
    return Vectors.logSumExp(logTerms(point));
  }

  private double[] logTerms(double[] point) {
    double[] terms = new double[shares.length];
    Arrays.setAll(
        terms,
        i ->
            Math.log(shares[i])
                + (i == 0 ? mixture.logDensity(point) : patches.get(i - 1).logDensity(point)));
    return terms;
  }

  @Override
  public double priorShare() {
    return MIXTURE_SHARE * mixture.priorShare();
  }
}
