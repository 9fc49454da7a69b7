package org.rmlkit.internal.problem.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.spi.Transform;

class TruncatedTest {
  /** One part in 10⁹. */
  private static final double PERCENT = 1e-7;

  @TempDir Path folder;

  private Transform prior(String settings) {
    return new ProblemFiles(folder)
        .read(ProblemFiles.SIMPLE, "parameters.a.prior={" + settings + "}")
        .prior()
        .transforms()
        .get(0);
  }

  private static double normalCdf(double z) {
    return 0.5 * Erf.erfc(-z / Math.sqrt(2));
  }

  /** The exponential forgets its past, so every cut of it has a closed form. */
  @ParameterizedTest
  @CsvSource({"0, 1", "0, 1e-14", "2, 3", "0.5, 1e300", "300, 301", "7, 7.001", "1e-200, 1e-190"})
  void matchesTheCutExponential(double min, double max) {
    Transform cut = prior("type: exponential, mean: 1, min: " + min + ", max: " + max);
    double mass = -Math.expm1(min - max);
    for (double z = -8; z <= 5; z += 0.25) {
      double beyondMin = -Math.log1p(-mass * normalCdf(z));
      double slope = mass * Math.exp(beyondMin - z * z / 2) / Math.sqrt(2 * Math.PI);
      // Thirty sd out, the last bit of y is 1e-13 of x.
      assertThat(cut.toPhysical(z) - min)
          .as("x at z = %s", z)
          .isCloseTo(beyondMin, within(1e-9 * beyondMin + 5e-13 * min));
      assertThat(cut.derivative(z)).as("slope at z = %s", z).isCloseTo(slope, within(1e-8 * slope));
      assertThat(cut.secondDerivative(z))
          .as("curvature at z = %s", z)
          .isCloseTo(slope * (slope - z), within(1e-7 * slope * (1 + Math.abs(z))));
    }
  }

  @Test
  void staysAccurateNextToABoundAtZero() {
    Transform positive = prior("type: normal, mean: 1, sd: 1, min: 0");
    Transform negative = prior("type: normal, mean: -1, sd: 1, max: 0");
    double densityAtZero = Math.exp(-0.5) / Math.sqrt(2 * Math.PI) / normalCdf(1);
    for (double z = -30; z <= -7; z++) {
      double expected = normalCdf(z) / densityAtZero;
      assertThat(positive.toPhysical(z)).isCloseTo(expected, withinPercentage(PERCENT));
      assertThat(-negative.toPhysical(-z)).isCloseTo(expected, withinPercentage(PERCENT));
      assertThat(positive.toGaussian(expected)).isCloseTo(z, within(1e-9));
    }
  }

  @Test
  void anIntervalTooNarrowForGaussianSpaceIsUniform() {
    Transform cut = prior("type: normal, mean: 1e6, sd: 1e6, min: 0, max: 1e-12");
    for (double z = -6; z <= 6; z++) {
      assertThat(cut.toPhysical(z)).isCloseTo(1e-12 * normalCdf(z), withinPercentage(PERCENT));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: normal, mean: 0, sd: 1, min: 25",
        "type: normal, mean: 0, sd: 1, max: -29",
        "type: normal, mean: 0, sd: 1, min: -100, max: 1e300",
        "type: normal, mean: 0, sd: 1, min: 9, max: 9.0001",
        "type: normal, mean: 0, sd: 1, min: -1, max: 2",
        "type: lognormal, median: 2, sigma: 3, min: -1, max: 0.1",
        "type: gamma, shape: 0.5, scale: 2, min: 1e-3, max: 60",
        "type: gamma, shape: 3, scale: 1, min: 200",
        "type: weibull, shape: 2, scale: 1, max: 0.01",
        "type: student-t, df: 3, location: 0, scale: 1, min: 0"
      })
  void increasesStrictlyInsideItsBoundsAndInverts(String settings) {
    Transform cut = prior(settings);
    double before = cut.lowerBound();
    for (double z = -30; z <= 30; z += 0.125) {
      double x = cut.toPhysical(z);
      assertThat(x).as("z = %s", z).isGreaterThanOrEqualTo(before);
      assertThat(x).isGreaterThan(cut.lowerBound()).isLessThan(cut.upperBound());
      assertThat(cut.derivative(z)).isFinite().isNotNegative();
      assertThat(cut.secondDerivative(z)).isFinite();
      if (Math.abs(z) <= 3) {
        double step = 1e-3;
        double slope = cut.derivative(z);
        assertThat(cut.toGaussian(x)).isCloseTo(z, within(1e-7));
        assertThat((cut.toPhysical(z + step) - cut.toPhysical(z - step)) / (2 * step))
            .isCloseTo(slope, within(1e-4 * slope));
        assertThat((cut.derivative(z + step) - cut.derivative(z - step)) / (2 * step))
            .isCloseTo(cut.secondDerivative(z), within(1e-3 * slope));
      }
      before = x;
    }
  }
}
