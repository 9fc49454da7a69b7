package org.rmlkit.internal.reading.observations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Table;

/** The other columns of several tables, one below the other. A cell that a table lacks is empty. */
final class Covariates implements Table {
  private final Set<String> read = ConcurrentHashMap.newKeySet();

  /**
   * One of the tables.
   *
   * @param columns for each covariate that it has, the name of that column there
   */
  private record Part(DataTable table, Map<String, String> columns) {}

  private final List<Part> parts = new ArrayList<>();
  private final List<String> names;
  private final String place;

  Covariates(List<ObservationGroup> groups, String place) {
    Set<String> all = new LinkedHashSet<>();
    Map<String, String> byLowerCase = new HashMap<>();
    for (ObservationGroup group : groups) {
      Set<String> own = new HashSet<>(group.covariates());
      Map<String, String> columns = new HashMap<>();
      for (String column : group.covariates()) {
        // Time in one file is time in another, unless a file has both.
        String alike = byLowerCase.getOrDefault(column.toLowerCase(Locale.ROOT), column);
        boolean isDistinct =
            all.contains(column) || own.contains(alike) || columns.containsKey(alike);
        String name = isDistinct ? column : alike;
        columns.put(name, column);
        all.add(name);
        byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      }
      parts.add(new Part(group.table(), columns));
    }
    this.names = List.copyOf(all);
    this.place = place;
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  @Override
  public int rowCount() {
    return parts.stream().mapToInt(part -> part.table().rowCount()).sum();
  }

  @Override
  public Optional<String> find(String name) {
    return Table.super.find(name).or(() -> Table.super.find(Cells.composed(name)));
  }

  @Override
  public double[] numbers(String column) {
    find(column).ifPresent(read::add);
    String name = require(column);
    double[] values = new double[rowCount()];
    Arrays.fill(values, Double.NaN);
    int start = 0;
    for (Part part : parts) {
      int count = part.table().rowCount();
      String local = part.columns().get(name);
      if (local != null) {
        System.arraycopy(part.table().numbers(local), 0, values, start, count);
      }
      start += count;
    }
    return values;
  }

  @Override
  public List<String> texts(String column) {
    find(column).ifPresent(read::add);
    String name = require(column);
    List<String> texts = new ArrayList<>();
    for (Part part : parts) {
      String local = part.columns().get(name);
      texts.addAll(
          local != null
              ? part.table().texts(local)
              : Collections.nCopies(part.table().rowCount(), ""));
    }
    return Collections.unmodifiableList(texts);
  }

  private String require(String column) {
    return find(column)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    place
                        + ": The observations have no covariate "
                        + Wording.quote(column)
                        + ". "
                        + Wording.choose(column, names)));
  }

  /** Returns the columns that nothing has asked for so far. */
  List<String> unread() {
    return columnNames().stream().filter(name -> !read.contains(name)).toList();
  }
}
