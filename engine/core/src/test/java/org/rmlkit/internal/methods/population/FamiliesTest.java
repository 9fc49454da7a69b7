package org.rmlkit.internal.methods.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FamiliesTest {
  private static final int MEMBERS = 1000;
  private static final int FAMILY_SIZE = 20;

  private static Families families() {
    double[] weights = new double[MEMBERS];
    Arrays.fill(weights, 1.0 / MEMBERS);
    return new Families(IntStream.range(0, MEMBERS).map(i -> i / FAMILY_SIZE).toArray(), weights);
  }

  @Test
  void relativesThatNeverMovedApartCountAsOne() {
    double[] values =
        IntStream.range(0, MEMBERS).map(i -> i / FAMILY_SIZE).asDoubleStream().toArray();

    assertThat(families().ess(values)).isCloseTo(50, within(1e-6));
  }

  @Test
  void relativesThatSpreadCountAsSeveralButNotAsAll() {
    double[] values =
        IntStream.range(0, MEMBERS).map(i -> i % FAMILY_SIZE).asDoubleStream().toArray();

    assertThat(families().ess(values)).isBetween(100.0, MEMBERS / 2.0);
  }
}
