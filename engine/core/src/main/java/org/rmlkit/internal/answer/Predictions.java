package org.rmlkit.internal.answer;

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

  /** Returns outputs of the model of which it is not known which draw each belongs to. */
  public static Predictions unpaired(double[][] values, double[] weights) {
    return new Predictions(values, weights, new double[0][], new double[0]);
  }

  public boolean areEmulated() {
    return emulationErrors.length > 0;
  }
}
