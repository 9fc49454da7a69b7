package org.rmlkit.plugins.external.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/** Reads which observations an output serves. */
final class ObservationChoice {
  private final ModelContext context;
  private final NameIndex observations;

  ObservationChoice(ModelContext context, NameIndex observations) {
    this.context = context;
    this.observations = observations;
  }

  /** Returns those that {@code where} and {@code observations} select; null if neither is given. */
  int @Nullable [] selection(Settings entry) {
    if (!entry.has("where") && !entry.has("observations")) {
      return null;
    }
    IntStream chosen =
        entry.has("observations")
            ? entry.list("observations").stream().mapToInt(this::observation)
            : IntStream.range(0, observations.size());
    for (String key : entry.find("where").map(Settings::keys).orElse(List.of())) {
      Settings wanted = entry.get("where").get(key);
      List<String> cells = context.covariates().texts(covariate(wanted, key));
      Set<String> texts =
          wanted.asList().stream()
              .map(text -> SimulatorNumbers.comparable(text.asText()))
              .collect(Collectors.toSet());
      chosen = chosen.filter(row -> texts.contains(SimulatorNumbers.comparable(cells.get(row))));
    }
    int[] selection = chosen.toArray();
    if (selection.length == 0) {
      throw entry.invalid(
          "This selects no observation. Compare it with the observations' columns.");
    }
    return selection;
  }

  int observation(Settings name) {
    return observations
        .find(name.asText())
        .orElseThrow(
            () ->
                name.invalid(
                    "'" + name.asText() + "' is not an observation. Use " + observations + "."));
  }

  /** Returns the name of one of the observations' columns as it is written there. */
  String covariate(Settings place, String name) {
    List<String> columns = context.covariates().columnNames();
    return context
        .covariates()
        .find(name)
        .orElseThrow(
            () ->
                place.invalid(
                    "The observations have no column '"
                        + name
                        + "'. Add it"
                        + (columns.isEmpty()
                            ? "."
                            : ", or use one of " + new NameIndex(columns) + ".")));
  }

  /**
   * Returns the observations' columns that {@code where} names, but for those that the output
   * reads.
   */
  Map<String, List<String>> seriesColumns(Settings entry) {
    List<String> read =
        Stream.of("column", entry.has("along") ? "along" : "at")
            .flatMap(key -> entry.find(key).stream())
            .map(Settings::asText)
            .toList();
    Map<String, List<String>> columns = new TreeMap<>();
    for (String key : entry.find("where").map(Settings::keys).orElse(List.of())) {
      if (read.stream().noneMatch(key::equalsIgnoreCase)) {
        columns.put(key, context.covariates().texts(covariate(entry, key)));
      }
    }
    return columns;
  }
}
