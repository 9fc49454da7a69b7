package org.rmlkit.internal.pest;

import java.util.regex.Pattern;
import org.rmlkit.internal.table.NumberText;

/**
 * An observation or an item of prior information.
 *
 * @param obsval the control file's value; NaN if it has none
 * @param value what the data say, such as {@code 2.5} or {@code <9}; empty if it is not fitted
 * @param deviation the error's sd by the row's own columns
 */
record ObservationRow(String name, String group, double obsval, String value, double deviation) {
  /** As in the source of PESTPP-IES, where {@code >@} says that the given value is the greater. */
  private static final Pattern AT_MOST = Pattern.compile("(?i)l_|less|>@");

  private static final Pattern AT_LEAST = Pattern.compile("(?i)g_|greater|<@");

  static boolean isRegularisation(Fields item) {
    return Line.key(item.text("obgnme")).startsWith("regul");
  }

  static double weight(Fields item) {
    double weight = item.number("weight");
    if (weight < 0 || (weight > 0 && Double.isInfinite(1 / weight))) {
      throw item.invalid("WEIGHT is " + weight + ". Give 1/sd, or 0 to leave it unfitted.");
    }
    return weight;
  }

  static ObservationRow unfitted(String name, Fields item) {
    return new ObservationRow(
        name, item.text("obgnme"), item.optionalNumber("obsval"), "", Double.NaN);
  }

  static ObservationRow fitted(String name, double obsval, Fields item, Notes notes) {
    double stated = item.number("standard_deviation", 0);
    if (stated > 0) {
      notes.dropped("The weights of observations that have a standard_deviation", name);
    }
    String group = item.text("obgnme");
    double deviation = stated > 0 ? stated : 1 / weight(item);
    double least = item.optionalNumber("greater_than");
    double most = item.optionalNumber("less_than");
    String value;
    if (AT_MOST.matcher(group).lookingAt()) {
      value = "<" + Yaml.exact(obsval);
    } else if (AT_LEAST.matcher(group).lookingAt()) {
      value = ">" + Yaml.exact(obsval);
    } else if (Double.isNaN(least) && Double.isNaN(most)) {
      return new ObservationRow(name, group, obsval, Yaml.exact(obsval), deviation);
    } else if (Double.isNaN(least) || Double.isNaN(most)) {
      value = Double.isNaN(least) ? "<" + Yaml.exact(most) : ">" + Yaml.exact(least);
    } else {
      if (least > most || Double.isInfinite(most - least)) {
        throw item.invalid("greater_than lies above less_than, or out of all scale. Correct it.");
      }
      notes.check(
          "A range is fitted as its middle, with the range's own spread added to the sd, for",
          name);
      double uniformSpread = (most - least) / Math.sqrt(12);
      return new ObservationRow(
          name,
          group,
          obsval,
          Yaml.rounded(least / 2 + most / 2),
          Math.hypot(deviation, uniformSpread));
    }
    notes.check("Inequalities, each the chance that a measurement lies on that side", name);
    return new ObservationRow(name, group, obsval, value, deviation);
  }

  String key() {
    return Line.key(name);
  }

  boolean isFitted() {
    return !value.isEmpty();
  }

  boolean isInequality() {
    return isFitted() && Double.isNaN(NumberText.parse(value));
  }
}
