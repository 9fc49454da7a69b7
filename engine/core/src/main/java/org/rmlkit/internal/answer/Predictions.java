package org.rmlkit.internal.answer;

import java.util.Arrays;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The model's outputs at the draws, bounded in size.
 *
 * @param values g(x) at distinct draws, rows without a measured value included: at all of them, or
 *     at a random part if all would not fit
 * @param weights the share of the draws that each of those stands for; they sum to 1
 * @param forecasts the problem's forecasts, row for row with the draws; no rows if they are not
 *     known at every draw, as in an answer of format 1
 * @param emulationErrors the sd of each output's error if an emulator gave the values; empty if the
 *     model did
 */
public record Predictions(
    double[][] values, double[] weights, double[][] forecasts, double[] emulationErrors) {
  public static final Predictions NONE = unpaired(new double[0][], new double[0]);

  /** An error of this share of the sd can shift a probability by some percent. */
  private static final double ROUGH_SHARE = 0.1;

  /** An output that never changes still has errors of rounding, up to this share of it. */
  private static final double ROUNDING = 1e-9;

  /** Returns outputs of the model of which it is not known which draw each belongs to. */
  public static Predictions unpaired(double[][] values, double[] weights) {
    return new Predictions(values, weights, new double[0][], new double[0]);
  }

  public boolean areEmulated() {
    return emulationErrors.length > 0;
  }

  /** Tells whether an emulator's error distorts the distribution of an output. */
  public boolean isRoughlyEmulated(int row) {
    if (!areEmulated() || values.length == 0) {
      return false;
    }
    double[] column = Arrays.stream(values).mapToDouble(outputs -> outputs[row]).toArray();
    double mean = Vectors.dot(weights, column);
    double[] squares = Arrays.stream(column).map(value -> Math.pow(value - mean, 2)).toArray();
    return emulationErrors[row]
        > ROUGH_SHARE * Math.sqrt(Vectors.dot(weights, squares)) + ROUNDING * Math.abs(mean);
  }
}
