package org.rmlkit.internal.methods.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.LongStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.mixture.SoftTarget.Candidate;
import org.rmlkit.internal.methods.proposal.Component;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.ProposalDensity;
import org.rmlkit.internal.statistics.Weights;

/**
 * A proposal for thin curved ridges, which Gaussians fit badly. A broad mixture makes many
 * candidates, which cost no run, and each is kept with a known chance p that a surrogate sets. The
 * kept ones have the density q·p / E[p], so their weights are exact however wrong the surrogate.
 */
final class FilteredProposal implements ProposalDensity {
  /** At the least efficiency, these are worth 300 draws: enough to normalise the blend. */
  private static final int PILOT = 12_000;

  /** Gives E[p], and so the evidence, to 2%. */
  private static final int EFFECTIVE_CANDIDATES_FOR_SHARE = 2500;

  /** Below this, a run would take over 120 candidates, which is milliseconds. */
  private static final double LEAST_EFFICIENCY = 0.025;

  /** Some tens of megabytes. */
  private static final int MOST_CANDIDATES_HELD = 200_000;

  /** Candidates are free, so the mixture can afford thick tails and much of the prior. */
  private static final double CAUTION = 4;

  /** Keeping a third of what they are worth leaves few chances capped at 1. */
  private static final int CANDIDATES_PER_EFFECTIVE_ONE = 3;

  /** Each closes most of the gap, and costs no surrogate's time. */
  private static final int PASSES = 30;

  /** Makes it unlikely that a batch falls just short. */
  private static final int SPARE_PICKS = 8;

  /** Cutting an axis in four at once halves the sorting. */
  private static final int BRANCHES = 4;

  private record Pick(double[] point, boolean inBulk) {}

  private final Mixture mixture;
  private final Surrogate surrogate;
  private final SoftTarget target;
  private final long seed;
  private final double efficiency;
  private final double chancePerWeight;
  private final List<Pick> picks = new ArrayList<>();
  private double keptShare;
  private long candidates;

  private FilteredProposal(Mixture mixture, Surrogate surrogate, List<Candidate> pilot, long seed) {
    this.mixture = mixture;
    this.surrogate = surrogate;
    this.seed = seed;
    target = new SoftTarget(surrogate, pilot);
    double[] weights = pilot.stream().mapToDouble(target::weight).toArray();
    efficiency = Weights.ess(Vectors.scaled(1 / Vectors.sum(weights), weights)) / weights.length;
    keptShare = efficiency / CANDIDATES_PER_EFFECTIVE_ONE;
    chancePerWeight = chancePerWeight(weights, keptShare);
  }

  /**
   * Makes a filter, unless too few candidates would hit the posterior.
   *
   * @param fitted the mixture as fitted to the model's runs
   */
  static Optional<FilteredProposal> of(Mixture fitted, Surrogate surrogate, long seed) {
    Mixture mixture = broadened(fitted);
    List<Candidate> pilot = candidates(mixture, surrogate, RandomStream.derive(seed, -1), 0, PILOT);
    FilteredProposal filter = new FilteredProposal(mixture, surrogate, pilot, seed);
    return filter.efficiency < LEAST_EFFICIENCY ? Optional.empty() : Optional.of(filter);
  }

  /** Adds one Gaussian that spans all components, to reach along the ridges between and beyond. */
  private static Mixture broadened(Mixture fitted) {
    List<Component> components = new ArrayList<>(fitted.components());
    if (!components.isEmpty()) {
      Gaussian whole = fitted.moments();
      Gaussian broad = Gaussian.withCovariance(whole.mean(), Vectors.scaled(2, whole.covariance()));
      components.add(new Component(broad, 1, 0));
    }
    return new Mixture(fitted.dimension(), components, CAUTION, 0);
  }

  private static List<Candidate> candidates(
      Mixture mixture, Surrogate surrogate, long seed, long first, int count) {
    return LongStream.range(first, first + count)
        .parallel()
        .mapToObj(i -> mixture.draw(RandomStream.of(seed, "candidate", i)))
        .map(point -> Candidate.of(point, mixture, surrogate))
        .toList();
  }

  /** Finds the c for which min(1, c·w) has the wanted mean; each pass comes closer from below. */
  private static double chancePerWeight(double[] weights, double keptShare) {
    double factor = keptShare * weights.length / Vectors.sum(weights);
    for (int pass = 0; pass < PASSES; pass++) {
      double tried = factor;
      double kept = Arrays.stream(weights).map(w -> Math.min(1, tried * w)).sum() / weights.length;
      factor *= keptShare / kept;
    }
    return factor;
  }

  private double chance(Candidate candidate) {
    return Math.min(1, chancePerWeight * target.weight(candidate));
  }

  @Override
  public void prepare(long count) {
    if (candidates == 0) {
      measureKeptShare();
    }
    while (picks.size() < count) {
      int size =
          (int) Math.min(MOST_CANDIDATES_HELD, (count - picks.size() + SPARE_PICKS) / keptShare);
      pickAmong(candidates(mixture, surrogate, seed, candidates, size));
      candidates += size;
    }
  }

  /** The pilot leaves E[p] too uncertain for the evidence, which is proportional to it. */
  private void measureKeptShare() {
    int count = (int) (EFFECTIVE_CANDIDATES_FOR_SHARE / efficiency);
    keptShare =
        Vectors.sum(chances(candidates(mixture, surrogate, RandomStream.derive(seed, 0), 0, count)))
            / count;
  }

  private double[] chances(List<Candidate> batch) {
    return batch.parallelStream().mapToDouble(this::chance).toArray();
  }

  /** Picks systematically from neighbours in space, which spreads the picks evenly. */
  private void pickAmong(List<Candidate> batch) {
    List<Candidate> ordered = new ArrayList<>(batch);
    orderInSpace(ordered, 0);
    double[] chances = chances(ordered);
    double reached = RandomStream.of(seed, "picking", candidates).uniform();
    int before = picks.size();
    for (int i = 0; i < chances.length; i++) {
      reached += chances[i];
      if (reached >= 1) {
        reached--;
        picks.add(new Pick(ordered.get(i).point(), target.isBulk(ordered.get(i))));
      }
    }
    // A round may use only the first picks, which must then be a fair sample too.
    Collections.shuffle(
        picks.subList(before, picks.size()), new Random(RandomStream.derive(seed, candidates)));
  }

  /** Orders as the leaves of a k-d tree that hold about one pick each. */
  private void orderInSpace(List<Candidate> part, int axis) {
    if (part.size() * keptShare < 2) {
      return;
    }
    part.sort(Comparator.comparingDouble(candidate -> candidate.point()[axis]));
    int next = (axis + 1) % mixture.dimension();
    for (int quarter = 0; quarter < BRANCHES; quarter++) {
      orderInSpace(
          part.subList(quarter * part.size() / BRANCHES, (quarter + 1) * part.size() / BRANCHES),
          next);
    }
  }

  @Override
  public int layerCount() {
    return 1;
  }

  @Override
  public int layer(double uniform) {
    return 0;
  }

  @Override
  public double[] draw(int layer, ScrambledSobol sequence, long index) {
    return picks.get((int) index).point;
  }

  @Override
  public boolean isBulk(int layer, long index) {
    return picks.get((int) index).inBulk;
  }

  @Override
  public double logDensity(double[] point) {
    Candidate candidate = Candidate.of(point, mixture, surrogate);
    return Gaussian.logStandardDensity(point)
        - candidate.logPriorRatio()
        + Math.log(chance(candidate) / keptShare);
  }

  /** The surrogate knows nothing of unseen modes, so it may filter out every draw near one. */
  @Override
  public double priorShare() {
    return 0;
  }
}
