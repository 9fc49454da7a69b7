package org.rmlkit.internal.methods.mixture;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.ModeCatalogue;
import org.rmlkit.internal.search.Peaks;
import org.rmlkit.internal.statistics.Weights;

/** Lists the modes for the user, each with the weight of the draws that belong to it. */
final class ModeList {
  /** More than anyone reads, and all that matter of the paper's example. */
  private static final int MOST_MODES = 200;

  /** These give each mass to a few parts in a thousand. */
  private static final int MOST_DRAWS = 100_000;

  /** About a second. */
  private static final int MOST_COMPARISONS = 20_000_000;

  /** Below this, a mass is a few draws' chance. */
  private static final double SMALLEST_MASS = 1e-4;

  /** The masses need no random offset, and so no seed. */
  private static final double MIDDLE_OFFSET = 0.5;

  private ModeList() {}

  static List<Mode> of(Explorer explorer, Prior prior, List<Draw> draws, double[] weights) {
    List<ModeCatalogue> catalogues = explorer.catalogues();
    if (catalogues.isEmpty()
        || catalogues.stream().anyMatch(catalogue -> catalogue.modes().isEmpty())) {
      return List.of();
    }
    Map<List<Integer>, Double> masses = new LinkedHashMap<>();
    int approximations =
        catalogues.stream().mapToInt(catalogue -> catalogue.approximations().size()).sum();
    int[] counts =
        Weights.resample(
            weights, Math.min(MOST_DRAWS, MOST_COMPARISONS / approximations), MIDDLE_OFFSET);
    for (int i = 0; i < draws.size(); i++) {
      if (counts[i] == 0) {
        continue;
      }
      double[][] coordinates = draws.get(i).coordinates();
      List<Integer> choice =
          IntStream.range(0, coordinates.length)
              .mapToObj(f -> catalogues.get(f).nearestMode(coordinates[f]))
              .toList();
      masses.merge(choice, (double) counts[i], Double::sum);
    }
    double total = masses.values().stream().mapToDouble(mass -> mass).sum();
    return masses.entrySet().stream()
        .filter(entry -> entry.getValue() / total >= SMALLEST_MASS)
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
        .limit(MOST_MODES)
        .map(
            entry ->
                new Mode(
                    entry.getValue() / total,
                    prior.toPhysical(Peaks.position(explorer, entry.getKey()))))
        .toList();
  }
}
