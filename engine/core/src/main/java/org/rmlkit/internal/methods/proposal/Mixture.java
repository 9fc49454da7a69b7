package org.rmlkit.internal.methods.proposal;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;

/**
 * One factor's proposal density. Each component is drawn mostly as a Gaussian and partly as a
 * Student-t with four degrees of freedom, and a few percent come from the prior: these layers bound
 * the weights where the components are wrong, and find what they miss.
 */
public final class Mixture implements ProposalDensity {
  /** Bounds the weights wherever the likelihood is modest, at a cost of one run in forty. */
  private static final double PRIOR_SHARE = 0.025;

  /** Covers skew and slow tails, and costs a Gaussian posterior only a few percent. */
  private static final double TAIL_SHARE = 0.1;

  /** The uniform numbers that a draw needs beyond its coordinates, for the Student-t's scale. */
  private static final int SCALE_UNIFORMS = 2;

  /** The Student-t's: the fewest with a finite variance whose χ² is a product of uniforms. */
  private static final int DEGREES = 4;

  /** exp(−700) is about the smallest normal double. */
  private static final double UNDERFLOWING_DISTANCE = 1400;

  /** Well above the terms that underflow, which so do not matter. */
  private static final double SMALLEST_SUM = 1e-280;

  private final int dimension;
  private final List<Component> components;
  private final double caution;
  private final double priorShare;

  /** Each component's Gaussian and Student-t layer, and last the prior. */
  private final double[] cumulativeShares;

  private final double[] logPeaks;
  private final double highestLogPeak;
  private final double[] relativePeaks;

  /**
   * Makes a mixture; the weights need not sum to 1.
   *
   * @param caution scales the defensive layers, whose costs multiply over the factors
   * @param leastPriorShare what modes that are not listed need of the prior
   */
  public Mixture(
      int dimension, List<Component> unnormalized, double caution, double leastPriorShare) {
    this.dimension = dimension;
    this.caution = caution;
    double total = unnormalized.stream().mapToDouble(Component::weight).sum();
    components = unnormalized.stream().map(part -> part.withWeight(part.weight() / total)).toList();
    priorShare = components.isEmpty() ? 1 : Math.max(leastPriorShare, caution * PRIOR_SHARE);
    double tailShare = caution * TAIL_SHARE;
    double logTailPeak = LogGamma.value(2 + dimension / 2.0) - dimension * Math.log(2) / 2;
    cumulativeShares = new double[2 * components.size() + 1];
    logPeaks = new double[cumulativeShares.length];
    for (int layer = 0; layer < cumulativeShares.length; layer++) {
      double share = priorShare;
      if (layer < 2 * components.size()) {
        Component component = components.get(layer / 2);
        share =
            (1 - priorShare) * component.weight() * (layer % 2 == 0 ? 1 - tailShare : tailShare);
        logPeaks[layer] = component.shape().logPeak() + layer % 2 * logTailPeak;
      }
      logPeaks[layer] += Math.log(share);
      cumulativeShares[layer] = share + (layer == 0 ? 0 : cumulativeShares[layer - 1]);
    }
    double highest = Vectors.max(logPeaks);
    highestLogPeak = highest;
    relativePeaks = Arrays.stream(logPeaks).map(peak -> Math.exp(peak - highest)).toArray();
  }

  public Mixture with(List<Component> others) {
    return new Mixture(dimension, others, caution, priorShare);
  }

  /** Returns the mixture as it stands after so many more draws from it. */
  public Mixture exposedTo(long draws) {
    return with(
        components.stream()
            .map(c -> new Component(c.shape(), c.weight(), c.exposure() + c.weight() * draws))
            .toList());
  }

  /** Returns the Gaussian with the components' mean and covariance. There must be a component. */
  public Gaussian moments() {
    WeightedPoints means =
        new WeightedPoints(
            components.stream().map(c -> c.shape().mean()).toArray(double[][]::new),
            components.stream().mapToDouble(Component::weight).toArray(),
            new double[components.size()]);
    double[] covariance = means.scatter(means.mean());
    components.forEach(c -> Vectors.addScaled(covariance, c.weight(), c.shape().covariance()));
    return Gaussian.withCovariance(means.mean(), covariance);
  }

  @Override
  public double priorShare() {
    return priorShare;
  }

  public int dimension() {
    return dimension;
  }

  public List<Component> components() {
    return components;
  }

  @Override
  public int layerCount() {
    return cumulativeShares.length;
  }

  @Override
  public int layer(double uniform) {
    int found = Arrays.binarySearch(cumulativeShares, uniform);
    return Math.min(layerCount() - 1, found < 0 ? -found - 1 : found);
  }

  @Override
  public boolean isBulk(int layer, long index) {
    return components.isEmpty() || (layer % 2 == 0 && layer < layerCount() - 1);
  }

  @Override
  public double[] draw(int layer, ScrambledSobol sequence, long index) {
    double[] uniforms = sequence.uniforms(index, dimension + SCALE_UNIFORMS);
    double[] standard =
        Arrays.stream(uniforms, 0, dimension).map(ScrambledSobol::toNormal).toArray();
    return place(layer, standard, uniforms[dimension] * uniforms[dimension + 1]);
  }

  /** Returns a plainly random draw. */
  public double[] draw(RandomStream random) {
    return place(
        layer(random.uniform()), random.normals(dimension), random.uniform() * random.uniform());
  }

  private double[] place(int layer, double[] standard, double productOfTwoUniforms) {
    if (layer == layerCount() - 1) {
      return standard;
    }
    double chiSquared = -2 * Math.log(productOfTwoUniforms);
    double scale = layer % 2 == 0 ? 1 : Math.sqrt(DEGREES / chiSquared);
    return components.get(layer / 2).shape().fromStandard(Vectors.scaled(scale, standard));
  }

  @Override
  public double logDensity(double[] point) {
    // A plain sum is several times quicker than one in logs, and serves unless it underflows.
    double sum = 0;
    for (int c = 0; c < components.size(); c++) {
      double distance = components.get(c).shape().squaredDistance(point);
      sum += distance < UNDERFLOWING_DISTANCE ? relativePeaks[2 * c] * Math.exp(-distance / 2) : 0;
      sum +=
          relativePeaks[2 * c + 1]
              * power(1 / Math.sqrt(1 + distance / DEGREES), dimension + DEGREES);
    }
    sum += Math.exp(logPriorLayer(point) - highestLogPeak);
    return sum > SMALLEST_SUM && sum < Double.POSITIVE_INFINITY
        ? highestLogPeak + Math.log(sum)
        : logDensityInLogs(point);
  }

  private double logDensityInLogs(double[] point) {
    double[] terms = new double[layerCount()];
    for (int c = 0; c < components.size(); c++) {
      double distance = components.get(c).shape().squaredDistance(point);
      terms[2 * c] = logPeaks[2 * c] - distance / 2;
      terms[2 * c + 1] =
          logPeaks[2 * c + 1] - (2 + dimension / 2.0) * Math.log(1 + distance / DEGREES);
    }
    terms[terms.length - 1] = logPriorLayer(point);
    return Vectors.logSumExp(terms);
  }

  private static double power(double base, int exponent) {
    double power = 1;
    double square = base;
    for (int rest = exponent; rest > 0; rest >>= 1, square *= square) {
      power *= rest % 2 == 1 ? square : 1;
    }
    return power;
  }

  double logPriorLayer(double[] point) {
    return logPeaks[layerCount() - 1] + Gaussian.logStandardDensity(point);
  }
}
