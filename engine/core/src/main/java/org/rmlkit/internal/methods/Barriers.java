package org.rmlkit.internal.methods;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.table.Wording;

/**
 * Names what small steps in z do not cross: the seam of a periodic parameter, whose two sides are
 * far apart there, and the steps of a discrete one.
 */
public final class Barriers {
  /**
   * In periods. An ensemble may stop far short of a seam, and this near it a shift can only help.
   */
  private static final double NEAR_SEAM = 0.25;

  /** In periods. An even spread has 0.29, and the seam is then no barrier. */
  private static final double WIDEST_PEAK = 0.2;

  /** Chains whose means make up this share of a variance have an R-hat of about 1.05. */
  private static final double SHARE_BETWEEN_CHAINS = 0.1;

  /** More names would hide the advice. */
  private static final int MOST_NAMED = 3;

  private Barriers() {}

  /** Returns what to say before chains are run on these priors, if they have a barrier. */
  public static Optional<String> caution(Prior prior, String method, boolean crossesSteps) {
    List<String> names = prior.entryNames();
    List<String> hard =
        freeEntries(prior)
            .filter(i -> prior.period(i).isPresent() || (!crossesSteps && prior.isDiscrete(i)))
            .mapToObj(names::get)
            .toList();
    return hard.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The chains of %s seldom cross the seam of a periodic parameter%s, and may never agree on %s. Method auto samples each side as a mode of its own."
                .formatted(
                    method,
                    crossesSteps ? "" : " or change a discrete one",
                    Wording.list(hard, MOST_NAMED)));
  }

  /** Returns the doubt on an ensemble that has settled beside a seam. */
  public static Optional<String> besideSeam(Prior prior, double[][] rows) {
    return seam(prior, rows, entry -> true, "an ensemble keeps to one side of it");
  }

  /** Returns why chains disagree, if it is because they stay on different sides of a barrier. */
  public static Optional<String> betweenChains(Prior prior, Draws draws) {
    IntPredicate apart = entry -> areApart(draws, entry);
    List<String> names = prior.entryNames();
    List<String> stuck =
        freeEntries(prior).filter(prior::isDiscrete).filter(apart).mapToObj(names::get).toList();
    return seam(prior, draws.rows(), apart, "the chains stay on their own sides of it")
        .or(
            () ->
                stuck.isEmpty()
                    ? Optional.empty()
                    : Optional.of(
                        "They seldom change the value of %s, which has no slope to follow. Use method auto, which samples each value as a mode of its own, or fix the value and run a study for each."
                            .formatted(Wording.list(stuck, MOST_NAMED))));
  }

  private static IntStream freeEntries(Prior prior) {
    return IntStream.range(0, prior.entryCount()).filter(entry -> !prior.isTied(entry));
  }

  private static Optional<String> seam(
      Prior prior, double[][] rows, IntPredicate matters, String effect) {
    return freeEntries(prior)
        .filter(entry -> prior.period(entry).isPresent() && peaksAtSeam(prior, rows, entry))
        .filter(matters)
        .mapToObj(
            entry -> {
              double start = prior.transforms().get(entry).lowerBound();
              double half = prior.period(entry).orElseThrow() / 2;
              return "The posterior of %s lies near the seam where the ends of its range join, and %s, so its figures and the forecasts may be far off. Shift its range so that the peak is in the middle, as by min: %s, max: %s."
                  .formatted(
                      prior.entryNames().get(entry),
                      effect,
                      plain(start - half),
                      plain(start + half));
            })
        .findFirst();
  }

  private static boolean peaksAtSeam(Prior prior, double[][] rows, int entry) {
    double start = prior.transforms().get(entry).lowerBound();
    double period = prior.period(entry).orElseThrow();
    double[] offsets =
        Arrays.stream(rows)
            .mapToDouble(x -> Math.IEEEremainder(x[entry] - start, period))
            .toArray();
    double sd = Math.sqrt(variance(offsets));
    return sd < WIDEST_PEAK * period && Math.abs(mean(offsets)) < NEAR_SEAM * period;
  }

  /** Takes a periodic entry as it is written, so that the seam's sides are a period apart. */
  private static boolean areApart(Draws draws, int entry) {
    double[] values = Arrays.stream(draws.rows()).mapToDouble(x -> x[entry]).toArray();
    int length = values.length / draws.chains();
    double[] means = new double[draws.chains()];
    Arrays.setAll(means, i -> mean(Arrays.copyOfRange(values, i * length, (i + 1) * length)));
    return variance(means) > SHARE_BETWEEN_CHAINS * variance(values);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(Double.NaN);
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    return mean(Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray());
  }

  private static String plain(double value) {
    return new BigDecimal(value).round(MathContext.DECIMAL32).stripTrailingZeros().toPlainString();
  }
}
