package org.rmlkit.internal.results.content;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** The mean, standard deviation and three quantiles of one quantity; NaN without a sample. */
public record Statistics(double mean, double sd, double q05, double q50, double q95) {
  /** A normal quantity's 5% and 95% values lie this many sds from its mean. */
  public static final double SDS_TO_90_PERCENT = 1.645;

  public static final Statistics NONE =
      new Statistics(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  /** Summarises equally weighted values, with the quantiles that NumPy and R give by default. */
  public static Statistics of(double[] values) {
    if (values.length == 0) {
      return NONE;
    }
    // Summing offsets from one value keeps a constant exact.
    double offsets = 0;
    for (double value : values) {
      offsets += value - values[0];
    }
    double mean = values[0] + offsets / values.length;
    double scale = largestDeviation(values, mean);
    double squares = 0;
    for (double value : values) {
      squares += square((value - mean) / scale);
    }
    Percentile percentile = new Percentile().withEstimationType(Percentile.EstimationType.R_7);
    percentile.setData(values);
    return new Statistics(
        mean,
        scale * Math.sqrt(squares / (values.length - 1)),
        percentile.evaluate(5),
        percentile.evaluate(50),
        percentile.evaluate(95));
  }

  /**
   * Summarises values on a circle. Each counts by its shorter way from their mean direction, so the
   * quantiles stay in order and may lie past an end of the range.
   */
  static Statistics onCircle(double[] values, ValueKind.Periodic circle) {
    if (values.length == 0) {
      return NONE;
    }
    double mean = circle.mean(values);
    Statistics around =
        of(Arrays.stream(values).map(value -> circle.nearest(value, mean)).toArray());
    return new Statistics(mean, around.sd, around.q05, around.q50, around.q95);
  }

  /**
   * Summarises values whose weights sum to 1. A quantile is the least value at or below which that
   * much weight lies. Both arrays are reordered.
   */
  static Statistics ofWeighted(double[] values, double[] weights) {
    if (values.length == 0) {
      return NONE;
    }
    double offset = 0;
    for (int i = 0; i < values.length; i++) {
      offset += weights[i] * (values[i] - values[0]);
    }
    double mean = values[0] + offset;
    double scale = largestDeviation(values, mean);
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      squares += weights[i] * square((values[i] - mean) / scale);
    }
    return new Statistics(
        mean,
        scale * Math.sqrt(squares),
        select(values, weights, 0.05),
        select(values, weights, 0.5),
        select(values, weights, 0.95));
  }

  /** Quickselect by weight. */
  private static double select(double[] values, double[] weights, double probability) {
    double wanted = probability;
    int from = 0;
    int to = values.length;
    while (true) {
      double pivot = values[(from + to) >>> 1];
      int firstEqual = from;
      int firstAbove = to;
      double below = 0;
      double equal = 0;
      for (int i = from; i < firstAbove; ) {
        if (values[i] < pivot) {
          below += weights[i];
          swap(values, weights, i++, firstEqual++);
        } else if (values[i] > pivot) {
          swap(values, weights, i, --firstAbove);
        } else {
          equal += weights[i++];
        }
      }
      if (wanted <= below && firstEqual > from) {
        to = firstEqual;
      } else if (wanted > below + equal && firstAbove < to) {
        wanted -= below + equal;
        from = firstAbove;
      } else {
        return pivot;
      }
    }
  }

  private static void swap(double[] values, double[] weights, int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
    double weight = weights[i];
    weights[i] = weights[j];
    weights[j] = weight;
  }

  /** Squares are taken in this unit, so that they neither overflow nor underflow. */
  private static double largestDeviation(double[] values, double mean) {
    double largest = Double.MIN_NORMAL;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value - mean));
    }
    return largest;
  }

  private static double square(double value) {
    return value * value;
  }
}
