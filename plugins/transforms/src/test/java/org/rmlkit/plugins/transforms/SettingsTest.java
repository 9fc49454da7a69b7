package org.rmlkit.plugins.transforms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Transform;

class SettingsTest {
  @ParameterizedTest
  @ValueSource(strings = {"normal", "lognormal"})
  void percentilesAreMet(String type) {
    double ninetiethPercentile = 1.2815515655446004;
    Transform transform = Types.create(type, Map.of("p10", 2, "p90", 50));
    assertThat(transform.toPhysical(-ninetiethPercentile)).isCloseTo(2, within(1e-12));
    assertThat(transform.toPhysical(ninetiethPercentile)).isCloseTo(50, within(1e-12));
  }

  @Test
  void varianceStandsForSd() {
    assertThat(Types.create("normal", Map.of("mean", 1, "variance", 9)).toPhysical(1)).isEqualTo(4);
  }

  @Test
  void studentTIsShiftedAndScaled() {
    Transform transform = Types.create("student-t", Map.of("df", 1, "location", 5, "scale", 2));
    assertThat(transform.toPhysical(0)).isEqualTo(5);
    assertThat(transform.toPhysical(0.6744897501960817)).isCloseTo(7, within(1e-12));
  }

  @Test
  void betaIsRescaled() {
    Transform transform = Types.create("beta", Map.of("alpha", 1, "beta", 1, "min", 10, "max", 14));
    assertThat(transform.toPhysical(0.6744897501960817)).isCloseTo(13, within(1e-12));
  }

  @Test
  void integersShareTheProbabilityEqually() {
    Transform die = Types.create("integer", Map.of("min", 1, "max", 6));
    for (int face = 1; face <= 6; face++) {
      assertThat(probability(die, face)).isCloseTo(1.0 / 6, within(1e-4));
    }
    assertThat(die.isWholeNumber()).isTrue();
  }

  @Test
  void weightsStayWithTheirValuesInAnyOrder() {
    Transform choice =
        Types.create(
            "categorical", Map.of("values", List.of(4, 0.5, 9, 2), "weights", List.of(1, 2, 0, 5)));
    assertThat(probability(choice, 4)).isCloseTo(0.125, within(1e-4));
    assertThat(probability(choice, 0.5)).isCloseTo(0.25, within(1e-4));
    assertThat(probability(choice, 2)).isCloseTo(0.625, within(1e-4));
    assertThat(choice.toPhysical(30)).isEqualTo(4);
    assertThat(choice.isWholeNumber()).isFalse();
  }

  @Test
  void namesAreCountedFromZeroAsListed() {
    Transform soil =
        Types.create(
            "categorical", Map.of("values", List.of("sand", "clay"), "weights", List.of(3, 1)));
    assertThat(soil.labels()).containsExactly("sand", "clay");
    assertThat(probability(soil, 0)).isCloseTo(0.75, within(1e-4));
  }

  /** Counts over equally likely z, which is right to one part in their number. */
  private static double probability(Transform transform, double value) {
    int count = 20_000;
    return IntStream.range(0, count)
            .filter(i -> transform.toPhysical(StandardNormal.quantile((i + 0.5) / count)) == value)
            .count()
        / (double) count;
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("normal", Map.of("mean", 0), "'sd' is missing"),
        arguments("normal", Map.of("mean", 0, "sd", 0), "above zero"),
        arguments("normal", Map.of("mean", 0, "sd", 1, "variance", 1), "Keep one"),
        arguments("normal", Map.of("mean", 0, "p10", 1, "p90", 2), "mixed with percentiles"),
        arguments("normal", Map.of("p10", 1), "'p90' is missing"),
        arguments("normal", Map.of("p10", 2, "p90", 1), "Make 'p90' the larger"),
        arguments("lognormal", Map.of("p10", 0, "p90", 1), "above zero"),
        arguments("uniform", Map.of("min", 1, "max", 1), "'fixed'"),
        arguments("uniform", Map.of("min", -1e308, "max", 1e308), "overflows"),
        arguments("loguniform", Map.of("min", 0, "max", 1), "above zero"),
        arguments("beta", Map.of("alpha", 1, "beta", 1, "min", 2), "Make 'max' the larger"),
        arguments("gamma", Map.of("shape", 1e9, "scale", 1), "from 1e-4 to 1e7"),
        arguments("half-normal", Map.of("sd", -1), "above zero"),
        arguments("integer", Map.of("min", 3, "max", 2), "'min' is 3 and 'max' is 2"),
        arguments("categorical", Map.of("values", List.of()), "no values"),
        arguments("categorical", Map.of("values", List.of(1, 2, 1.0)), "listed twice"),
        arguments(
            "categorical",
            Map.of("values", List.of(1, 2), "weights", List.of(1)),
            "one weight for each"),
        arguments(
            "categorical", Map.of("values", List.of(1, 2), "weights", List.of(1, -1)), "negative"),
        arguments(
            "categorical",
            Map.of("values", List.of(1, 2), "weights", List.of(0, 0)),
            "Every weight"),
        arguments("triangular", Map.of("min", 0, "mode", 2, "max", 1), "'mode' is 2.0"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultIsExplained(String type, Map<String, ?> settings, String message) {
    assertThatThrownBy(() -> Types.create(type, settings))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
