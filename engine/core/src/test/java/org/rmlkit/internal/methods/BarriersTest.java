package org.rmlkit.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.Posterior;
import org.rmlkit.Problem;
import org.rmlkit.spi.Outcome;

/** Methods that cannot cross a seam or a step say so. */
class BarriersTest {
  /** The angle is 0 ± 5.7 degrees. */
  private static Posterior ofAngle(String method, int budget, int min) {
    Map<String, ?> circle = Map.of("type", "uniform", "min", min, "max", min + 360);
    return Problem.builder()
        .parameter(Map.of("name", "angle", "periodic", true, "prior", circle))
        .observations(new double[] {1, 0}, 0.1)
        .model(x -> Outcome.success(Math.cos(Math.toRadians(x[0])), Math.sin(Math.toRadians(x[0]))))
        .sampler("method", method)
        .sampler("max_runs", budget)
        .sampler("ess", 100)
        .build()
        .run();
  }

  @ParameterizedTest
  @CsvSource({"ensemble-rml, 400", "hamiltonian-rml, 5000", "pcn, 5000"})
  void aSeamIsNamedWithARangeThatMendsIt(String method, int budget) {
    assertThat(ofAngle(method, budget, 0).reasons())
        .anyMatch(
            text ->
                text.contains("angle lies near the seam") && text.contains("min: -180, max: 180"));

    Posterior shifted = ofAngle(method, budget, -180);
    assertThat(shifted.reasons()).noneMatch(text -> text.contains("seam"));
    // 4.5 standard errors: 7 false alarms in a million.
    assertThat(shifted.mean("angle")).isCloseTo(0, within(4.5 * 5.8 / Math.sqrt(shifted.ess())));
  }

  @Test
  void aCategoryThatChainsKeepIsNamed() {
    Posterior posterior =
        Problem.builder()
            .parameter("kind", "categorical", Map.of("values", List.of(-1, 1)))
            .parameter("a", "normal", Map.of("mean", 0, "sd", 1))
            .observation("d", 1.5, 0.05)
            .model(x -> Outcome.success(x[0] * x[1]))
            .sampler("method", "hamiltonian-rml")
            .sampler("max_runs", 5000)
            .build()
            .run();
    assertThat(posterior.reasons())
        .anyMatch(text -> text.contains("value of kind") && text.contains("auto"));
  }
}
