package org.rmlkit.plugins.external.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.spi.Table;

/**
 * Tells which rows of a long table, one that holds several series, belong to which observations. A
 * row belongs to an observation if they agree in each column that both have and {@code where}
 * names.
 */
final class SeriesRows {
  /**
   * Some observations, and the table's rows for them.
   *
   * @param label such as " for site A", or "" for the whole table
   */
  record Series(String label, int[] observations, int[] rows) {}

  /** A column's cells in the observations and in the table, in forms that can be compared. */
  private record Key(
      String name, List<String> written, List<String> observed, List<String> simulated) {}

  private final List<Key> keys = new ArrayList<>();
  private final List<String> unrelated = new ArrayList<>();
  private final int rowCount;

  /** Takes, by name, the observations' columns that may also tell the table's series apart. */
  SeriesRows(Table table, Map<String, List<String>> columns) {
    rowCount = table.rowCount();
    columns.forEach(
        (name, observed) ->
            table.find(name).ifPresent(found -> addKey(name, observed, table.texts(found))));
  }

  /**
   * Returns the columns that share a name with the observations' and no value, and choose no rows.
   */
  List<String> unrelated() {
    return unrelated;
  }

  List<Series> of(int[] observations) {
    Map<List<String>, List<Integer>> rows = group(IntStream.range(0, rowCount), Key::simulated);
    List<Series> series = new ArrayList<>();
    group(Arrays.stream(observations), Key::observed)
        .forEach(
            (cells, members) ->
                series.add(
                    new Series(
                        label(members.get(0)),
                        array(members),
                        array(rows.getOrDefault(cells, List.of())))));
    return series;
  }

  private void addKey(String name, List<String> observed, List<String> simulated) {
    // Some simulators write names in capitals.
    for (boolean anyCase : new boolean[] {false, true}) {
      Key key =
          new Key(name, observed, comparable(observed, anyCase), comparable(simulated, anyCase));
      Set<String> present = new HashSet<>(key.simulated());
      if (anyCase
          ? key.observed().stream().anyMatch(present::contains)
          : present.containsAll(key.observed())) {
        keys.add(key);
        return;
      }
    }
    if (rowCount > 0) {
      unrelated.add(name);
    }
  }

  private static List<String> comparable(List<String> cells, boolean anyCase) {
    Map<String, String> known = new HashMap<>();
    return cells.stream()
        .map(
            cell ->
                known.computeIfAbsent(
                    cell,
                    text ->
                        SimulatorNumbers.comparable(
                            anyCase ? text.toLowerCase(Locale.ROOT) : text)))
        .toList();
  }

  private Map<List<String>, List<Integer>> group(
      IntStream indices, Function<Key, List<String>> side) {
    return indices
        .boxed()
        .collect(
            Collectors.groupingBy(
                index -> keys.stream().map(key -> side.apply(key).get(index)).toList(),
                LinkedHashMap::new,
                Collectors.toList()));
  }

  private String label(int observation) {
    return keys.isEmpty()
        ? ""
        : keys.stream()
            .map(key -> key.name() + " " + key.written().get(observation).strip())
            .collect(Collectors.joining(" and ", " for ", ""));
  }

  private static int[] array(List<Integer> indices) {
    return indices.stream().mapToInt(Integer::intValue).toArray();
  }
}
