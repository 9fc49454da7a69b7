package org.rmlkit.internal.reading.observations;

import static org.rmlkit.spi.Setting.Kind.ANY;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.MAPPING;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.PATH;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Setting;

/** The keys of {@code observations}, for validation and for the JSON Schema. */
public final class ObservationKeys {
  private static final Setting ERRORS =
      optional("errors", ANY, "In place of sd, an error model: its type and that type's settings.");

  private static final Setting CORRELATION =
      optional("correlation", MAPPING, "Errors correlated as exp(-distance / length).")
          .withChildren(
              required("along", TEXT, "The column in which distance is measured."),
              required(
                  "length",
                  TEXT,
                  "The correlation length, in that column's unit: a number or a parameter."),
              optional("by", TEXT, "A column that splits the rows into independent series."));

  public static final List<Setting> ROW =
      List.of(
          optional("name", TEXT, "The observation's name; obs1, obs2 and so on by default."),
          optional(
              "value",
              ANY,
              "The measured value, or a limit such as <0.05. A row without one is only predicted."),
          optional("sd", NUMBER, "The standard deviation of the error."),
          optional("variance", NUMBER, "The variance of the error, in place of sd."),
          optional("relative_sd", NUMBER, "An error's sd as a share of the measured value."),
          ERRORS);

  public static final List<Setting> FILE =
      List.of(
          required("file", PATH, "A table with a header row."),
          optional(
              "value",
              ANY,
              "The column of measured values, or a list with a column for each site; 'value' by default."),
          optional("name", TEXT, "The column of row names; 'name' by default."),
          optional("sd", TEXT, "The standard deviation of the errors: a number or a column."),
          optional("variance", TEXT, "The variance, in place of sd: a number or a column."),
          optional("relative_sd", TEXT, "The sd as a share of each value: a number or a column."),
          optional("covariance", PATH, "The errors' covariance matrix, in place of sd."),
          ERRORS,
          CORRELATION,
          optional("missing", LIST, "Texts or numbers, such as -9999, that stand for no value."),
          optional("decimal", TEXT, "'point' or 'comma', where the file leaves it open."),
          optional("dates", TEXT, "'day-first' or 'month-first', where the file leaves it open."));

  private ObservationKeys() {}

  /** Returns an error type's settings, each number of which may also be a name. */
  public static List<Setting> ofErrors(Provided<ErrorModelFactory> type) {
    List<Setting> keys = new ArrayList<>();
    for (Setting key : type.settings()) {
      String description = key.description() + " A number, a column or a parameter.";
      if (key.kind() != NUMBER) {
        keys.add(key);
      } else if (key.isRequired()) {
        keys.add(required(key.name(), TEXT, description));
      } else {
        keys.add(optional(key.name(), TEXT, description));
      }
    }
    return keys;
  }

  /** Returns those of a file's errors, inside which {@code correlation} may stand as well. */
  public static List<Setting> ofFileErrors(Provided<ErrorModelFactory> type) {
    List<Setting> keys = new ArrayList<>(ofErrors(type));
    if (!hasOwnCorrelation(type)) {
      keys.add(CORRELATION);
    }
    return keys;
  }

  static boolean hasOwnCorrelation(Provided<ErrorModelFactory> type) {
    return type.settings().stream().anyMatch(key -> key.name().equals(CORRELATION.name()));
  }
}
