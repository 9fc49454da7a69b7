package org.rmlkit.internal.results.content;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.statistics.Weights;

/**
 * What a sample is good enough to show.
 *
 * @param showsSpread whether sds, quantiles and probabilities are given; they are withheld if not
 * @param caveat what must be said wherever its figures stand
 */
public record SampleWorth(boolean showsSpread, Optional<String> caveat) {
  /** With fewer effective draws, an sd is as likely as not to be off by a quarter or far more. */
  private static final double FEWEST_FOR_SPREAD = 5;

  /** With fewer, the ends of a 90% interval rest on a single draw each. */
  private static final double FEWEST_FOR_INTERVALS = 20;

  static SampleWorth of(Answer answer) {
    double[][] rows = answer.draws().rows();
    if (rows.length == 0) {
      return new SampleWorth(false, Optional.empty());
    }
    String standIn = answer.draws().approximation();
    double worth =
        standIn.isEmpty() ? answer.assessment().ess() : Weights.ess(sharesOfRepeats(rows));
    // The margin keeps five equal weights from falling short by rounding.
    if (!(worth * (1 + 1e-9) >= FEWEST_FOR_SPREAD)) {
      return new SampleWorth(
          false,
          Optional.of(
              "The draws are worth too little to tell the uncertainty, so sds, intervals and"
                  + " probabilities are withheld. A mean is only a best guess."));
    }
    if (!standIn.isEmpty() && answer.assessment().verdict() != Verdict.TRUSTED) {
      String unseen =
          answer.predictions().values().length == 0
              ? " The model was not run at these draws, so there is no fit or forecast to show."
              : "";
      return new SampleWorth(
          true, Optional.of("These figures are an approximation, from " + standIn + "." + unseen));
    }
    return new SampleWorth(
        true,
        Optional.of(
                "These figures are rough: they rest on about "
                    + Digits.count(Math.round(worth), "effective draw")
                    + ", and the intervals are likely to be too narrow.")
            .filter(unused -> worth < FEWEST_FOR_INTERVALS));
  }

  /** Returns the first row of each stretch of equal rows, and last the number of rows. */
  static int[] startsOfRepeats(double[][] rows) {
    return IntStream.rangeClosed(0, rows.length)
        .filter(row -> row == 0 || row == rows.length || !Arrays.equals(rows[row], rows[row - 1]))
        .toArray();
  }

  /** Returns each of those stretches' share of the rows. */
  static double[] sharesOfRepeats(double[][] rows) {
    int[] starts = startsOfRepeats(rows);
    return IntStream.range(1, starts.length)
        .mapToDouble(i -> (double) (starts[i] - starts[i - 1]) / rows.length)
        .toArray();
  }
}
