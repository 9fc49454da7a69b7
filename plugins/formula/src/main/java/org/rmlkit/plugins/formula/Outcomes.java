package org.rmlkit.plugins.formula;

import java.util.List;
import org.rmlkit.spi.Outcome;

/** Turns computed numbers into an outcome: a failure if any is not finite. */
final class Outcomes {
  private Outcomes() {}

  /**
   * Checks numbers of which each observation has equally many, in their order.
   *
   * @param kind what they are of the formula, such as "value"
   */
  static Outcome byObservation(String kind, double[] numbers, List<String> observationNames) {
    int fault = firstNotFinite(numbers);
    if (fault < 0) {
      return Outcome.success(numbers);
    }
    String observation = observationNames.get(fault / (numbers.length / observationNames.size()));
    return Outcome.failure(
        "The formula's %s is not finite.\nIt is %s for the observation '%s'."
            .formatted(kind, numbers[fault], observation));
  }

  /** Checks sums over the observations. */
  static Outcome summed(String kind, double[] numbers) {
    return firstNotFinite(numbers) < 0
        ? Outcome.success(numbers)
        : Outcome.failure("The formula's " + kind + " is not finite.");
  }

  private static int firstNotFinite(double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        return i;
      }
    }
    return -1;
  }
}
