package org.rmlkit.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.target.Point;

class OutputKeeperTest {
  /** The keeper is told of so many outputs that it has room for 60 points. */
  private static DrawOutputs kept(List<Point> inOrder, Draws draws) {
    OutputKeeper keeper = new OutputKeeper(new int[] {1}, 100_000);
    inOrder.forEach(keeper::keep);
    return keeper.at(draws);
  }

  @Test
  void withTooLittleRoomEveryDrawKeepsItsForecastAndTheOrderOfArrivalChangesNothing() {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      double[] x = {i};
      points.add(new Point(x, x, new double[] {-i, 2 * i}, new double[0], 0, 0));
    }
    double[][] rows =
        IntStream.range(0, 2000)
            .mapToObj(i -> points.get(i / 2).parameters())
            .toArray(double[][]::new);
    Draws draws = new Draws(rows, 1, true);

    DrawOutputs outputs = kept(points, draws);

    // One in 32 is kept: 31 ± 5.5, of which 4.5 sds fail 7 times in a million.
    assertThat(outputs.predictions().values().length).isBetween(7, 56);
    for (int draw = 0; draw < rows.length; draw++) {
      assertThat(outputs.predictions().forecasts()[draw]).containsExactly(2 * rows[draw][0]);
      int index = outputs.valuesOfDraw()[draw];
      if (index != DrawOutputs.NOT_KEPT) {
        assertThat(outputs.predictions().values()[index][1]).isEqualTo(2 * rows[draw][0]);
      }
    }
    Collections.reverse(points);
    assertThat(Arrays.equals(kept(points, draws).valuesOfDraw(), outputs.valuesOfDraw())).isTrue();
  }
}
