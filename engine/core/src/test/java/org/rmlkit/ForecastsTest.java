package org.rmlkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** Forecasts against closed forms. Each tolerance is 4.5 standard errors: 7 false alarms in 10⁶. */
class ForecastsTest {
  private static final double ERRORS_ALLOWED = 4.5;
  private static final Map<String, ?> UNIT = Map.of("mean", 0, "sd", 1);
  private static final double NOISE = 0.4;
  private static final double[] DATA = {0.9, -0.3};
  private static final List<String> GROUPS = List.of("early", "late");

  /** Two data and then the forecast, as multiples of a, b and c. */
  private static final RealMatrix SLOPES =
      MatrixUtils.createRealMatrix(new double[][] {{1, 0.2, 0}, {1, 1.5, 0}, {1, 3, 0}});

  private static Problem.Builder withData(ForwardModel model) {
    Problem.Builder problem = Problem.builder().model(model);
    List.of("a", "b", "c").forEach(name -> problem.parameter(name, "normal", UNIT));
    for (int row = 0; row < DATA.length; row++) {
      problem.observations(Map.of("value", DATA[row], "sd", NOISE, "group", GROUPS.get(row)));
    }
    return problem.observations(Map.of("name", "f"));
  }

  private static Problem.Builder linear() {
    return withData(x -> Outcome.success(SLOPES.operate(x)));
  }

  /** Returns the forecast's posterior given some of the data. */
  private static NormalDistribution exact(IntPredicate used) {
    RealMatrix precision = MatrixUtils.createRealIdentityMatrix(3);
    RealVector pull = MatrixUtils.createRealVector(new double[3]);
    for (int row : IntStream.range(0, DATA.length).filter(used).toArray()) {
      RealVector slope = SLOPES.getRowVector(row).mapDivide(NOISE);
      precision = precision.add(slope.outerProduct(slope));
      pull = pull.add(slope.mapMultiply(DATA[row] / NOISE));
    }
    RealVector forecast = SLOPES.getRowVector(DATA.length);
    RealVector gain = MatrixUtils.inverse(precision).operate(forecast);
    return new NormalDistribution(gain.dotProduct(pull), Math.sqrt(gain.dotProduct(forecast)));
  }

  static Stream<String> methods() {
    return Methods.BUNDLED.keys().stream();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyMethodGivesTheClosedFormOfALinearProblem(String method) {
    Posterior posterior =
        linear()
            .forecast(Map.of("name", "f", "below", -2))
            .sampler("method", method)
            .sampler("ess", 150)
            .build()
            .run();
    Forecast forecast = posterior.forecasts().get("f");

    double[][] draws = posterior.draws();
    double[] values = forecast.draws();
    assertThat(values).hasSameSizeAs(draws);
    for (int draw = 0; draw < draws.length; draw++) {
      assertThat(values[draw]).isCloseTo(SLOPES.operate(draws[draw])[2], within(1e-4));
    }
    double error = forecast.probabilityError().orElseThrow();
    assertThat(error).isBetween(0.001, 0.1);
    assertThat(forecast.probability().orElseThrow())
        .isCloseTo(exact(row -> true).cumulativeProbability(-2), within(ERRORS_ALLOWED * error));
    assertThat(forecast.priorSd().orElseThrow()).isCloseTo(Math.sqrt(10), within(1e-3));
    assertThat(forecast.sdWithout().get("early"))
        .isCloseTo(exact(row -> row != 0).getStandardDeviation(), within(1e-3));
    assertThat(forecast.sdWithout().get("late"))
        .isCloseTo(exact(row -> row != 1).getStandardDeviation(), within(1e-3));
    assertThat(forecast.drivers().keySet()).containsExactly("b", "a", "c");
    assertThat(forecast.drivers().get("c")).isCloseTo(0, within(1e-6));
  }

  @Test
  void independentParametersShareTheVarianceByTheirTermsAndAnArrayCountsAsOne() {
    Posterior posterior =
        Problem.builder()
            .parameter("a", "normal", UNIT)
            .parameter(
                Map.of(
                    "name", "w", "size", 3, "prior", Map.of("type", "normal", "mean", 0, "sd", 1)))
            .observation("d", 1, 1)
            .observations(Map.of("name", "f"))
            .model(x -> Outcome.success(x[0], 2 * x[0] + x[1] + x[2] + 2 * x[3]))
            .sampler("ess", 2000)
            .build()
            .run();
    // The terms' variances are 4 × ½ and 6; the share p has the error 2√(p(1 − p)/n) at most.
    double error = 2 * Math.sqrt(0.25 * 0.75 / posterior.ess());
    Map<String, Double> drivers = posterior.forecasts().get("f").drivers();
    assertThat(drivers).containsOnlyKeys("w", "a");
    assertThat(drivers.get("a")).isCloseTo(0.25, within(ERRORS_ALLOWED * error));
    assertThat(drivers.get("a") + drivers.get("w")).isCloseTo(1, within(1e-6));
  }

  /** With these data a is normal around 0: its precision is 1, plus 100 or 11.1 for each. */
  private static Posterior ofOneParameter(DoubleUnaryOperator forecast) {
    return Problem.builder()
        .parameter("a", "normal", UNIT)
        .observations(Map.of("name", "sharp", "value", 0, "sd", 0.1))
        .observations(Map.of("name", "vague", "value", 0, "sd", 0.3))
        .observations(Map.of("name", "f"))
        .model(x -> Outcome.success(x[0], x[0], forecast.applyAsDouble(x[0])))
        .sampler("ess", 3000)
        .build()
        .run();
  }

  @Test
  void aSmoothForecastIsFollowedBeyondTheDraws() {
    Map<String, Double> sds = ofOneParameter(Math::exp).forecasts().get("f").sdWithout();
    double growth = Math.exp(1 / (1 + 1 / 0.09));
    // From at least 2,000 effective samples, at a kurtosis of 4.5, the error is 2.1%.
    assertThat(sds.get("sharp"))
        .isCloseTo(Math.sqrt(growth * (growth - 1)), withinPercentage(ERRORS_ALLOWED * 2.1));
  }

  @Test
  void aKinkedForecastIsReweightedWhereThatHoldsAndLeftOutWhereNot() {
    Map<String, Double> sds = ofOneParameter(Math::abs).forecasts().get("f").sdWithout();
    assertThat(sds).containsOnlyKeys("vague");
    // Likewise at a kurtosis of 3.9, 1.9%.
    assertThat(sds.get("vague"))
        .isCloseTo(Math.sqrt((1 - 2 / Math.PI) / 101), withinPercentage(ERRORS_ALLOWED * 1.9));
  }

  @Test
  void aLineThroughThePosteriorIsNotCarriedPastAKink() {
    Posterior posterior =
        Problem.builder()
            .parameter("a", "normal", UNIT)
            .observation("d", 1, 0.01)
            .observations(Map.of("name", "f"))
            .model(x -> Outcome.success(x[0], Math.max(0, x[0])))
            .sampler("ess", 3000)
            .build()
            .run();
    // The line would say 1. From 100 runs or more, at a kurtosis of 5.4, the error is 10.5% at
    // most.
    double exact = Math.sqrt(0.5 - 0.5 / Math.PI);
    assertThat(posterior.forecasts().get("f").priorSd().orElseThrow())
        .isCloseTo(exact, withinPercentage(ERRORS_ALLOWED * 10.5));
  }

  /** Without "sharp", a spreads far past the cap, which no draw comes near. */
  @ParameterizedTest
  @ValueSource(strings = {"forecast", "curved forecast", "datum"})
  void noFitIsCarriedPastACapThatThePriorsRunsShow(String capped) {
    DoubleUnaryOperator cap = a -> Math.max(0, Math.min(a, 2));
    Posterior posterior =
        Problem.builder()
            .parameter("a", "normal", Map.of("mean", 0, "sd", 10))
            .observations(Map.of("name", "sharp", "value", 1.1, "sd", 0.1))
            .observations(Map.of("name", "vague", "value", 1, "sd", capped.equals("datum") ? 1 : 5))
            .observations(Map.of("name", "f"))
            .model(
                x ->
                    switch (capped) {
                      case "forecast" -> Outcome.success(x[0], x[0], cap.applyAsDouble(x[0]));
                      case "datum" -> Outcome.success(x[0], cap.applyAsDouble(x[0]), x[0]);
                      default -> Outcome.success(x[0], x[0], cap.applyAsDouble(x[0] * x[0] / 4));
                    })
            .build()
            .run();
    assertThat(posterior.forecasts().get("f").sdWithout()).containsOnlyKeys("vague");
  }

  /** The data are linear, so the emulator passes at once; a is N(0, 1/101) given them. */
  @ParameterizedTest
  @ValueSource(strings = {"growth", "switch", "spill"})
  void anEmulatedRiskIsRightWithinItsErrorWhateverTheForecastsShape(String shape) {
    DoubleUnaryOperator ofScore =
        switch (shape) {
          case "growth" -> Math::exp;
          case "switch" -> score -> Math.tanh(4 * (score - 1.8));
          default -> score -> Math.max(0, score - 1.8);
        };
    double risk = new NormalDistribution(null, 0, 1).cumulativeProbability(-1.9);
    for (int seed = 1; seed <= 4; seed++) {
      Posterior posterior =
          Problem.builder()
              .parameter("a", "normal", UNIT)
              .parameter("b", "normal", UNIT)
              .observations(new double[] {0, 0}, 0.1)
              .observations(Map.of("name", "f"))
              .forecast(Map.of("name", "f", "above", ofScore.applyAsDouble(1.9)))
              .model(x -> Outcome.success(x[0], x[1], ofScore.applyAsDouble(x[0] * Math.sqrt(101))))
              .sampler("emulate", true)
              .sampler("seed", seed)
              .build()
              .run();

      Forecast forecast = posterior.forecasts().get("f");
      double error = forecast.probabilityError().orElseThrow();
      assertThat(forecast.probability().orElseThrow())
          .isCloseTo(risk, within(ERRORS_ALLOWED * error));
      if (error > risk) {
        assertThat(posterior.warnings())
            .anyMatch(text -> text.contains("'f'") && text.contains("predict"));
        assertThat(forecast.drivers()).isEmpty();
      }
    }
  }

  @Test
  void aSideThatNoDrawIsOnStillHasAnError() {
    Forecast forecast =
        linear().forecast(Map.of("name", "f", "above", 50)).build().run().forecasts().get("f");
    assertThat(forecast.probability()).hasValue(0);
    assertThat(forecast.probabilityError().orElseThrow()).isBetween(1e-4, 1e-2);
  }

  @Test
  void aFaultyForecastIsRefusedByName() {
    assertRefused(linear().forecast("g"), "No observation is named 'g'");
    assertRefused(linear().forecast("f").forecast("f"), "listed twice");
    assertRefused(linear().forecast(Map.of("name", "f", "below", 1, "above", 2)), "not both");
    assertRefused(linear().forecast(Map.of("name", "f", "belwo", 1)), "below");
    assertRefused(linear().forecast(Map.of("name", "f", "below", "low")), "low");
  }

  private static void assertRefused(Problem.Builder problem, String cause) {
    assertThatThrownBy(problem::build)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
