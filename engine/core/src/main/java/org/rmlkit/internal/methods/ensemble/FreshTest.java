package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

/**
 * How well the regression foretold a round of fresh members.
 *
 * @param squaredError the median member's sum over the data, in the errors' variances
 * @param pairs some residuals, each as foretold and as the model then gave it
 */
record FreshTest(double squaredError, double[][] pairs) {
  /** Enough for a picture, and small in {@code summary.json}. */
  private static final int MOST_PAIRS = 300;

  static FreshTest of(double[][] expected, double[][] found, int dataCount) {
    double error =
        Medians.of(
            IntStream.range(0, found.length)
                .mapToDouble(
                    i -> Vectors.squaredDistance(Arrays.copyOf(found[i], dataCount), expected[i])));
    long all = (long) found.length * dataCount;
    RandomStream random = RandomStream.of(0, "fresh pairs", 0);
    double[][] pairs = new double[(int) Math.min(MOST_PAIRS, all)][];
    for (int i = 0; i < pairs.length; i++) {
      long chosen = (long) ((i + random.uniform()) * all / pairs.length);
      int member = (int) (chosen / dataCount);
      int row = (int) (chosen % dataCount);
      pairs[i] = new double[] {expected[member][row], found[member][row]};
    }
    return new FreshTest(error, pairs);
  }
}
