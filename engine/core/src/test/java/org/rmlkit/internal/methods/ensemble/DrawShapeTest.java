package org.rmlkit.internal.methods.ensemble;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.RandomStream;

/** One direction, along which the slope leaves an sd of 0.2. */
class DrawShapeTest {
  @Test
  void drawsThatSpreadAsExpectedPass() {
    assertThat(doubts(normal -> 1 + 0.2 * normal)).isEmpty();
  }

  @Test
  void drawsThatAreTooCloseHaveCollapsed() {
    assertThat(doubts(normal -> 1 + 0.05 * normal))
        .singleElement()
        .asString()
        .contains("collapsed");
  }

  @Test
  void twoClustersAreSeveralModes() {
    assertThat(doubts(normal -> (normal > 0.5 ? 1 : -1) + 0.2 * normal))
        .singleElement()
        .asString()
        .contains("several modes");
  }

  private static List<String> doubts(DoubleUnaryOperator shape) {
    RandomStream random = RandomStream.of(1, "shape", 0);
    double[][] coordinates =
        IntStream.range(0, 60)
            .mapToObj(draw -> new double[] {shape.applyAsDouble(random.normal())})
            .toArray(double[][]::new);
    return DrawShape.judge(coordinates, new double[] {Math.sqrt(24)}).doubts();
  }
}
