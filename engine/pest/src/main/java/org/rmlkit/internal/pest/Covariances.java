package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.document.Limits;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/** The spread of some named quantities, and the groups of them that are correlated. */
final class Covariances {
  /** In units of correlation; it allows for the rounding of printed numbers. */
  private static final double ASYMMETRY = 1e-4;

  /** Entries that are correlated with each other and with no other. */
  record CorrelatedGroup(List<String> keys, double[][] covariance) {
    double correlation(int i, int j) {
      return (scaled(i, j) + scaled(j, i)) / 2;
    }

    private double scaled(int i, int j) {
      return covariance[i][j] / Math.sqrt(covariance[i][i]) / Math.sqrt(covariance[j][j]);
    }
  }

  private final Set<String> wanted;
  private final Notes notes;
  private final Map<String, Double> deviations = new HashMap<>();
  private final List<CorrelatedGroup> groups = new ArrayList<>();
  private long cellCount;

  /** Takes the keys of what is adjusted or fitted. Whatever a file says of others is left out. */
  Covariances(List<String> wanted, Notes notes) {
    this.wanted = new HashSet<>(wanted);
    this.notes = notes;
  }

  boolean covers(String key) {
    return deviations.containsKey(key);
  }

  double deviation(String key) {
    return deviations.getOrDefault(key, Double.NaN);
  }

  List<CorrelatedGroup> groups() {
    return groups;
  }

  /** Takes in a covariance matrix, whose rows have these keys. */
  void add(
      NamedMatrix matrix,
      List<String> keys,
      double multiplier,
      Function<String, InvalidInputException> refusal) {
    // The classic binary layout cuts column names to 12 letters, and row names to 20.
    if (matrix.rowCount() != matrix.columnCount()
        || IntStream.range(0, matrix.rowNames().size())
            .anyMatch(i -> !matrix.rowNames().get(i).startsWith(matrix.columnNames().get(i)))) {
      throw refusal.apply(
          "The matrix's columns are not named like its rows. Give both in the same order.");
    }
    if (keys.size() != matrix.rowCount()) {
      throw refusal.apply(
          "The matrix has "
              + Wording.count(matrix.rowCount(), "row")
              + " and "
              + Wording.count(keys.size(), "name")
              + ". Name each row.");
    }
    double[] variances = new double[keys.size()];
    boolean[] isWanted = new boolean[keys.size()];
    IntStream.range(0, keys.size()).forEach(i -> isWanted[i] = wanted.contains(keys.get(i)));
    int[] parents = IntStream.range(0, keys.size()).toArray();
    matrix.forEachCell(
        (row, column, value) -> {
          if (row == column) {
            variances[row] = value;
          } else if (isWanted[row] && isWanted[column]) {
            parents[root(parents, row)] = root(parents, column);
          }
        });
    Map<Integer, List<Integer>> linked = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      put(keys.get(i), Math.sqrt(multiplier * Math.max(0, variances[i])), refusal);
      linked.computeIfAbsent(root(parents, i), unused -> new ArrayList<>()).add(i);
    }
    addGroups(
        matrix, keys, linked.values().stream().filter(rows -> rows.size() > 1).toList(), refusal);
  }

  private static int root(int[] parents, int row) {
    int at = row;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  private void addGroups(
      NamedMatrix matrix,
      List<String> keys,
      List<List<Integer>> linked,
      Function<String, InvalidInputException> refusal) {
    int first = groups.size();
    int[] groupOf = new int[keys.size()];
    int[] placeOf = new int[keys.size()];
    Arrays.fill(groupOf, -1);
    for (List<Integer> rows : linked) {
      cellCount += (long) rows.size() * rows.size();
      if (rows.size() > Limits.DENSE_BLOCK || cellCount > Limits.DENSE_CELLS) {
        throw refusal.apply(
            "The matrix is past the limit of "
                + Wording.count(Limits.DENSE_BLOCK, "row")
                + " that are correlated with each other, or of "
                + Wording.count(Limits.DENSE_CELLS, "cell")
                + " in all such blocks. Split it, or draw a prior ensemble from it and name that in ies_par_en.");
      }
      for (int place = 0; place < rows.size(); place++) {
        groupOf[rows.get(place)] = groups.size();
        placeOf[rows.get(place)] = place;
      }
      groups.add(
          new CorrelatedGroup(
              rows.stream().map(keys::get).toList(), new double[rows.size()][rows.size()]));
    }
    matrix.forEachCell(
        (row, column, value) -> {
          if (groupOf[row] >= 0 && groupOf[row] == groupOf[column]) {
            groups.get(groupOf[row]).covariance[placeOf[row]][placeOf[column]] = value;
          }
        });
    groups.subList(first, groups.size()).forEach(group -> check(group, refusal));
  }

  private static void check(
      CorrelatedGroup group, Function<String, InvalidInputException> refusal) {
    for (int i = 0; i < group.keys.size(); i++) {
      for (int j = 0; j < i; j++) {
        boolean isSymmetric = Math.abs(group.scaled(i, j) - group.scaled(j, i)) <= ASYMMETRY;
        if (!isSymmetric || Math.abs(group.scaled(i, j)) >= 1) {
          throw refusal.apply(
              "The matrix is not "
                  + (isSymmetric ? "positive definite" : "symmetric")
                  + " for "
                  + quote(group.keys.get(j))
                  + " and "
                  + quote(group.keys.get(i))
                  + ". Check their entries.");
        }
      }
    }
  }

  /** Takes in one standard deviation. */
  void put(String key, double deviation, Function<String, InvalidInputException> refusal) {
    if (!wanted.contains(key)) {
      notes.dropped("The uncertainty given for names that are not adjusted or fitted", key);
    } else if (!(deviation > 0 && Double.isFinite(deviation))) {
      throw refusal.apply("The spread of " + quote(key) + " must be above zero. Correct it.");
    } else if (deviations.put(key, deviation) != null) {
      throw refusal.apply(quote(key) + " is a duplicate. Give its uncertainty once.");
    }
  }
}
