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

  /** Along a direction that has to be longer than this, the slope is mostly chance. */
  private static final double LONGEST = 3;

  private final Regression regression;
  private final GaussianMap map;
  private final double[] strengths;
  private final double[] lengths;
  private final double[][] rotation;
  private final double[][] responseWeights;
  private final double[][] slopeWeights;

  private Directions(
      Regression regression,
      GaussianMap map,
      double[][] rotation,
      double[][] responseWeights,
      double[] slopes,
      double[] lengths) {
    this.regression = regression;
    this.map = map;
    this.rotation = rotation;
    this.responseWeights = responseWeights;
    this.lengths = lengths;
    strengths = Vectors.product(slopes, lengths);
    slopeWeights = new double[slopes.length][];
    Arrays.setAll(slopeWeights, a -> Vectors.scaled(1 / slopes[a], responseWeights[a]));
  }

  /**
   * Finds the directions.
   *
   * @param caution how many times each component's unexplained variance is added to its errors'
   */
  static Directions of(Regression regression, GaussianMap map, double caution) {
    double[] scales =
        regression.fits().stream()
            .mapToDouble(fit -> 1 / Math.sqrt(1 + caution * fit.bendVariance()))
            .toArray();
    int size = scales.length;
    if (size == 0) {
      return new Directions(regression, map, new double[0][], new double[0][], scales, scales);
    }
    double[] covariance = Products.flat(regression.priorCovariance());
    Arrays.setAll(covariance, i -> covariance[i] * scales[i / size] * scales[i % size]);
    Spectrum spectrum =
        Spectrum.of(covariance, size, Math.max(WEAKEST, ROUNDING * size * Vectors.max(covariance)));
    double[] slopes = Arrays.stream(spectrum.values()).map(Math::sqrt).toArray();
    double[][] rotation = new double[slopes.length][];
    Arrays.setAll(rotation, spectrum.vectors()::column);
    double[][] responseWeights =
        Arrays.stream(rotation).map(each -> Vectors.product(each, scales)).toArray(double[][]::new);
    double[] lengths = new double[slopes.length];
    Arrays.fill(lengths, 1);
    return new Directions(regression, map, rotation, responseWeights, slopes, lengths);
  }

  /**
   * Returns longer directions, which stand in for the part of the slopes that no run has shown.
   * With far more parameters than runs that is the larger part. The true posterior uses it to fit
   * the data, so members that may move only along known directions must move further to do so.
   */
  Directions lengthened() {
    double[] unseen = regression.unseenVariances(map);
    double[] longer = new double[count()];
    for (int a = 0; a < longer.length; a++) {
      double variance =
          Vectors.dot(unseen, Vectors.product(responseWeights[a], responseWeights[a]));
      longer[a] = Math.min(LONGEST, Math.sqrt(1 + variance / (strengths[a] * strengths[a])));
    }
    return new Directions(regression, map, rotation, responseWeights, strengths, longer);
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
    double[][] along = Products.dots(Products.dots(scores, regression.slopes()), slopeWeights);
    Arrays.stream(along).forEach(each -> Arrays.setAll(each, a -> each[a] / lengths[a]));
    return along;
  }

  /** Returns the vector in z for each row of λ. */
  double[][] vectors(double[][] coordinates) {
    double[][] slopes = regression.slopes();
    double[][] along =
        Arrays.stream(coordinates)
            .map(each -> Vectors.product(each, lengths))
            .toArray(double[][]::new);
    double[][] sums =
        Products.combinations(
            Products.combinations(along, slopeWeights, slopes.length),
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
