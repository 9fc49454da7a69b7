package org.rmlkit.internal.problem.observations;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The sets of observations whose misfit and worth are reported together.
 *
 * @param names in the order first met
 * @param ofRow for each observation, an index into {@code names}
 */
public record Groups(List<String> names, int[] ofRow) {
  /** The column of the observations that names the group of a row. */
  public static final String COLUMN = "group";

  /** Makes the groups from the name of each row's. */
  public static Groups of(List<String> nameByRow) {
    Map<String, Integer> indices = new LinkedHashMap<>();
    int[] ofRow = new int[nameByRow.size()];
    for (int row = 0; row < ofRow.length; row++) {
      ofRow[row] = indices.computeIfAbsent(nameByRow.get(row), unused -> indices.size());
    }
    return new Groups(List.copyOf(indices.keySet()), ofRow);
  }

  /** Puts this many rows into one group. */
  public static Groups single(int rowCount) {
    return new Groups(List.of("all data"), new int[rowCount]);
  }

  /** Returns each group's places in a list of rows, by name; a group with none is left out. */
  public Map<String, int[]> placesIn(int[] rows) {
    Map<String, IntStream.Builder> found = new LinkedHashMap<>();
    for (int place = 0; place < rows.length; place++) {
      found
          .computeIfAbsent(names.get(ofRow[rows[place]]), unused -> IntStream.builder())
          .add(place);
    }
    Map<String, int[]> places = new LinkedHashMap<>();
    found.forEach((name, members) -> places.put(name, members.build().toArray()));
    return places;
  }
}
