package org.rmlkit.internal.methods.proposal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Refits a mixture to weighted draws by EM. A component moves only as far as its draws show that it
 * must, so a good Laplace approximation is not spoiled by noise, and it splits where it bends.
 */
public final class MixtureFit {
  /** The start is good, and every round refits; more would only fit the noise. */
  private static final int ITERATIONS = 3;

  /** A component becomes at most four at a time, as each needs draws of its own to judge it. */
  private static final int SPLIT_PASSES = 2;

  /** Halfway from the Kullback-Leibler fit to that of the weights' variance, which is too noisy. */
  private static final double TILT = 0.5;

  /** Keeps one outlier from counting more than about three times its weight. */
  private static final double LARGEST_TILT = 10;

  /** Smaller shares change no moment, and leaving them out keeps the fit sparse. */
  private static final double SMALLEST_RESPONSIBILITY = 1e-3;

  /** This many draws from a component weigh as much as what was believed of its mass. */
  private static final double DRAWS_TO_JUDGE_MASS = 3;

  /** Fewer effective draws have no spread to speak of. */
  private static final int FEWEST_DRAWS = 3;

  private final Mixture layers;
  private final WeightedPoints data;
  private List<Component> start;
  private List<Component> current;

  private MixtureFit(Mixture mixture, WeightedPoints data) {
    this.data = data;
    layers = mixture;
    start = mixture.components();
    current = start;
  }

  public static Mixture refit(Mixture mixture, WeightedPoints data) {
    if (data.size() == 0 || mixture.components().isEmpty()) {
      return mixture;
    }
    MixtureFit fit = new MixtureFit(mixture, data);
    fit.iterate();
    for (int pass = 0; pass < SPLIT_PASSES && fit.split(); pass++) {
      fit.iterate();
    }
    return mixture.with(fit.current);
  }

  private void iterate() {
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      List<WeightedPoints> members = members(TILT);
      double total = members.stream().mapToDouble(WeightedPoints::mass).sum();
      if (total > 0) {
        current =
            IntStream.range(0, start.size())
                .parallel()
                .mapToObj(c -> updated(start.get(c), members.get(c), total))
                .toList();
      }
    }
  }

  private static Component updated(Component before, WeightedPoints members, double totalMass) {
    double trust = before.exposure() / (before.exposure() + DRAWS_TO_JUDGE_MASS);
    double weight = trust * members.mass() / totalMass + (1 - trust) * before.weight();
    return new Component(shrunk(before.shape(), members), weight, before.exposure());
  }

  /** Moves a Gaussian toward its members' moments by the share of the gap that is not noise. */
  private static Gaussian shrunk(Gaussian before, WeightedPoints members) {
    int dimension = before.mean().length;
    double size = members.effectiveSize();
    if (size < FEWEST_DRAWS) {
      return before;
    }
    Gaussian candidate = Splitting.blend(before, members, size / (size + dimension + 1));
    double gain =
        Splitting.meanLogDensity(candidate, members) - Splitting.meanLogDensity(before, members);
    double noise = Splitting.parameterCount(dimension) / (2 * size);
    return gain > noise
        ? Splitting.blend(before, members, (1 - noise / gain) * size / (size + dimension + 1))
        : before;
  }

  private boolean split() {
    List<WeightedPoints> members = members(TILT);
    List<Component> parts =
        IntStream.range(0, current.size())
            .parallel()
            .mapToObj(c -> Splitting.splitIfBetter(current.get(c), members.get(c)))
            .flatMap(List::stream)
            .toList();
    boolean grew = parts.size() > current.size();
    start = parts;
    current = parts;
    return grew;
  }

  /**
   * Shares each point among the components; the prior layer takes those far from all of them.
   *
   * @param tilt the power of π/q by which a point counts more. At 0 the fit would minimise the
   *     Kullback-Leibler divergence, which neglects the tails that the variance of the weights
   *     depends on.
   */
  private List<WeightedPoints> members(double tilt) {
    Mixture mixture = layers.with(current);
    List<Component> components = mixture.components();
    double[] logWeights = components.stream().mapToDouble(c -> Math.log(c.weight())).toArray();
    record Share(int component, int point, double weight) {}
    List<Share> shares =
        IntStream.range(0, data.size())
            .parallel()
            .boxed()
            .<Share>mapMulti(
                (i, sink) -> {
                  double[] terms = Arrays.copyOf(logWeights, logWeights.length + 1);
                  for (int c = 0; c < logWeights.length; c++) {
                    terms[c] += components.get(c).shape().logDensity(data.points()[i]);
                  }
                  terms[logWeights.length] = mixture.logPriorLayer(data.points()[i]);
                  double logTotal = Vectors.logSumExp(terms);
                  double ratio =
                      Math.min(LARGEST_TILT, Math.exp(data.logDensities()[i] - logTotal));
                  double weight = data.weights()[i] * Math.pow(ratio, tilt);
                  for (int c = 0; c < logWeights.length; c++) {
                    if (terms[c] - logTotal > Math.log(SMALLEST_RESPONSIBILITY)) {
                      sink.accept(new Share(c, i, weight * Math.exp(terms[c] - logTotal)));
                    }
                  }
                })
            .toList();
    List<List<Share>> byComponent = new ArrayList<>();
    components.forEach(component -> byComponent.add(new ArrayList<>()));
    shares.forEach(share -> byComponent.get(share.component).add(share));
    return byComponent.stream()
        .map(
            own ->
                new WeightedPoints(
                    own.stream().map(share -> data.points()[share.point]).toArray(double[][]::new),
                    own.stream().mapToDouble(Share::weight).toArray(),
                    own.stream().mapToDouble(share -> data.logDensities()[share.point]).toArray()))
        .toList();
  }
}
