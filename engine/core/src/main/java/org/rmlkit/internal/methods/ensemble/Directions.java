package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.GaussianMap;

/**
 * The orthonormal directions in z that the data inform, strongest first: the singular vectors of
 * the regression's slopes. A step of λ along one changes one <em>response</em>, a combination of
 * the residual's components, by σλ, and no other. So the linear part of a solve falls apart into
 * one small problem for each.
 *
 * <p>They are held as combinations of the slopes, since z may be several times as long as y.
 */
final class Directions {
  /** Along a direction with a smaller σ², the posterior is the prior to within 0.05%. */
  private static final double WEAKEST = 1e-3;

  /** An eigenvalue below this share of the sum is rounding. */
  private static final double ROUNDING = 1e-14;

  private final Regression regression;
  private final GaussianMap map;
  private final double[] strengths;
  private final double[][] rotation;
  private final double[][] responseWeights;
  private final double[][] slopeWeights;

  /**
   * Finds the directions.
   *
   * @param caution how many times each component's unexplained variance is added to its errors'
   */
  Directions(Regression regression, GaussianMap map, double caution) {
    this.regression = regression;
    this.map = map;
    double[] scales =
        regression.fits().stream()
            .mapToDouble(fit -> 1 / Math.sqrt(1 + caution * fit.bendVariance()))
            .toArray();
    int size = scales.length;
    double[] covariance = Products.flat(regression.priorCovariance());
    Arrays.setAll(covariance, i -> covariance[i] * scales[i / size] * scales[i % size]);
    if (size == 0) {
      strengths = new double[0];
      rotation = new double[0][];
    } else {
      double floor = Math.max(WEAKEST, ROUNDING * size * Vectors.max(covariance));
      Spectrum spectrum = Spectrum.of(covariance, size, floor);
      strengths = Arrays.stream(spectrum.values()).map(Math::sqrt).toArray();
      rotation = new double[strengths.length][];
      Arrays.setAll(rotation, spectrum.vectors()::column);
    }
    responseWeights = new double[count()][];
    Arrays.setAll(responseWeights, a -> Vectors.product(rotation[a], scales));
    slopeWeights = new double[count()][];
    Arrays.setAll(slopeWeights, a -> Vectors.scaled(1 / strengths[a], responseWeights[a]));
  }

  int count() {
    return strengths.length;
  }

  double[] strengths() {
    return strengths;
  }

  /** Returns σ for a direction. */
  double strength(int direction) {
    return strengths[direction];
  }

  /**
   * Returns the number of directions, each counted by the share of its variance that data remove.
   */
  double informedCount() {
    return Arrays.stream(strengths).map(strength -> 1 - 1 / (1 + strength * strength)).sum();
  }

  Regression regression() {
    return regression;
  }

  /** Returns the weights of the components in each response. */
  double[][] responseWeights() {
    return responseWeights;
  }

  /** Returns the responses for each row of components. */
  double[][] responses(double[][] components) {
    return Products.dots(components, responseWeights);
  }

  /** Returns a standard normal for each response, from each standard normal vector like r. */
  double[][] responseNoise(double[][] noise) {
    return Products.dots(regression.components().project(noise), rotation);
  }

  /** Returns λ for each of these vectors in z. */
  double[][] coordinates(double[][] vectors) {
    double[][] scores = Arrays.stream(vectors).map(map::apply).toArray(double[][]::new);
    return Products.dots(Products.dots(scores, regression.slopes()), slopeWeights);
  }

  /** Returns the vector in z for each row of λ. */
  double[][] vectors(double[][] coordinates) {
    double[][] slopes = regression.slopes();
    double[][] sums =
        Products.combinations(
            Products.combinations(coordinates, slopeWeights, slopes.length),
            slopes,
            regression.kernel().centre().length);
    Arrays.setAll(sums, i -> map.applyTransposed(sums[i]));
    return sums;
  }

  /** Returns the change of the components along each direction. */
  double[][] componentChanges() {
    return Products.dots(slopeWeights, regression.priorCovariance());
  }

  /** Returns the first directions as vectors in z. */
  double[][] leading(int most) {
    double[][] units = new double[Math.min(most, count())][];
    Arrays.setAll(units, a -> Vectors.unit(count(), a));
    return vectors(units);
  }
}
