package org.rmlkit.internal.methods.mixture;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Evidence;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.proposal.AdaptiveMixture;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.Slicing;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Mixture RML for a funnel. A mixture draws the scales, a solve of that slice gives a Gaussian for
 * the rest, and the weight is the posterior over the product of the two densities.
 */
public final class SlicedSampler implements Sampler {
  /** Spread evenly, the first round has a draw in every 0.4% of one scale's prior. */
  private static final int DRAWS_PER_SCALE = 256;

  /** A mixture this efficient is kept, and only then do its draws count. */
  private static final double GOOD_EFFICIENCY = 0.5;

  /** Each round can narrow the mixture severalfold; what then remains is due to the slices. */
  private static final int MOST_ADAPTING_ROUNDS = 8;

  /** A draw with more of the weight than this marks a region that needs a component of its own. */
  private static final double OUTLYING_WEIGHT = 0.05;

  /** Such a component takes this share, and reaches to the draw's few nearest neighbours. */
  private static final double NEW_SHARE = 0.4;

  /** In one or two dimensions, so many neighbours lie on all sides. */
  private static final int NEIGHBOURS = 4;

  /** With more draws than this for each effective one, the slices are far from Gaussian. */
  private static final double HOPELESS_DRAWS = 50;

  /** A round of a quarter of the first can still settle the evidence. */
  private static final double LARGEST_PER_SMALLEST_ROUND = 4.0;

  /** Gives it about six rounds' worth of draws before it can count as hopeless. */
  private static final double FIRST_DRAWS_PER_EFFECTIVE_ONE = 8.0;

  private record Slice(double[] scales, Point point, double logProposal, double logWeight) {}

  private final Target target;
  private final long seed;
  private final Slicing slicing;
  private final OutputKeeper keeper;
  private final List<Slice> draws = new ArrayList<>();
  private AdaptiveMixture mixture;
  private double[] weights = {};
  private Resampled resampled;
  private boolean adapting = true;
  private int rounds;
  private long drawsMade;
  private long runs;

  public SlicedSampler(Target target, long seed, Slicing slicing) {
    this.target = target;
    this.seed = seed;
    this.slicing = slicing;
    keeper = new OutputKeeper(target);
    mixture = AdaptiveMixture.empty(slicing.scales().length);
    resampled = resample();
  }

  @Override
  public void advance(Goal goal) {
    int least = DRAWS_PER_SCALE * slicing.scales().length;
    int count =
        adapting
            ? least
            : (int)
                Math.min(2 * draws.size(), drawsLeft(goal) + least / LARGEST_PER_SMALLEST_ROUND);
    long before = target.modelRuns();
    long first = drawsMade;
    List<Slice> round =
        target.each(
            Phase.DRAWING,
            count,
            Slicing.worstCaseRuns(target) + 1,
            (i, model) -> draw(first + i, model));
    drawsMade += round.size();
    runs += target.modelRuns() - before;
    if (adapting && (draws.isEmpty() || round.size() == count)) {
      draws.clear();
      draws.addAll(round);
    } else if (!adapting) {
      draws.addAll(round);
    }
    weights = Vectors.normalizedWeights(logWeights());
    resampled = resample();
    rounds++;
    adapting &= rounds < MOST_ADAPTING_ROUNDS && (rounds == 1 || ess() < GOOD_EFFICIENCY * count);
    if (adapting && ess() > 0) {
      adapt();
    }
  }

  private Slice draw(long index, ModelAccess model) {
    RandomStream random = RandomStream.of(seed, "sliced", index);
    double[] scales =
        rounds > 0
            ? mixture.draw(random)
            : Arrays.stream(new ScrambledSobol(seed).uniforms(index, slicing.scales().length))
                .map(ScrambledSobol::toNormal)
                .toArray();
    Gaussian shape = slicing.solve(model, scales);
    double[] rest = shape.fromStandard(random.normals(slicing.rest().length));
    Point point = model.evaluate(slicing.position(scales, rest));
    keeper.keep(point);
    double logProposal = mixture.logDensity(scales);
    double logTarget = Gaussian.logStandardDensity(point.position()) - point.misfit();
    return new Slice(
        scales,
        point.asOneOf(Integer.MAX_VALUE),
        logProposal,
        logTarget - logProposal - shape.logDensity(rest));
  }

  private void adapt() {
    double[][] points = draws.stream().map(Slice::scales).toArray(double[][]::new);
    double[] logDensities = new double[points.length];
    Arrays.setAll(
        logDensities, i -> draws.get(i).logProposal + Math.log(weights[i] * points.length));
    if (rounds == 1) {
      mixture = mixture.with(round(new double[points[0].length], 1), 1);
    }
    mixture = mixture.refit(points, weights, logDensities);
    double largest = Vectors.max(weights);
    if (largest > OUTLYING_WEIGHT) {
      double[] centre =
          points[
              IntStream.range(0, points.length)
                  .filter(i -> weights[i] == largest)
                  .min()
                  .orElseThrow()];
      double[] gaps =
          Arrays.stream(points)
              .mapToDouble(p -> Vectors.squaredDistance(p, centre))
              .sorted()
              .toArray();
      mixture = mixture.with(round(centre, gaps[Math.min(NEIGHBOURS, gaps.length - 1)]), NEW_SHARE);
    }
  }

  private static Gaussian round(double[] centre, double variance) {
    double[] covariance = new double[centre.length * centre.length];
    Arrays.setAll(covariance, i -> i % (centre.length + 1) == 0 ? variance : 0);
    return Gaussian.withCovariance(centre, covariance);
  }

  private double[] logWeights() {
    return draws.stream().mapToDouble(Slice::logWeight).toArray();
  }

  private Resampled resample() {
    double[][] rows = draws.stream().map(draw -> draw.point.parameters()).toArray(double[][]::new);
    return Resampled.of(target.prior(), rows, weights, seed);
  }

  @Override
  public boolean isFinished(Goal goal) {
    return !adapting
        && (isHopeless(goal)
            || (ess() >= goal.ess()
                && (Evidence.isSettled(weights) || ess() >= Evidence.PATIENCE * goal.ess())
                && !health().isHeavyTailed(goal.ess())));
  }

  /** Tells whether it has adapted, and more draws would still not reach the goal. */
  public boolean isHopeless(Goal goal) {
    return !adapting
        && draws.size()
            > HOPELESS_DRAWS
                * Math.min(
                    goal.ess(), Math.max(ess(), DRAWS_PER_SCALE / FIRST_DRAWS_PER_EFFECTIVE_ONE));
  }

  private Sample.WeightHealth health() {
    double logEvidence =
        Vectors.logSumExp(logWeights()) - Math.log(draws.size()) + target.logLikelihoodNormalizer();
    return Resampled.health(
        weights,
        Evidence.isSettled(weights) ? OptionalDouble.of(logEvidence) : OptionalDouble.empty());
  }

  @Override
  public double ess() {
    return draws.isEmpty() ? 0 : EntryFigures.smallest(resampled.essByEntry());
  }

  private double drawsLeft(Goal goal) {
    return Math.max(0, goal.ess() / Math.max(1, ess()) - 1) * draws.size();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return adapting
        ? OptionalDouble.empty()
        : OptionalDouble.of(drawsLeft(goal) * (double) runs / (double) drawsMade);
  }

  @Override
  public Sample sample() {
    List<Proposals.Row> proposals =
        draws.stream()
            .map(
                d ->
                    new Proposals.Row(
                        EntryFigures.listed(d.point.parameters()), d.logWeight, true, 0))
            .toList();
    Sample.Body body =
        resampled.body(
            proposals,
            keeper,
            health(),
            draws.stream().mapToInt(draw -> draw.point.hasFailed() ? 1 : 0).average().orElse(0));
    SearchFindings search = SearchFindings.unlisted(DRAWS_PER_SCALE * slicing.scales().length, 0);
    return new Sample(new MixtureMethod(), Map.of(), body, search);
  }
}
