package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Where the modes lie in z. A mode of the whole posterior is one mode of each factor. */
public final class Peaks {
  /** Strays get a quarter of the chains at most, as their mass is unknown. */
  private static final int STARTS_PER_STRAY = 4;

  private Peaks() {}

  /** Returns z for a choice of one mode in each factor. */
  public static double[] position(Explorer explorer, List<Integer> choice) {
    double[] position = new double[explorer.best().position().length];
    for (int f = 0; f < choice.size(); f++) {
      double[] centre = explorer.catalogues().get(f).modes().get(choice.get(f)).shape().mean();
      explorer.factors().get(f).assign(position, centre);
    }
    return position;
  }

  /**
   * Returns starts for chains, the heaviest mode first. They visit each factor's modes, the minima
   * that no factor describes, and then the ends of the solves: what passes for one mode may be
   * several where the model's slope hides the barrier between them.
   *
   * @param leastShare lighter modes are left out
   */
  public static List<double[]> starts(Explorer explorer, double leastShare, int most) {
    List<List<Integer>> ranked =
        explorer.catalogues().stream().map(catalogue -> ranked(catalogue, leastShare)).toList();
    if (ranked.isEmpty() || ranked.stream().anyMatch(List::isEmpty)) {
      return List.of(explorer.best().position());
    }
    List<double[]> starts = new ArrayList<>();
    int modes = Math.min(most / 2, ranked.stream().mapToInt(List::size).max().orElseThrow());
    IntStream.range(0, modes)
        .mapToObj(i -> ranked.stream().map(each -> each.get(i % each.size())).toList())
        .forEach(choice -> starts.add(position(explorer, choice)));
    explorer.strays().stream()
        .limit(most / STARTS_PER_STRAY)
        .forEach(stray -> starts.add(stray.position()));
    explorer.arrivals().stream()
        .filter(end -> liesInOneOf(ranked, end, explorer))
        .limit(most - starts.size())
        .forEach(starts::add);
    return starts;
  }

  private static boolean liesInOneOf(
      List<List<Integer>> modes, double[] position, Explorer explorer) {
    return IntStream.range(0, modes.size())
        .allMatch(
            f ->
                modes
                    .get(f)
                    .contains(
                        explorer
                            .catalogues()
                            .get(f)
                            .nearestMode(explorer.factors().get(f).project(position))));
  }

  private static List<Integer> ranked(ModeCatalogue catalogue, double leastShare) {
    double heaviest =
        catalogue.modes().stream().mapToDouble(LaplaceApproximation::logMass).max().orElse(0);
    return catalogue.modes().stream()
        .filter(mode -> mode.logMass() > heaviest + Math.log(leastShare))
        .sorted(Comparator.comparingDouble(mode -> -mode.logMass()))
        .map(LaplaceApproximation::mode)
        .toList();
  }
}
