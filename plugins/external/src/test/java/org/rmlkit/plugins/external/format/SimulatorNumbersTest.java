package org.rmlkit.plugins.external.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorNumbersTest {
  @ParameterizedTest
  @CsvSource({
    "1.5D+03,1500",
    "1.5-103,1.5e-103",
    "-.5,-0.5",
    "5.,5",
    "+1q2,100",
    "0.1234+101,1.234e100"
  })
  void readsFortransForms(String text, double value) {
    assertThat(SimulatorNumbers.parse(text)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "*****",
        "NaN",
        "Infinity",
        "1.5d",
        "1.5f",
        "0x1p3",
        "1e999",
        "1,5",
        "2003-08",
        "8495.123-900"
      })
  void refusesWhatIsNoFiniteNumber(String text) {
    assertThat(SimulatorNumbers.parse(text)).isNaN();
  }

  @ParameterizedTest
  @CsvSource({
    "0.25,10,0.25000000",
    "12345,6,12345.",
    "0.0123456789,6,.01235",
    "1.23456789e-9,8,1.235e-9",
    "120,3,120",
    "-9.9996,5,-10.0",
    "0,3,0.0",
    "1e20,7,1.00e20"
  })
  void fillsAFieldWithAsManyDigitsAsFit(double value, int width, String text) {
    assertThat(SimulatorNumbers.fit(value, width)).contains(text);
  }

  @Test
  void neverRoundsANumberToZero() {
    assertThat(SimulatorNumbers.fit(-1.2e-30, 5)).isEmpty();
  }

  @Property(seed = "1", tries = 2000)
  void aFieldKeepsItsWidthAndAllButSevenColumnsAreDigits(
      @ForAll long bits, @ForAll @IntRange(min = 8, max = 30) int width) {
    double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
    if (Double.isFinite(value)) {
      String text = SimulatorNumbers.fit(value, width).orElseThrow();
      assertThat(text).hasSize(width).contains(".");
      double error = width >= 25 ? 0 : Math.abs(value) * Math.pow(10, 8 - width) + Math.ulp(value);
      assertThat(Double.parseDouble(text)).isCloseTo(value, within(error));
      assertThat(Double.parseDouble(SimulatorNumbers.exact(value))).isEqualTo(value);
    }
  }

  @Property(seed = "2", tries = 2000)
  void aWiderFieldHoldsTheSameRoundedNumber(
      @ForAll @DoubleRange(min = -1e7, max = 1e7) double value,
      @ForAll @IntRange(min = 5, max = 20) int width,
      @ForAll @IntRange(max = 9) int more) {
    double rounded =
        SimulatorNumbers.parse(SimulatorNumbers.fit(value / 7, width + 1).orElseThrow());
    assertThat(
            SimulatorNumbers.parse(SimulatorNumbers.fit(rounded, width + 1 + more).orElseThrow()))
        .isEqualTo(rounded);
  }
}
