package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.List;

/** Forecasts the runs to a trusted answer, from how the emulator's error has fallen so far. */
final class RunsForecast {
  /** The trend is taken over the tests since the runs were this many times fewer. */
  private static final double TREND_SPAN = 2.5;

  /** The fewest tests that make a trend. */
  private static final int FEWEST_TESTS = 4;

  /**
   * Until a trend shows, the worth is taken to grow as this power of the runs, as it mostly does.
   */
  private static final double USUAL_POWER = 5;

  /** A slower growth than this is no growth, and would make the forecast overflow. */
  private static final double SLOWEST_POWER = 0.5;

  /**
   * New modes excuse a lack of progress for this many times the usual tests: a handful of modes.
   */
  private static final double MOST_EXCUSED = 5;

  /** Worths are kept in this range, beyond which they say no more. */
  private static final double LEAST_WORTH = 1e-3;

  private static final double MOST_WORTH = 1e9;

  /** The emulator from so many runs in the posterior was worth so many draws. */
  private record Progress(double logRuns, double logWorth) {}

  private final int inputs;
  private final int givenRuns;
  private final List<Progress> history = new ArrayList<>();
  private int tests;

  /**
   * Begins a forecast.
   *
   * @param inputs the number of parameters that reach the model
   * @param givenRuns those that were there at the start
   */
  RunsForecast(int inputs, int givenRuns) {
    this.inputs = inputs;
    this.givenRuns = givenRuns;
  }

  /** Returns the usual runs of a search that meets one mode; measured from 2 to 30 parameters. */
  static double usualSearch(int inputs) {
    return 25 + 15.0 * inputs;
  }

  /** Returns the usual runs for training and tests, likewise. */
  static double usualTests(int inputs) {
    return 30 + 1.5 * inputs * inputs;
  }

  /** Notes a round of tests, and the worth that they suggest of the emulator before them. */
  void note(int count, double worth) {
    history.add(
        new Progress(
            Math.log(runs()), Math.log(Math.max(LEAST_WORTH, Math.min(MOST_WORTH, worth)))));
    tests += count;
  }

  /** Returns the runs in the posterior; a solve leaves a few there. */
  private double runs() {
    return tests + 2.0 * inputs + 4;
  }

  /** Forgets the trend, as a new mode has made it meaningless; but modes are no endless excuse. */
  void restart() {
    if (tests < MOST_EXCUSED * usualTests(inputs)) {
      history.clear();
    }
  }

  /** Returns the runs that have gone into tests. */
  int tests() {
    return tests;
  }

  /** Tells whether the tests show a trend. None shows before they could fix a quadratic. */
  boolean hasTrend() {
    return history.size() >= FEWEST_TESTS && tests > inputs * (inputs + 3) / 2;
  }

  /**
   * Returns the further tests after which an emulator should be shown to be worth so many draws.
   */
  double testsToReach(double worth) {
    double last = FreshRunTest.usualRuns(inputs);
    if (history.isEmpty()) {
      return Math.max(last, usualTests(inputs) - Math.max(0, givenRuns - usualSearch(inputs) / 2));
    }
    double since = history.get(history.size() - 1).logRuns - Math.log(TREND_SPAN);
    int first = (int) history.stream().takeWhile(progress -> progress.logRuns < since).count();
    List<Progress> recent =
        history.subList(
            hasTrend() ? Math.min(first, history.size() - FEWEST_TESTS) : history.size() - 1,
            history.size());
    double meanRuns = recent.stream().mapToDouble(Progress::logRuns).average().orElseThrow();
    double meanWorth = recent.stream().mapToDouble(Progress::logWorth).average().orElseThrow();
    double covariance =
        recent.stream()
            .mapToDouble(each -> (each.logRuns - meanRuns) * (each.logWorth - meanWorth))
            .sum();
    double variance =
        recent.stream().mapToDouble(each -> Math.pow(each.logRuns - meanRuns, 2)).sum();
    double power = variance > 0 ? Math.max(SLOWEST_POWER, covariance / variance) : USUAL_POWER;
    return last + Math.max(0, Math.exp(meanRuns + (Math.log(worth) - meanWorth) / power) - runs());
  }

  /**
   * Returns the runs that the search still needs, at the pace that it has shown or the usual one.
   */
  double searchLeft(int arrivals, int neededArrivals, long modelRuns) {
    double searched = Math.max(0, (double) (modelRuns - tests));
    if (arrivals == 0) {
      return Math.max(inputs + 2, usualSearch(inputs) - searched - givenRuns);
    }
    // The first solves are the dearest, by far.
    double pace = Math.min(inputs + 2, searched / (arrivals + 2.0 * inputs + 4) / 2);
    return Math.max(0, neededArrivals - arrivals) * pace;
  }
}
