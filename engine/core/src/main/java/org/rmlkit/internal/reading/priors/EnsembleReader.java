package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.prior.BlockMap.Block;
import org.rmlkit.internal.problem.prior.EnsembleMap;
import org.rmlkit.internal.problem.prior.GaussianTransform;
import org.rmlkit.internal.reading.Host;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/**
 * Reads {@code ensemble}: a table with a row for each member. All entries that name one file are
 * jointly Gaussian, with the members' mean and covariance.
 */
final class EnsembleReader {
  private final Host host;
  private final Map<Path, Ensemble> ensembles = new LinkedHashMap<>();

  /**
   * One file.
   *
   * @param columns the headers, by themselves and in lower case
   * @param deviations for each entry that varies, the members' deviations, scaled to the length 1
   */
  private record Ensemble(
      DataTable table, Map<String, String> columns, SortedMap<Integer, double[]> deviations) {}

  EnsembleReader(Host host) {
    this.host = host;
  }

  /** Returns the distribution of each entry of a parameter. */
  List<Transform> read(Node settings, Parameter parameter) {
    Node file = settings.get("file");
    Ensemble ensemble =
        ensembles.computeIfAbsent(host.existing(file).normalize(), path -> open(path, file));
    boolean isLog = settings.flag("log", false);
    List<Transform> transforms = new ArrayList<>();
    for (String name : parameter.entryNames()) {
      double[] given = members(ensemble, name, isLog, file);
      boolean varies = Arrays.stream(given).anyMatch(value -> value != given[0]);
      Transform transform = new GaussianTransform(given[0], 0, false);
      if (varies) {
        double[] values = isLog ? Arrays.stream(given).map(Math::log).toArray() : given;
        double mean = Vectors.sum(values) / values.length;
        double[] deviations = Arrays.stream(values).map(value -> value - mean).toArray();
        double length = Vectors.norm(deviations);
        if (!(length > 0 && Double.isFinite(length))) {
          throw file.invalid(
              "The spread of " + quote(name) + " is out of all scale. Check its units.");
        }
        ensemble.deviations.put(
            parameter.offset() + transforms.size(), Vectors.scaled(1 / length, deviations));
        transform = new GaussianTransform(mean, length / Math.sqrt(values.length - 1.0), isLog);
      }
      transforms.add(TransformReader.truncated(transform, settings, false));
    }
    return transforms;
  }

  /** Returns a block for each file that was read. */
  List<Block> blocks() {
    return ensembles.values().stream()
        .map(Ensemble::deviations)
        .filter(deviations -> !deviations.isEmpty())
        .map(
            deviations ->
                new Block(
                    deviations.keySet().stream().mapToInt(Integer::intValue).toArray(),
                    new EnsembleMap(List.copyOf(deviations.values()))))
        .toList();
  }

  private static Ensemble open(Path path, Node file) {
    DataTable table = TableReader.read(path);
    if (table.rowCount() < 2) {
      throw file.invalid(
          "The ensemble has "
              + Wording.count(table.rowCount(), "member")
              + ". Give a row for each of at least two, and a column for each parameter.");
    }
    Map<String, String> columns = new HashMap<>();
    table.columnNames().forEach(name -> columns.put(name.toLowerCase(Locale.ROOT), name));
    table.columnNames().forEach(name -> columns.put(name, name));
    return new Ensemble(table, columns, new TreeMap<>());
  }

  private static double[] members(Ensemble ensemble, String name, boolean isLog, Node file) {
    String column =
        ensemble.columns.getOrDefault(name, ensemble.columns.get(name.toLowerCase(Locale.ROOT)));
    if (column == null) {
      throw file.invalid(
          "%s has no column %s. %s"
              .formatted(
                  Wording.printable(file.asText()),
                  quote(name),
                  Wording.choose(name, ensemble.table.columnNames())));
    }
    double[] values = ensemble.table.numbers(column);
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row]) || (isLog && values[row] <= 0)) {
        throw ensemble
            .table
            .column(column)
            .invalid(
                row,
                Double.isFinite(values[row])
                    ? "The value has no logarithm. Give one above zero, or leave out 'log'."
                    : "The member has no value. Fill the cell, or remove that row.");
      }
    }
    return values;
  }
}
