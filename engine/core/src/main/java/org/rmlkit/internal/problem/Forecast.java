package org.rmlkit.internal.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An output of the model that the study is meant to predict.
 *
 * @param row its place among the observations
 */
public record Forecast(int row, Optional<Threshold> threshold) {
  /** Each is kept and written for every draw: a thousand already make a file of some 100 MB. */
  public static final int MOST = 1000;

  /** A value, and the side of it whose probability is wanted. */
  public record Threshold(boolean below, double value) {
    /** Returns the key of the side in a problem file. */
    public String side() {
      return below ? "below" : "above";
    }

    public boolean isPassedBy(double output) {
      return below ? output < value : output > value;
    }

    /** Returns the share of these outputs that pass it. */
    public double shareOf(double[] outputs) {
      return (double) Arrays.stream(outputs).filter(this::isPassedBy).count() / outputs.length;
    }
  }

  /** Returns the forecasts of a problem that names none: the rows without a measured value. */
  public static List<Forecast> byDefault(double[] measured) {
    return IntStream.range(0, measured.length)
        .filter(row -> Double.isNaN(measured[row]))
        .limit(MOST)
        .mapToObj(row -> new Forecast(row, Optional.empty()))
        .toList();
  }
}
