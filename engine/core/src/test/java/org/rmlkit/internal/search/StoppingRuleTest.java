package org.rmlkit.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.search.StoppingRule.Basin;

class StoppingRuleTest {
  private static final double TOLERABLE = SearchFindings.tolerableUnseenMass(200);

  private static StoppingRule equalModes(int... hits) {
    return new StoppingRule(
        Arrays.stream(hits).filter(count -> count > 0).mapToObj(h -> new Basin(0, 0, h)).toList());
  }

  @Test
  void modesMetTwiceProveNothing() {
    assertThat(equalModes(2, 2, 2).unseenMass()).isGreaterThan(0.2);
    assertThat(equalModes(40, 40, 40).unseenMass()).isPositive().isLessThan(TOLERABLE);
  }

  /**
   * Were a mode missed in one search of 2,000, more than four of these 1,000 would do so with a
   * chance of 2e-4. The least number of starts is left out, so this tests the bound alone.
   */
  @ParameterizedTest
  @ValueSource(ints = {3, 6})
  void aSearchThatHasSeenTwoEqualModesGoesOnUntilItHasAll(int modes) {
    long incomplete =
        IntStream.range(0, 1000)
            .filter(
                search -> {
                  RandomStream random = RandomStream.of(modes, "starts", search);
                  int[] hits = new int[modes];
                  do {
                    hits[(int) (random.uniform() * modes)]++;
                  } while (equalModes(hits).unseenMass() > TOLERABLE
                      || !equalModes(hits).hasRivals());
                  return Arrays.stream(hits).anyMatch(count -> count == 0);
                })
            .count();

    assertThat(incomplete).isLessThanOrEqualTo(4);
  }

  @Test
  void aRareModeHoldsTheSearchUpOnlyIfItHasMass() {
    Basin common = new Basin(0, 0, 100);

    assertThat(new StoppingRule(List.of(common, new Basin(0, 0, 3))).unseenMass())
        .isGreaterThan(TOLERABLE);
    assertThat(new StoppingRule(List.of(common, new Basin(-9, 9, 3))).unseenMass())
        .isLessThan(TOLERABLE);
  }

  @Test
  void signsOfTroubleCallForMoreStarts() {
    int plain = equalModes(20).wantedStarts(10, 50);
    int rivals = equalModes(10, 10).wantedStarts(10, 50);
    int rugged = equalModes(10, 1, 1, 1).wantedStarts(10, 50);

    assertThat(StoppingRule.missableBasin(plain)).isCloseTo(0.1, within(0.005));
    assertThat(StoppingRule.missableBasin(rivals)).isCloseTo(0.03, within(0.001));
    assertThat(rugged).isGreaterThan(10 * rivals);
    // Where the data are fitted exactly, no further mode can be much higher.
    assertThat(equalModes(10, 1, 1, 1).wantedStarts(10, 0)).isEqualTo(rivals);
  }
}
