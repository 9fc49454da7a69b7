package org.rmlkit.internal.results.content;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.statistics.Thinning;

/**
 * The density of a sample in equal bins.
 *
 * @param densities each bin's share of the whole sample, per unit of width
 */
public record Histogram(double from, double to, double[] densities) {
  /** A bin is then about two pixels wide. */
  private static final int MOST_BINS = 140;

  /** More would change no bar visibly. */
  private static final int MOST_VALUES = 100_000;

  /** Bins the values that lie in the range. */
  public static Histogram of(double[] values, double from, double to, int bins) {
    double[] densities = new double[bins];
    double unit = bins / (to - from) / values.length;
    for (double value : values) {
      if (value >= from && value <= to) {
        densities[Math.min(bins - 1, (int) ((value - from) / (to - from) * bins))] += unit;
      }
    }
    return new Histogram(from, to, densities);
  }

  /** Bins an entry's draws on its prior's scale, without the outermost thousandth on each side. */
  public static Histogram ofEntry(Results results, int entry, int bins) {
    return ofSorted(sortedPositions(results, entry), bins);
  }

  /** Bins an entry's draws likewise, finely only where the sample shows detail, such as modes. */
  public static Histogram ofEntry(Results results, int entry) {
    return fitting(sortedPositions(results, entry), results.ess(entry));
  }

  /** Bins any values without the outermost thousandth on each side. */
  public static Histogram ofValues(double[] values, int bins) {
    return ofSorted(sorted(values.length, row -> values[row]), bins);
  }

  /** Bins any values likewise, given what the sample is worth. */
  public static Histogram ofSample(double[] values, double worth) {
    return fitting(sorted(values.length, row -> values[row]), worth);
  }

  private static Histogram fitting(double[] positions, double worth) {
    double ess = worth > 0 ? Math.min(worth, positions.length) : positions.length;
    int fewest = (int) Math.max(8, Math.min(50, 0.75 * Math.sqrt(ess)));
    return IntStream.iterate(fewest, bins -> bins <= MOST_BINS, bins -> bins * 5 / 4)
        .mapToObj(bins -> ofSorted(positions, bins))
        .min(Comparator.comparingDouble(histogram -> histogram.risk(ess)))
        .orElseThrow();
  }

  /**
   * Returns Rudemo's estimate of the integrated squared error, up to a constant and a factor, with
   * the penalty for noise doubled so that chance seldom wins more bins.
   */
  private double risk(double ess) {
    double width = (to - from) / densities.length;
    double squaredShares =
        Arrays.stream(densities).map(density -> Math.pow(density * width, 2)).sum();
    return densities.length * (4 / ess - squaredShares);
  }

  private static double[] sortedPositions(Results results, int entry) {
    DoubleUnaryOperator position = results.positionOf(entry);
    double[][] rows = results.answer().draws().rows();
    return sorted(rows.length, row -> position.applyAsDouble(rows[row][entry]));
  }

  private static double[] sorted(int count, IntToDoubleFunction value) {
    return Arrays.stream(Thinning.indices(count, MOST_VALUES))
        .mapToDouble(value)
        .sorted()
        .toArray();
  }

  private static Histogram ofSorted(double[] positions, int bins) {
    int trimmed = positions.length / 1000;
    double from = positions[trimmed];
    double to = positions[positions.length - 1 - trimmed];
    double margin = from < to ? 0 : Math.max(Math.abs(from) * 1e-3, from == 0 ? 1 : 0);
    return of(positions, from - margin, to + margin, bins);
  }

  /** Returns the left edge of a bin, or for the number of bins the right edge of the last. */
  public double edge(int bin) {
    return from + (to - from) * bin / densities.length;
  }

  public double peak() {
    return Arrays.stream(densities).max().orElse(0);
  }
}
