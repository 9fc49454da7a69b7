package org.rmlkit.internal.results.content;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.Transform;

class FiguresTest {
  @Test
  void digitsEndWhereMonteCarloErrorBegins() {
    Statistics statistics = new Statistics(463.0412, 11.1349, 445.0371, 462.8264, 481.4483);
    // Twice the standard error of the mean is 2.2, 0.70 and 0.022.
    assertThat(Rounded.of(statistics, 100))
        .isEqualTo(new Rounded("463", "11", "445", "463", "481"));
    assertThat(Rounded.of(statistics, 1000))
        .isEqualTo(new Rounded("463.0", "11.1", "445.0", "462.8", "481.4"));
    assertThat(Rounded.of(statistics, 1e6).mean()).isEqualTo("463.04");
  }

  @Test
  void aSkewedQuantitysLowQuantileIsNotRoundedAway() {
    assertThat(Rounded.of(new Statistics(90, 400, 0.01234, 1.234, 321.9), 1000).q05())
        .isEqualTo("0.012");
  }

  @Test
  void aShareIsNoneOrAllOnlyIfItIs() {
    assertThat(Arrays.stream(new double[] {0, 1e-9, 0.0123, 0.9999, 1}).mapToObj(Digits::percent))
        .containsExactly("0%", "<0.01%", "1.2%", ">99%", "100%");
  }

  /**
   * A value of weight w counts as w copies of it. Where a tie decides, either neighbour is right.
   */
  @Property(tries = 200, seed = "1")
  void weightedStatisticsAreThoseOfRepeatedValues(
      @ForAll @Size(min = 1, max = 30) List<@IntRange(min = 0, max = 99) Integer> codes) {
    double[] values = codes.stream().mapToDouble(code -> code % 10).toArray();
    int[] copies = codes.stream().mapToInt(code -> 1 + Math.floorDiv(code, 10)).toArray();
    double[] all =
        IntStream.range(0, values.length)
            .flatMap(i -> IntStream.range(0, copies[i]).map(copy -> i))
            .mapToDouble(i -> values[i])
            .sorted()
            .toArray();
    Statistics weighted =
        Statistics.ofWeighted(
            values.clone(),
            Arrays.stream(copies).mapToDouble(count -> (double) count / all.length).toArray());

    double mean = Arrays.stream(all).average().orElseThrow();
    double variance = Arrays.stream(all).map(x -> (x - mean) * (x - mean)).sum() / all.length;
    assertThat(weighted.mean()).isCloseTo(mean, within(1e-12));
    assertThat(weighted.sd()).isCloseTo(Math.sqrt(variance), within(1e-12));
    assertIsQuantile(weighted.q05(), 0.05, all);
    assertIsQuantile(weighted.q50(), 0.5, all);
    assertIsQuantile(weighted.q95(), 0.95, all);
  }

  private static void assertIsQuantile(double value, double probability, double[] sorted) {
    double rank = probability * sorted.length;
    assertThat(value).isIn(sorted[(int) (rank - 1e-9)], sorted[(int) (rank + 1e-9)]);
  }

  @Test
  void aTabulatedPriorHasItsDistributionsDensity() {
    Transform lognormal =
        new Transform() {
          @Override
          public double toPhysical(double gaussian) {
            return Math.pow(10, 2 + 0.5 * gaussian);
          }

          @Override
          public double toGaussian(double physical) {
            return 2 * (Math.log10(physical) - 2);
          }

          @Override
          public boolean isLogScale() {
            return true;
          }
        };
    PriorCurve curve = PriorCurve.of(lognormal, 193, ValueKind.CONTINUOUS);
    NormalDistribution exponent = new NormalDistribution(2, 0.5);
    for (double position : new double[] {0.7, 1.9, 2.33, 3.4}) {
      assertThat(curve.density(position) / exponent.density(position)).isCloseTo(1, within(1e-3));
    }
    assertThat(curve.positionAt(1.645)).isCloseTo(2.8225, within(1e-6));
  }
}
