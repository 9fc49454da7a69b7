package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.reading.Keys;
import org.rmlkit.spi.ErrorModel;
import org.rmlkit.spi.ErrorModelFactory;
import org.rmlkit.spi.Setting;

/** Reads {@code errors} for the rows of one table. Rows with equal settings share a recipe. */
final class ErrorModelReader {
  private static final List<String> RIVALS = List.of("sd", "variance", "relative_sd", "covariance");

  private final SettingLookup lookup;
  private final ErrorParameters parameters;
  private final Host host;
  private final Map<List<Object>, ErrorRecipe> recipes = new HashMap<>();

  ErrorModelReader(SettingLookup lookup, ErrorParameters parameters, Host host) {
    this.lookup = lookup;
    this.parameters = parameters;
    this.host = host;
  }

  /** Checks the errors of a file or a row, and returns their recipe by row. */
  IntFunction<ErrorRecipe> read(Node item) {
    Node errors = item.get("errors");
    if (!errors.isMapping()) {
      throw errors.invalid(
          "Errors are a type with settings. Write {type: normal, sd: sigma} or {type: poisson}.");
    }
    for (String key : RIVALS) {
      if (item.has(key)) {
        throw item.get(key)
            .invalid("'errors' takes the place of " + quote(key) + ". Keep one of the two.");
      }
    }
    Provided<ErrorModelFactory> type = host.registry().errorModel(SettingsCheck.typeOf(errors));
    SettingsCheck.check(
        errors,
        Keys.withType(
            item.has("file")
                ? ObservationKeys.ofFileErrors(type)
                : ObservationKeys.ofErrors(type)));
    Map<String, IntFunction<SettingSource>> byRow = new LinkedHashMap<>();
    for (Setting setting : type.settings()) {
      if (setting.kind() == Setting.Kind.NUMBER && errors.has(setting.name())) {
        byRow.put(setting.name(), lookup.of(errors, setting.name()));
      }
    }
    Object written = errors.asPlain();
    return row -> {
      Map<String, SettingSource> sources = new HashMap<>();
      List<Object> identity = new ArrayList<>(List.of(written));
      byRow.forEach(
          (key, source) -> {
            SettingSource own = source.apply(row);
            sources.put(key, own);
            identity.add(own.identity());
          });
      return recipes.computeIfAbsent(identity, unused -> recipe(type, errors, Map.copyOf(sources)));
    };
  }

  /** Returns a file's {@code correlation}, which may stand beside its errors or inside them. */
  Optional<Node> correlationOf(Node item) {
    Optional<Node> inside =
        item.child("errors")
            .filter(
                errors ->
                    !ObservationKeys.hasOwnCorrelation(
                        host.registry().errorModel(errors.get("type"))))
            .flatMap(errors -> errors.child("correlation"));
    if (inside.isPresent() && item.has("correlation")) {
      throw inside.get().invalid("'correlation' is given twice. Keep one of the two.");
    }
    return inside.or(() -> item.child("correlation"));
  }

  private ErrorRecipe recipe(
      Provided<ErrorModelFactory> type, Node errors, Map<String, SettingSource> sources) {
    Function<double[], ErrorModel> maker =
        values -> type.factory().create(new BoundSettings(errors, sources, null, values));
    List<Integer> entries =
        sources.values().stream()
            .filter(source -> !source.isKnown())
            .map(SettingSource::entry)
            .distinct()
            .sorted()
            .toList();
    for (int entry : entries) {
      parameters.tryExtremes(entry, values -> host.create(type, errors, () -> maker.apply(values)));
    }
    return new ErrorRecipe(
        type.type(),
        entries,
        host.create(type, errors, () -> maker.apply(parameters.medians())),
        maker);
  }
}
