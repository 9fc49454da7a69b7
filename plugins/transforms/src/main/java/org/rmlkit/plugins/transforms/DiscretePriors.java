package org.rmlkit.plugins.transforms;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;
import org.rmlkit.spi.Transform;

/** Makes the priors that have separate values from their settings. */
final class DiscretePriors {
  /** Keeps the count an int. Long before this, a uniform prior serves as well. */
  private static final int MOST_WHOLE_NUMBERS = 1_000_000_000;

  private DiscretePriors() {}

  static Transform integer(Settings settings) {
    int min = settings.get("min").asInteger();
    int max = settings.get("max").asInteger();
    long count = (long) max - min + 1;
    if (count < 1 || count > MOST_WHOLE_NUMBERS) {
      String remedy =
          count < 1
              ? "which leaves no value. Make 'max' the larger."
              : "which is more than a billion values. Use the type 'uniform'.";
      throw settings
          .get("max")
          .invalid("'min' is %s and 'max' is %s, %s".formatted(min, max, remedy));
    }
    return new WholeNumbers(min, (int) count);
  }

  static Transform categorical(Settings settings) {
    List<Settings> values = settings.list("values");
    if (values.isEmpty()) {
      throw settings.invalid("There are no values to choose from. List them, as in [1, 2, 5].");
    }
    double[] weights = weights(settings, values.size());
    boolean areNames = values.stream().noneMatch(DiscretePriors::isNumber);
    Set<Object> seen = new HashSet<>();
    SortedMap<Double, Double> weightOfValue = new TreeMap<>();
    for (int i = 0; i < weights.length; i++) {
      Settings item = values.get(i);
      if (!areNames && !isNumber(item)) {
        throw item.invalid(
            "'%s' is a name among numbers. Give only numbers or only names."
                .formatted(item.asText()));
      }
      // Adding zero turns -0 into 0.
      double value = areNames ? i : item.asNumber() + 0.0;
      if (!seen.add(areNames ? item.asText() : (Object) value)) {
        throw item.invalid(
            "'%s' is listed twice. List it once; 'weights' can make it more likely."
                .formatted(item.asText()));
      }
      if (weights[i] > 0) {
        weightOfValue.put(value, weights[i]);
      }
    }
    if (weightOfValue.isEmpty()) {
      throw settings.get("weights").invalid("Every weight is 0. Make at least one positive.");
    }
    return new Categorical(
        weightOfValue, areNames ? values.stream().map(Settings::asText).toList() : List.of());
  }

  /** Returns the weights divided by their number, so that their sum cannot overflow. */
  private static double[] weights(Settings settings, int count) {
    List<Settings> given = settings.list("weights");
    if (settings.has("weights") && given.size() != count) {
      throw settings
          .get("weights")
          .invalid(
              "'values' lists %s and 'weights' lists %s. Give one weight for each value."
                  .formatted(count, given.size()));
    }
    double[] weights = new double[count];
    for (int i = 0; i < count; i++) {
      weights[i] = (given.isEmpty() ? 1 : given.get(i).asNumber()) / count;
      if (weights[i] < 0) {
        throw given
            .get(i)
            .invalid("The weight " + given.get(i).asText() + " is negative. Give 0 or more.");
      }
    }
    return weights;
  }

  /** Only the host knows every way to write a number. */
  private static boolean isNumber(Settings value) {
    try {
      return Double.isFinite(value.asNumber());
    } catch (InvalidInputException notANumber) {
      return false;
    }
  }
}
