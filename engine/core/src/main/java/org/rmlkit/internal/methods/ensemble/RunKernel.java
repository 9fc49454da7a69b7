package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The covariance ρq + κ(q) between the outputs of two runs, where q is the dot product of their
 * features: the prior scores less those of the centre, each scaled by its relevance.
 *
 * <p>ρq is the slope, and the bend κ(q) = q² + cq³ is all else. With many parameters, two members'
 * features are nearly orthogonal, so the bend acts as noise that grows with the distance from the
 * centre. Two runs of one member share that noise, and their difference gives an accurate secant.
 */
final class RunKernel {
  /** c. On the aquifers, anything from 0.1 to 1 does as well. */
  private static final double CUBIC_SHARE = 0.3;

  /** The share of the bend that no other run shares, which allows for a noisy or rough model. */
  private static final double ROUGHNESS = 0.02;

  /** The variance of the value at the centre: so large that the runs alone decide it. */
  private static final double OFFSET_VARIANCE = 100;

  /** ρ goes up from 1 / this in steps of this factor; finer steps fit no better. */
  private static final double RATIO_STEP = 8;

  /** That ends at ρ = 10⁹, a linear model, above which rounding would hide the roughness. */
  static final int RATIOS = 12;

  private final double[] centre;
  private final double[] scales;
  private final double[][] features;
  private final double[][] products;
  private final double[] outlierFactors;
  private final List<Cholesky> factors = new ArrayList<>();

  /**
   * Makes the kernel, with q = 1 for a typical central run.
   *
   * @param scores y for each run
   * @param central y for the runs around which the fit matters
   * @param relevance the prior variance of the slope in each score, up to a constant
   * @param outlierFactors for each run, the factor on the variance of its roughness
   */
  RunKernel(
      double[][] scores, List<double[]> central, double[] relevance, double[] outlierFactors) {
    this.outlierFactors = outlierFactors;
    centre = Vectors.mean(central);
    double[] roots = Arrays.stream(relevance).map(Math::sqrt).toArray();
    double spread =
        central.stream()
            .mapToDouble(y -> Vectors.squaredNorm(Vectors.product(roots, Vectors.minus(y, centre))))
            .average()
            .orElseThrow();
    scales = Vectors.scaled(spread > 0 ? 1 / Math.sqrt(spread) : 1, roots);
    features = featuresOf(scores);
    products = Products.symmetricDots(features, features);
  }

  static double bend(double product) {
    return product * product * (1 + CUBIC_SHARE * product);
  }

  static double bendSlope(double product) {
    return product * (2 + 3 * CUBIC_SHARE * product);
  }

  /** Returns ρ for a step from 0 to {@link #RATIOS} − 1. */
  static double ratio(int step) {
    return Math.pow(RATIO_STEP, step - 1.0);
  }

  /** Returns the factor of the runs' covariance for a step of ρ. */
  Cholesky factor(int step) {
    while (factors.size() <= step) {
      int size = runCount();
      double ratio = ratio(factors.size());
      double[] covariance = Products.flat(products);
      Arrays.setAll(covariance, i -> ratio * covariance[i] + bend(covariance[i]) + OFFSET_VARIANCE);
      for (int run = 0; run < size; run++) {
        covariance[run * size + run] +=
            ROUGHNESS * outlierFactors[run] * (ROUGHNESS + bend(products[run][run]));
      }
      factors.add(Cholesky.ofSemidefinite(covariance, size, 0));
    }
    return factors.get(step);
  }

  int runCount() {
    return features.length;
  }

  double[] centre() {
    return centre;
  }

  /** Returns the fitted value at the centre, for these weights of the runs. */
  double offset(double[] runWeights) {
    return OFFSET_VARIANCE * Vectors.sum(runWeights);
  }

  /** Returns q between each of these scores and each run. */
  double[][] productsWith(double[][] scores) {
    return Products.dots(featuresOf(scores), features);
  }

  /** Returns the change of q with each run, for each of these changes of the scores. */
  double[][] productChanges(double[][] moves) {
    return Products.dots(Arrays.stream(moves).map(this::scaled).toArray(double[][]::new), features);
  }

  /** Returns q between these scores and themselves. */
  double squaredDistance(double[] scores) {
    return Vectors.squaredNorm(scaled(Vectors.minus(scores, centre)));
  }

  /** Returns the sum of the runs' features for each row of weights. */
  double[][] combine(double[][] runWeights) {
    return Products.combinations(runWeights, features, centre.length);
  }

  /** Turns a change of the scores into one of the features, or a slope the other way. */
  double[] scaled(double[] vector) {
    return Vectors.product(scales, vector);
  }

  private double[][] featuresOf(double[][] scores) {
    return Arrays.stream(scores)
        .map(y -> scaled(Vectors.minus(y, centre)))
        .toArray(double[][]::new);
  }
}
