package org.rmlkit.internal.methods.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.statistics.Weights;

class MixtureFitTest {
  private static final int DRAWS = 4000;

  /** The normal quantile of a false-alarm rate of 1e-4, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  private static Gaussian round(double first, double sd) {
    return Gaussian.withCovariance(new double[] {first, 0}, new double[] {sd * sd, 0, 0, sd * sd});
  }

  private static Mixture equally(Gaussian... shapes) {
    return new Mixture(2, Arrays.stream(shapes).map(s -> new Component(s, 1, 0)).toList(), 1, 0);
  }

  /** Weighs a mixture's draws against a normalised density. */
  private static WeightedPoints draws(Mixture mixture, ToDoubleFunction<double[]> logDensity) {
    RandomStream random = RandomStream.of(1, "draws", 0);
    double[][] points = new double[DRAWS][];
    Arrays.setAll(points, i -> mixture.draw(random));
    double[] logWeights =
        Arrays.stream(points)
            .mapToDouble(p -> logDensity.applyAsDouble(p) - mixture.logDensity(p))
            .toArray();
    return new WeightedPoints(
        points,
        Vectors.normalizedWeights(logWeights),
        Arrays.stream(points).mapToDouble(logDensity).toArray());
  }

  private static Mixture refit(Mixture mixture, ToDoubleFunction<double[]> logDensity) {
    return MixtureFit.refit(mixture.exposedTo(DRAWS), draws(mixture, logDensity));
  }

  @Test
  void learnsTheMassesOfItsComponents() {
    Gaussian left = round(-1, 0.1);
    Gaussian right = round(1, 0.1);

    List<Component> fitted =
        refit(
                equally(left, right),
                p ->
                    Math.log(
                        0.2 * Math.exp(left.logDensity(p)) + 0.8 * Math.exp(right.logDensity(p))))
            .components();

    assertThat(
            fitted.stream()
                .filter(c -> c.shape().mean()[0] < 0)
                .mapToDouble(Component::weight)
                .sum())
        .isCloseTo(0.2, within(STANDARD_ERRORS * 0.5 / Math.sqrt(DRAWS)));
  }

  @Test
  void leavesARightGaussianWhole() {
    Gaussian truth = round(0.5, 0.2);

    List<Component> fitted = refit(equally(truth), truth::logDensity).components();

    assertThat(fitted).hasSize(1);
    assertThat(truth.squaredDistance(fitted.get(0).shape().mean()))
        .isLessThan(2 * STANDARD_ERRORS * STANDARD_ERRORS / DRAWS);
  }

  @Test
  void splitsAlongABendAndSoGainsEfficiency() {
    ToDoubleFunction<double[]> banana =
        p ->
            Gaussian.logStandardDensity(new double[] {p[0], (p[1] - p[0] * p[0] / 2) / 0.2})
                - Math.log(0.2);
    Mixture first = equally(round(0, 1));

    Mixture fitted = refit(refit(first, banana), banana);

    assertThat(fitted.components()).hasSizeGreaterThan(2);
    assertThat(Weights.ess(draws(fitted, banana).weights()))
        .isGreaterThan(2 * Weights.ess(draws(first, banana).weights()));
  }

  /** The density must be that of the draws, or every weight would be wrong. */
  @Test
  void theMeanWeightOfItsDrawsIsOne() {
    Mixture mixture = equally(round(-1, 0.5), round(1, 0.2));
    Gaussian truth = round(0, 0.8);
    double[] weights =
        Arrays.stream(draws(mixture, truth::logDensity).points())
            .mapToDouble(p -> Math.exp(truth.logDensity(p) - mixture.logDensity(p)))
            .toArray();

    assertThat(Vectors.sum(weights) / DRAWS)
        .isCloseTo(1, within(STANDARD_ERRORS * Vectors.norm(weights) / DRAWS));
  }
}
