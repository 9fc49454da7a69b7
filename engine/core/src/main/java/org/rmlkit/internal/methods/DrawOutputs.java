package org.rmlkit.internal.methods;

import java.util.Optional;
import org.rmlkit.internal.answer.Predictions;

/**
 * What is known of the model at a sample's draws; see {@link OutputKeeper}.
 *
 * @param valuesOfDraw for each draw, an index into the predictions' values, or {@link #NOT_KEPT}
 * @param slopes the method's own regression, if it has one
 */
public record DrawOutputs(Predictions predictions, int[] valuesOfDraw, Optional<Slopes> slopes) {
  public static final int NOT_KEPT = -1;

  /** Stands for draws that neither the model nor an emulator has seen. */
  public static final DrawOutputs NONE =
      new DrawOutputs(Predictions.NONE, new int[0], Optional.empty());

  /** Marks the outputs as an emulator's, whose error has this sd in each. */
  public DrawOutputs emulated(double[] errorSds) {
    Predictions marked =
        new Predictions(
            predictions.values(), predictions.weights(), predictions.forecasts(), errorSds);
    return new DrawOutputs(marked, valuesOfDraw, slopes);
  }

  public DrawOutputs withSlopes(Slopes fitted) {
    return new DrawOutputs(predictions, valuesOfDraw, Optional.of(fitted));
  }
}
