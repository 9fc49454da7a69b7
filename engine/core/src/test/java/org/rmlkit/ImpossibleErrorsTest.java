package org.rmlkit;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.Outcome;

/** Data and errors that no run could satisfy are refused before any. */
class ImpossibleErrorsTest {
  private static Problem.Builder measuring(String value, Map<String, ?> errors) {
    return Problem.builder()
        .parameter("a", "lognormal", Map.of("median", 2, "sigma", 1))
        .observations(Map.of("value", value, "errors", errors))
        .model(x -> Outcome.success(x[0]));
  }

  @Test
  void noCountIsBelowZero() {
    Map<String, ?> counts = Map.of("type", "poisson");
    assertThatThrownBy(measuring("<0", counts)::build).hasMessageContaining("Write 0");
    assertThatCode(measuring("<=0", counts)::build).doesNotThrowAnyException();
    assertThatCode(measuring("<1", counts)::build).doesNotThrowAnyException();
  }

  @Test
  void aWholeNumberSdMustStartAtOne() {
    Problem.Builder problem =
        measuring("1", Map.of("type", "normal", "sd", "s"))
            .parameter("s", "integer", Map.of("min", 0, "max", 3));
    assertThatThrownBy(problem::build).hasMessageContaining("min: 1");
  }
}
