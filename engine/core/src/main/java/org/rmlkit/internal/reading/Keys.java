package org.rmlkit.internal.reading;

import static org.rmlkit.spi.Setting.Kind.ANY;
import static org.rmlkit.spi.Setting.Kind.FLAG;
import static org.rmlkit.spi.Setting.Kind.INTEGER;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.MAPPING;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.PATH;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.field.FieldDefinition;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.TransformFactory;

/** The problem file's own keys, for validation and for the JSON Schema. */
public final class Keys {
  static final int FORMAT = 1;

  static final List<Setting> PROBLEM =
      List.of(
          optional("format", INTEGER, "The version of this file format: 1."),
          optional("name", TEXT, "The title of the results; the file's name by default."),
          required("parameters", LIST, "A list of parameters, each with a name and a prior."),
          optional("correlation", ANY, "Correlations of the underlying Gaussian variables."),
          required("observations", ANY, "A data file, or a list of rows and data files."),
          required("model", ANY, "The forward model: its type and that type's settings."),
          optional("forecasts", ANY, "The rows to predict; by default, those without a value."),
          optional("sampler", MAPPING, "The method and when to stop."),
          optional("$schema", TEXT, "Where an editor finds the JSON Schema."));

  public static final List<Setting> PARAMETER =
      List.of(
          required("name", TEXT, "The name by which the model and the results know it."),
          optional("size", INTEGER, "The number of entries, which share the prior."),
          FieldDefinition.KEY,
          optional("prior", ANY, "The distribution: its type and that type's settings."),
          optional("start", ANY, "A value from which one search begins, or one for each entry."),
          optional(
              "to_model",
              FLAG,
              "Whether the model gets it; by default, not if errors or other priors name it."),
          optional("periodic", FLAG, "Joins the ends of the range, as for an angle."),
          optional("ensemble", MAPPING, "In place of a prior: the Gaussian of a table's members.")
              .withChildren(
                  required("file", PATH, "A row for each member, and a column for each entry."),
                  optional("log", FLAG, "Whether it is the logarithm that is Gaussian."),
                  optional("min", NUMBER, "Truncates the distribution from below."),
                  optional("max", NUMBER, "Truncates the distribution from above.")),
          optional("tied", MAPPING, "In place of a prior: a multiple of another parameter.")
              .withChildren(
                  required("to", TEXT, "The parameter to follow."),
                  optional("ratio", NUMBER, "The factor on that parameter; 1 by default.")));

  public static final List<Setting> CORRELATION_PAIR =
      List.of(
          required("between", LIST, "The names of two parameters."),
          required("value", NUMBER, "The correlation, above -1 and below 1."));

  public static final List<Setting> CORRELATION_FILE =
      List.of(
          required("file", PATH, "A correlation matrix, with or without a header of names."),
          optional("between", LIST, "The parameters of a matrix that has no header."));

  private static final List<Setting> SAMPLER =
      List.of(
          optional("method", TEXT, "The sampling method; auto by default."),
          optional("ess", INTEGER, "The effective sample size to reach; 1000 by default."),
          optional("samples", INTEGER, "In place of ess, the number of proposals to make."),
          optional("max_runs", INTEGER, "The most model runs to start."),
          optional("derivatives", TEXT, "auto, or finite-differences to ignore the model's own."),
          optional(
              "emulate", TEXT, "Spend processor time to save model runs: true, false or auto."),
          optional("seed", INTEGER, "The seed of all random numbers; 1 by default."));

  private Keys() {}

  /** Returns the keys of {@code sampler}, with those of single methods. */
  static List<Setting> ofSampler(Methods methods) {
    List<Setting> all = new ArrayList<>(SAMPLER);
    methods.settings().forEach(each -> all.add(optional(each.key(), NUMBER, each.description())));
    return all;
  }

  /** Returns a factory's settings after {@code type}. */
  public static List<Setting> withType(List<Setting> settings) {
    List<Setting> all = new ArrayList<>();
    all.add(required("type", TEXT, "The name of a type that a plugin offers."));
    all.addAll(settings);
    return all;
  }

  /** Returns a prior type's own settings and those that the host adds to them. */
  public static List<Setting> ofPrior(Provided<TransformFactory> type) {
    List<Setting> all = new ArrayList<>(type.settings());
    if (hostTakesVariance(type)) {
      all.add(optional("variance", NUMBER, "The square of sd, in its place."));
    }
    if (hostTruncates(type)) {
      all.add(optional("min", NUMBER, "Truncates the distribution from below."));
      all.add(optional("max", NUMBER, "Truncates the distribution from above."));
    }
    return all;
  }

  /** Tells whether a prior's setting may be the name of a parameter. */
  public static boolean mayNameParameter(Setting setting) {
    return setting.kind() == NUMBER || setting.kind() == INTEGER;
  }

  public static boolean hostTakesVariance(Provided<TransformFactory> type) {
    return declares(type, "sd") && !declares(type, "variance");
  }

  public static boolean hostTruncates(Provided<TransformFactory> type) {
    return !declares(type, "min") && !declares(type, "max");
  }

  private static boolean declares(Provided<?> type, String key) {
    return type.settings().stream().anyMatch(setting -> setting.name().equals(key));
  }
}
