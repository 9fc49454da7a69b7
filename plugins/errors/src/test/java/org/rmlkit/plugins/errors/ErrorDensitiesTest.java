package org.rmlkit.plugins.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.DiscreteDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PascalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.testkit.TestSettings;

/** Compares each type with a library's distribution, which pins what its settings mean. */
class ErrorDensitiesTest {
  private static ErrorModel model(String type, Map<String, ?> settings) {
    return ErrorsContractTest.factoryOf(type).create(TestSettings.of(settings));
  }

  private static void assertMatches(
      ErrorModel model, double predicted, ContinuousDistribution truth) {
    for (double level : new double[] {1e-12, 0.02, 0.4, 0.9, 1 - 1e-9}) {
      double y = truth.inverseCumulativeProbability(level);
      assertThat(model.logDensity(y, predicted)).isCloseTo(truth.logDensity(y), within(1e-9));
      assertThat(model.logChanceBelow(y, predicted))
          .isCloseTo(Math.log(truth.cumulativeProbability(y)), within(1e-9));
      assertThat(model.logChanceAbove(y, predicted))
          .isCloseTo(Math.log(truth.survivalProbability(y)), within(1e-9));
    }
  }

  private static void assertMatches(
      ErrorModel model, double predicted, DiscreteDistribution truth) {
    for (int y : new int[] {0, 1, 6, 40}) {
      assertThat(model.logDensity(y, predicted)).isCloseTo(truth.logProbability(y), within(1e-9));
      assertThat(model.logChanceBelow(y + 1, predicted))
          .isCloseTo(Math.log(truth.cumulativeProbability(y)), within(1e-9));
      assertThat(model.logChanceAbove(y, predicted))
          .isCloseTo(Math.log(truth.survivalProbability(y)), within(1e-9));
    }
  }

  @Test
  void continuousTypes() {
    assertMatches(
        model("normal", Map.of("sd", 3, "proportional", 0.5)), -8, NormalDistribution.of(-8, 5));
    assertMatches(model("normal", Map.of("variance", 9)), 2, NormalDistribution.of(2, 3));
    assertMatches(
        model("lognormal", Map.of("sigma", 0.4)), 7, LogNormalDistribution.of(Math.log(7), 0.4));
    assertMatches(model("laplace", Map.of("scale", 2)), 7, LaplaceDistribution.of(7, 2));
    assertMatches(model("student-t", Map.of("df", 3.5, "scale", 1)), 0, TDistribution.of(3.5));
  }

  @Test
  void counts() {
    assertMatches(model("poisson", Map.of()), 6.5, PoissonDistribution.of(6.5));
    for (double mean : new double[] {0.5, 9}) {
      assertMatches(
          model("negative-binomial", Map.of("dispersion", 3)),
          mean,
          PascalDistribution.of(3, 3 / (3 + mean)));
    }
    assertMatches(
        model("negative-binomial", Map.of("dispersion", 1e15)), 6.5, PoissonDistribution.of(6.5));
  }

  /** A search that starts far from a censored value must still feel a slope. */
  @Test
  void farTailsKeepFalling() {
    for (ErrorModel model :
        List.of(
            model("normal", Map.of("sd", 1)),
            model("student-t", Map.of("df", 500, "scale", 1)),
            model("poisson", Map.of()))) {
      double before = 0;
      for (double predicted = 5; predicted < 1e7; predicted *= 1.1) {
        double chance = model.logChanceBelow(3, predicted);
        assertThat(chance).isFinite().isLessThan(before);
        before = chance;
      }
    }
  }

  /**
   * Squared residuals have an sd under 1.5, so 0.04 is over five standard errors: 1 in a million.
   */
  @Test
  void heavyTailedResidualsHaveAMeanSquareOfOne() {
    for (ErrorModel model :
        List.of(
            model("laplace", Map.of("scale", 2)),
            model("student-t", Map.of("df", 2, "scale", 5)))) {
      SplittableRandom random = new SplittableRandom(1);
      double meanSquare =
          DoubleStream.generate(() -> Math.pow(model.residual(model.draw(1, random), 1), 2))
              .limit(40_000)
              .average()
              .orElseThrow();
      assertThat(meanSquare).isCloseTo(1, within(0.04));
    }
  }

  @Test
  void normalErrorsNeedSomeWidth() {
    assertThat(model("normal", Map.of("sd", 0, "proportional", 0.1)).residual(9, 10)).isEqualTo(1);
    assertThat(model("normal", Map.of("sd", 2, "proportional", 0)).gaussianSd()).hasValue(2);
    for (Map<String, ?> settings :
        List.<Map<String, ?>>of(
            Map.of(),
            Map.of("sd", 0, "proportional", 0),
            Map.of("sd", 1, "proportional", -0.1),
            Map.of("sd", 1, "variance", 1))) {
      assertThatThrownBy(() -> model("normal", settings)).isInstanceOf(InvalidInputException.class);
    }
  }
}
