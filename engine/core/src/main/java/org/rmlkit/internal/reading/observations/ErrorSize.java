package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.function.Function;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/** The rules for an error's size that rows and files share. */
final class ErrorSize {
  static final String IF_UNKNOWN =
      " If the sd is not known, write errors: {type: normal, sd: sigma}, with sigma a parameter.";

  private ErrorSize() {}

  static void checkKeys(Node source) {
    if (source.has("sd") && source.has("variance")) {
      throw source.invalid("Both 'sd' and 'variance' are given. Keep one of the two.");
    }
    if (source.has("sd") && source.text("sd").matches("[0-9.]+ ?%")) {
      throw source
          .get("sd")
          .invalid(
              "An sd has the value's unit. Write 5% as errors: {type: normal, proportional: 0.05}, a share of the prediction, or as 'relative_sd: 0.05', a share of the value.");
    }
  }

  /** Refuses a plain size that names a parameter, with the form that can estimate it. */
  static void refuseParameter(Node source, String key, ErrorParameters parameters) {
    String name = source.has(key) ? source.text(key) : "";
    if (parameters.find(name).isPresent()) {
      throw source
          .get(key)
          .invalid(
              "%s is a parameter. To estimate the errors, write errors: {type: normal, %s: %s} in place of this key."
                  .formatted(
                      quote(name),
                      key.equals("relative_sd") ? "proportional" : key,
                      Wording.printable(name)));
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
