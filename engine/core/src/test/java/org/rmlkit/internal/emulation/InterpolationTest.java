package org.rmlkit.internal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

class InterpolationTest {
  private static final double NUGGET = 1e-12;

  private final RandomStream random = RandomStream.of(1, "sites", 0);
  private final double[][] sites =
      IntStream.range(0, 15).mapToObj(i -> random.normals(3)).toArray(double[][]::new);

  @Test
  void followsALinearFunctionFarFromItsSites() {
    ToDoubleFunction<double[]> linear = site -> 2 + site[0] - 3 * site[2];

    assertThat(predict(sites, linear, new double[] {40, -7, 10})).isCloseTo(12, within(1e-6));
  }

  @Test
  void knowsItsErrorAtASiteLeftOutWithoutFittingAgain() {
    ToDoubleFunction<double[]> bent = site -> Math.sin(site[0]) * Math.exp(site[1] / 2);
    Interpolation all = new Interpolation(sites, NUGGET);
    Interpolation.Curve curve = all.through(Arrays.stream(sites).mapToDouble(bent).toArray());

    double refitted = predict(Arrays.copyOfRange(sites, 1, sites.length), bent, sites[0]);

    assertThat(all.missWithout(0, List.of(curve)))
        .isCloseTo(Math.abs(refitted - bent.applyAsDouble(sites[0])), withinPercentage(0.01));
    assertThat(all.openShare(sites[0])).isLessThan(1e-9);
    assertThat(all.openShare(new double[] {9, 9, 9})).isGreaterThan(1);
  }

  @Test
  void thousandsOfOutputsNeedOnlyAsManyDirectionsAsTheyHave() {
    List<double[]> patterns =
        List.of(random.normals(3000), random.normals(3000), random.normals(3000));
    List<OutputBasis.Change> changes =
        Arrays.stream(sites)
            .map(site -> combined(patterns, site))
            .map(outputs -> new OutputBasis.Change(outputs, Vectors.scaled(10, outputs)))
            .toList();

    OutputBasis basis = OutputBasis.of(changes, 1e-3, 1);

    assertThat(basis.directions()).hasSize(3);
    double[] last = basis.coordinates().stream().mapToDouble(along -> along[14]).toArray();
    assertThat(combined(basis.directions(), last))
        .containsExactly(changes.get(14).outputs(), within(1e-9));
  }

  private static double[] combined(List<double[]> vectors, double[] factors) {
    double[] sum = new double[vectors.get(0).length];
    IntStream.range(0, factors.length)
        .forEach(i -> Vectors.addScaled(sum, factors[i], vectors.get(i)));
    return sum;
  }

  private static double predict(double[][] from, ToDoubleFunction<double[]> function, double[] at) {
    Interpolation interpolation = new Interpolation(from, NUGGET);
    double[] values = Arrays.stream(from).mapToDouble(function).toArray();
    return Vectors.dot(interpolation.terms(at), interpolation.through(values).weights());
  }
}
