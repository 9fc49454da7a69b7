package org.rmlkit.internal.reading;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.reading.observations.ObservationFile;
import org.rmlkit.internal.reading.observations.ObservationKeys;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.TransformFactory;

/** The JSON Schema of the problem file, from the same descriptions that validate it. */
public final class ProblemSchema {
  /** YAML 1.1 parsers take 1e-6 for text. */
  private static final String NUMBER_TEXT =
      "^[-+]?([0-9][0-9_]*\\.?[0-9]*|\\.[0-9]+)([eEdD][-+]?[0-9]+)?$";

  private static final List<String> SINGLE_VALUE = List.of("string", "number", "boolean");

  private ProblemSchema() {}

  /** Returns a prior type's settings, with those that the host adds. */
  public static List<Setting> priorSettings(Provided<TransformFactory> type) {
    return Keys.ofPrior(type);
  }

  /** Returns the schema as maps, lists and single values, in draft 7, which editors know best. */
  public static Map<String, Object> of(PluginRegistry plugins) {
    Map<String, Object> row =
        mapping(
            ObservationKeys.ROW,
            Map.of(
                "errors",
                anyOf(errors(plugins, ObservationKeys::ofErrors), object("type", SINGLE_VALUE))));
    row.put("additionalProperties", object("description", "A covariate that the model can read."));
    row.put("not", object("required", List.of("file")));
    Map<String, Object> file =
        mapping(
            ObservationKeys.FILE,
            Map.of(
                "errors",
                errors(plugins, ObservationKeys::ofFileErrors),
                "decimal",
                object("enum", ObservationFile.DECIMAL_MARKS),
                "dates",
                object("enum", ObservationFile.DATE_ORDERS)));
    Map<String, Object> sampler =
        mapping(
            Keys.ofSampler(Methods.BUNDLED),
            Map.of(
                "method",
                object("enum", Methods.BUNDLED.keys()),
                "emulate",
                object("enum", List.of(true, false, "auto")),
                "derivatives",
                object("enum", SamplerReader.DERIVATIVES)));
    Map<String, Object> schema = object("$schema", "http://json-schema.org/draft-07/schema#");
    schema.put("title", "rmlkit problem");
    schema.putAll(
        mapping(
            Keys.PROBLEM,
            Map.of(
                "format", object("const", Keys.FORMAT),
                "parameters", oneOrMany(mapping(Keys.PARAMETER, Map.of("prior", priors(plugins)))),
                "correlation",
                    oneOrMany(
                        anyOf(
                            mapping(Keys.CORRELATION_PAIR, Map.of()),
                            mapping(Keys.CORRELATION_FILE, Map.of()))),
                "observations", oneOrMany(anyOf(file, row)),
                "forecasts",
                    oneOrMany(
                        anyOf(
                            object("type", List.of("string", "number")),
                            mapping(ForecastReader.KEYS, Map.of()))),
                "model",
                    typed(
                        plugins.models().stream()
                            .map(type -> Map.entry(type, type.settings()))
                            .toList()),
                "sampler", sampler)));
    return schema;
  }

  private static Map<String, Object> errors(
      PluginRegistry plugins, Function<Provided<ErrorModelFactory>, List<Setting>> keys) {
    return typed(
        plugins.errorModels().stream().map(type -> Map.entry(type, keys.apply(type))).toList());
  }

  private static Map<String, Object> priors(PluginRegistry plugins) {
    return typed(
        plugins.transforms().stream().map(type -> Map.entry(type, priorKeys(type))).toList());
  }

  private static List<Setting> priorKeys(Provided<TransformFactory> type) {
    return Keys.ofPrior(type).stream()
        .map(
            key ->
                key.name().equals("sd") && Keys.hostTakesVariance(type)
                    ? Setting.optional(key.name(), key.kind(), key.description())
                    : key)
        .map(key -> Keys.mayNameParameter(key) ? asNumberOrName(key) : key)
        .toList();
  }

  private static Setting asNumberOrName(Setting key) {
    String description = key.description() + " A number, or the name of a parameter.";
    return key.isRequired()
        ? Setting.required(key.name(), Setting.Kind.TEXT, description)
        : Setting.optional(key.name(), Setting.Kind.TEXT, description);
  }

  /** Describes a mapping whose keys depend on its type. */
  private static Map<String, Object> typed(
      List<? extends Map.Entry<? extends Provided<?>, List<Setting>>> types) {
    List<Object> cases = new ArrayList<>();
    for (Map.Entry<? extends Provided<?>, List<Setting>> type : types) {
      Map<String, Object> test =
          object("properties", object("type", object("const", type.getKey().type())));
      test.put("required", List.of("type"));
      Map<String, Object> then = mapping(Keys.withType(type.getValue()), Map.of());
      then.put("description", type.getKey().description());
      Map<String, Object> conditional = object("if", test);
      conditional.put("then", then);
      cases.add(conditional);
    }
    List<String> names = types.stream().map(type -> type.getKey().type()).distinct().toList();
    Map<String, Object> schema = object("type", "object");
    schema.put("required", List.of("type"));
    if (!names.isEmpty()) {
      schema.put("properties", object("type", object("enum", names)));
      schema.put("allOf", cases);
    }
    return schema;
  }

  private static Map<String, Object> mapping(
      List<Setting> keys, Map<String, Map<String, Object>> special) {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (Setting key : keys) {
      Map<String, Object> property = object("description", key.description());
      property.putAll(special.getOrDefault(key.name(), form(key)));
      properties.put(key.name(), property);
    }
    Map<String, Object> schema = object("type", "object");
    schema.put("properties", properties);
    schema.put("required", keys.stream().filter(Setting::isRequired).map(Setting::name).toList());
    schema.put("additionalProperties", false);
    return schema;
  }

  private static Map<String, Object> form(Setting key) {
    Map<String, Object> inner = mapping(key.children(), Map.of());
    boolean isDescribed = !key.children().isEmpty();
    return switch (key.kind()) {
      case NUMBER -> number("number");
      case INTEGER -> number("integer");
      case TEXT -> object("type", SINGLE_VALUE);
      case FLAG -> object("type", "boolean");
      case PATH -> object("type", "string");
      case MAPPING -> isDescribed ? inner : object("type", "object");
      case LIST, ANY -> {
        // As in validation, the description binds only values that are mappings.
        inner.remove("type");
        Map<String, Object> either = new LinkedHashMap<>(inner);
        either.put("items", inner);
        yield isDescribed ? either : Map.of();
      }
    };
  }

  private static Map<String, Object> number(String type) {
    Map<String, Object> schema = object("type", List.of(type, "string"));
    schema.put("pattern", NUMBER_TEXT);
    return schema;
  }

  private static Map<String, Object> oneOrMany(Map<String, Object> item) {
    Map<String, Object> list = object("type", "array");
    list.put("items", item);
    return anyOf(list, item);
  }

  private static Map<String, Object> anyOf(Map<String, Object> first, Map<String, Object> second) {
    return object("anyOf", List.of(first, second));
  }

  private static Map<String, Object> object(String key, Object value) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put(key, value);
    return object;
  }
}
