package org.rmlkit.internal.results.content;

import java.util.List;

/** Statistics as text, each ending at the first digit that Monte Carlo error makes uncertain. */
public record Rounded(String mean, String sd, String q05, String q50, String q95) {
  /** A value whose spread is unknown gets enough digits to place it, and no claim beyond. */
  private static final int DIGITS_OF_A_GUESS = 3;

  /** Rounds the statistics of a sample with this effective size. */
  public static Rounded of(Statistics statistics, double ess) {
    // Twice the standard error of the mean, per unit of sd.
    double error = 2 / Math.sqrt(ess > 1 ? ess : 1);
    double sd = statistics.sd();
    if (Double.isNaN(sd)) {
      return new Rounded(
          Digits.significant(statistics.mean(), DIGITS_OF_A_GUESS),
          Digits.NONE,
          Digits.NONE,
          Digits.significant(statistics.q50(), DIGITS_OF_A_GUESS),
          Digits.NONE);
    }
    if (!(sd > 0 && Double.isFinite(sd))) {
      return new Rounded(
          exact(statistics.mean()),
          exact(sd),
          exact(statistics.q05()),
          exact(statistics.q50()),
          exact(statistics.q95()));
    }
    int place = Math.min(Digits.placeOf(error * sd), Digits.placeOf(sd));
    double lowerSpread = statistics.q50() - statistics.q05();
    double upperSpread = statistics.q95() - statistics.q50();
    double centralSpread = Math.sqrt(lowerSpread) * Math.sqrt(upperSpread);
    // A positive quantity skewed over decades has its lower quantile known relative to itself.
    double bottomSpread =
        statistics.q05() > 0 && upperSpread > 2 * lowerSpread
            ? Math.min(lowerSpread, 2 * statistics.q05())
            : lowerSpread;
    // Far values may make the sd much larger than the interval, which must keep its width.
    double width = lowerSpread + upperSpread;
    int quantilePlace = width > 0 ? Math.min(place, Digits.placeOf(width / 2)) : place;
    return new Rounded(
        Digits.toPlace(statistics.mean(), place),
        Digits.toPlace(sd, place),
        quantile(statistics.q05(), error * bottomSpread, quantilePlace),
        quantile(statistics.q50(), error * centralSpread, quantilePlace),
        quantile(statistics.q95(), error * upperSpread, quantilePlace));
  }

  /** Returns the five in the order of a table's columns. */
  public List<String> cells() {
    return List.of(mean, sd, q05, q50, q95);
  }

  /** A quantile keeps to the mean's place, unless that leaves one digit and it is known better. */
  private static String quantile(double value, double error, int place) {
    double unit = Math.pow(10, place);
    boolean finer = error > 0 && error < unit / 2 && Math.abs(value) < 10 * unit;
    return Digits.toPlace(value, finer ? Digits.placeOf(error) : place);
  }

  private static String exact(double value) {
    return Digits.significant(value, 6);
  }
}
