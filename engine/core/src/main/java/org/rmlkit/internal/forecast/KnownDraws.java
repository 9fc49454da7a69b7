package org.rmlkit.internal.forecast;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.statistics.Thinning;

/**
 * Equally weighted draws at which all the outputs are known. A draw may repeat.
 *
 * @param parameters x for each
 * @param outputs g(x) for each
 * @param distinct how many of them differ
 */
record KnownDraws(double[][] parameters, double[][] outputs, int distinct) {
  /** Takes at most this many, spread over the sample. */
  static KnownDraws of(Draws draws, DrawOutputs known, int most) {
    int[] valuesOfDraw = known.valuesOfDraw();
    int[] all =
        IntStream.range(0, valuesOfDraw.length)
            .filter(draw -> valuesOfDraw[draw] != DrawOutputs.NOT_KEPT)
            .toArray();
    int[] taken = Thinning.of(all, most);
    return new KnownDraws(
        Arrays.stream(taken).mapToObj(draw -> draws.rows()[draw]).toArray(double[][]::new),
        Arrays.stream(taken)
            .mapToObj(draw -> known.predictions().values()[valuesOfDraw[draw]])
            .toArray(double[][]::new),
        (int) Arrays.stream(taken).map(draw -> valuesOfDraw[draw]).distinct().count());
  }

  int size() {
    return parameters.length;
  }

  double[] output(int row) {
    return Moments.column(outputs, row);
  }

  /** Tells whether they are enough to fit so many slopes, and to show what the fit misses. */
  boolean canFit(int slopes) {
    return distinct >= 2 * (slopes + 2);
  }
}
