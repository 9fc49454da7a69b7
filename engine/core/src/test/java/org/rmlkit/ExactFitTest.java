package org.rmlkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.spi.Outcome;

/** Data that the model meets exactly, with an estimated sd. */
class ExactFitTest {
  private static final Map<String, ?> UNIT = Map.of("mean", 0, "sd", 1);

  /** Each row measures the first of the model's parameters as 1. */
  private static Problem.Builder ones(int rows, int unknowns, String type, Map<String, ?> prior) {
    Problem.Builder problem = Problem.builder().sampler("ess", 100);
    IntStream.range(0, unknowns).forEach(i -> problem.parameter("a" + i, "normal", UNIT));
    for (int row = 0; row < rows; row++) {
      problem.observations(Map.of("value", 1, "errors", Map.of("type", "normal", "sd", "s")));
    }
    return problem
        .parameter("s", type, prior)
        .model(
            x -> {
              double[] outputs = new double[rows];
              Arrays.fill(outputs, x[0]);
              return Outcome.success(outputs);
            });
  }

  private static void assertCollapsed(Posterior posterior) {
    assertThat(posterior.verdict()).isEqualTo(Posterior.Verdict.DOUBTFUL);
    assertThat(posterior.reasons()).singleElement().asString().contains("exactly", "(s)", "'min'");
    assertThat(posterior.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"3, 0, false", "3, 0, true", "50, 1, false", "50, 1, true", "150, 0.3, false"})
  void anSdThatCollapsesEndsTheStudyEarly(int rows, double sigma, boolean emulate) {
    Problem.Builder problem =
        sigma == 0
            ? ones(rows, 1, "half-normal", Map.of("sd", 1))
            : ones(rows, 1, "lognormal", Map.of("median", 0.5, "sigma", sigma));
    Posterior posterior = problem.sampler("emulate", emulate).build().run();
    assertCollapsed(posterior);
    assertThat(posterior.modelRuns()).isLessThan(5000);
  }

  @Test
  void soDoesOneWhoseRowsAreNoMoreThanTheUnknowns() {
    assertCollapsed(ones(3, 3, "half-normal", Map.of("sd", 1)).build().run());
  }

  @Test
  void aLowerBoundMendsIt() {
    Posterior posterior = ones(3, 1, "half-normal", Map.of("sd", 1, "min", 0.01)).build().run();
    assertThat(posterior.verdict()).isEqualTo(Posterior.Verdict.TRUSTED);
  }

  @Test
  void aFitThatAnyDataWouldAllowIsNoCollapse() {
    Problem.Builder problem = Problem.builder().sampler("ess", 100).model(Outcome::success);
    for (int row = 0; row < 3; row++) {
      problem
          .parameter("a" + row, "normal", UNIT)
          .observations(Map.of("value", row, "errors", Map.of("type", "normal", "sd", "s")));
    }
    Posterior posterior = problem.parameter("s", "half-normal", Map.of("sd", 1)).build().run();
    assertThat(posterior.reasons()).noneMatch(reason -> reason.contains("collapses"));
  }
}
