package org.rmlkit.examples.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.rmlkit.Posterior;
import org.yaml.snakeyaml.Yaml;

/**
 * A problem's true posterior, from the file NAME.reference.json beside NAME.yaml.
 *
 * @param exchangeable parameters whose every order is a mode of the same mass
 */
record Reference(List<Quantile> quantiles, double logEvidence, List<String> exchangeable) {
  record Quantile(String parameter, double level, double value) {}

  static Reference beside(Path problem) {
    String name = problem.getFileName().toString().replaceFirst("\\.\\w+$", ".reference.json");
    Map<?, ?> root;
    try {
      root = new Yaml().load(Files.readString(problem.resolveSibling(name)));
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read the true posterior " + name + ".", e);
    }
    List<Quantile> quantiles = new ArrayList<>();
    section(root, "parameters")
        .forEach(
            (parameter, truth) ->
                section((Map<?, ?>) truth, "quantiles")
                    .forEach(
                        (level, value) ->
                            quantiles.add(
                                new Quantile(parameter.toString(), number(level), number(value)))));
    List<String> exchangeable =
        root.get("exchangeable") instanceof List<?> names
            ? names.stream().map(Object::toString).toList()
            : List.of();
    return new Reference(
        quantiles, number(Objects.requireNonNull(root.get("log_evidence"))), exchangeable);
  }

  /** Tells whether some order of the exchangeable parameters has no draw, which marginals hide. */
  boolean missesAnOrder(Posterior posterior) {
    List<double[]> columns = exchangeable.stream().map(posterior::draws).toList();
    long orders = LongStream.rangeClosed(1, columns.size()).reduce(1, (a, b) -> a * b);
    return !columns.isEmpty()
        && IntStream.range(0, columns.get(0).length)
                .mapToObj(
                    row ->
                        columns.stream()
                            .sorted(Comparator.comparingDouble(column -> column[row]))
                            .toList())
                .distinct()
                .count()
            < orders;
  }

  /** Returns the draws' CDF minus the true one, at each quantile. */
  double[] cdfGaps(Posterior posterior) {
    return quantiles.stream()
        .mapToDouble(
            quantile -> {
              double[] draws = posterior.draws(quantile.parameter);
              double below = (double) Arrays.stream(draws).filter(x -> x <= quantile.value).count();
              return below / Math.max(1, draws.length) - quantile.level;
            })
        .toArray();
  }

  /** Returns the mean squared gap that a single independent draw would have. */
  double varianceOfOneDraw() {
    return quantiles.stream().mapToDouble(q -> q.level * (1 - q.level)).average().orElseThrow();
  }

  private static Map<?, ?> section(Map<?, ?> parent, String key) {
    return (Map<?, ?>) Objects.requireNonNull(parent.get(key), key);
  }

  private static double number(Object node) {
    return Double.parseDouble(node.toString());
  }
}
