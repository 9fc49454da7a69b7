package org.rmlkit.internal.results.content;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The posterior probability of one value of a discrete entry.
 *
 * @param text the value as the user wrote it
 */
public record Chance(double value, String text, double probability) {
  /** Lists the values that some draw has, in rising order; none unless the entry is discrete. */
  public static List<Chance> of(Results results, int entry) {
    if (!(results.problem().priors().get(entry).kind() instanceof ValueKind.Discrete kind)) {
      return List.of();
    }
    SortedMap<Double, Integer> counts = new TreeMap<>();
    for (double value : results.column(entry)) {
      counts.merge(value, 1, Integer::sum);
    }
    double total = results.drawCount();
    return counts.entrySet().stream()
        .map(
            count ->
                new Chance(count.getKey(), kind.text(count.getKey()), count.getValue() / total))
        .toList();
  }

  /** Keeps so many of the likeliest, the likeliest first. */
  public static List<Chance> likeliest(List<Chance> all, int most) {
    return all.stream()
        .sorted(Comparator.comparingDouble(chance -> -chance.probability))
        .limit(most)
        .toList();
  }
}
