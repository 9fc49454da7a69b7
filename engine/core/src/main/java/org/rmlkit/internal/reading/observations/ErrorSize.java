package org.rmlkit.internal.reading.observations;

import java.util.function.Function;
import org.rmlkit.internal.document.Node;
import org.rmlkit.spi.InvalidInputException;

/** The rules for an error's size that rows and files share. */
final class ErrorSize {
  private ErrorSize() {}

  static void checkKeys(Node source) {
    if (source.has("sd") && source.has("variance")) {
      throw source.invalid("Both 'sd' and 'variance' are given. Keep one of the two.");
    }
    if (source.has("sd") && source.text("sd").matches("[0-9.]+ ?%")) {
      throw source
          .get("sd")
          .invalid("An sd has the value's unit. Write 5% as 'relative_sd: 0.05'.");
    }
  }

  /** Returns the sd of the sum of an absolute error and one in proportion to the value. */
  static double combine(
      double absolute,
      double relative,
      double value,
      Function<String, InvalidInputException> refusal) {
    double deviation = Math.hypot(absolute, relative * value);
    if (deviation == 0) {
      throw refusal.apply(
          "The value is 0, so its relative error is 0 too. Add 'sd' as the least error.");
    }
    if (!Double.isFinite(deviation) || !Double.isFinite(value / deviation)) {
      throw refusal.apply(
          "The sd " + deviation + " is out of all scale for the value " + value + ". Check both.");
    }
    return deviation;
  }
}
