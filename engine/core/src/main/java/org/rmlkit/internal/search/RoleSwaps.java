package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;

/**
 * Guesses which parameters may swap roles, as the amplitudes and rates of two decays do. Guessing
 * costs no run. If the model gives the same fit after a swap, each mode has an image that is one
 * too, whether or not the priors are the same.
 */
public final class RoleSwaps {
  /** A name with a number in it, such as k2, peak_2_width or m[2]. */
  private static final Pattern NUMBERED = Pattern.compile("(.*?)(\\d{1,9})(\\D*)");

  /** With more entries, the guesses would cost more runs than a few solves. */
  private static final int MOST_ENTRIES = 60;

  private RoleSwaps() {}

  /** Pairs of entries of x that change places at once. */
  public record Swap(List<Integer> first, List<Integer> second) {
    /** Returns z with these entries' values swapped, unless the priors rule those values out. */
    public Optional<double[]> image(Prior prior, double[] position) {
      double[] values = prior.toPhysical(position);
      double[] swapped = values.clone();
      for (int i = 0; i < first.size(); i++) {
        swapped[first.get(i)] = values[second.get(i)];
        swapped[second.get(i)] = values[first.get(i)];
      }
      return prior.toGaussian(swapped);
    }

    /** Returns the image, if its prior density is high enough for it to rival the original. */
    public Optional<double[]> plausibleImage(Prior prior, double[] position) {
      double farthest = Vectors.squaredNorm(position) + 2 * StoppingRule.NEGLIGIBLE_DEPTH;
      return image(prior, position).filter(image -> Vectors.squaredNorm(image) < farthest);
    }
  }

  /** Returns the swaps that the names and the order of the parameters suggest. */
  public static List<Swap> guess(Prior prior) {
    List<Integer> free =
        IntStream.range(0, prior.entryCount())
            .filter(entry -> !prior.transforms().get(entry).isConstant())
            .boxed()
            .toList();
    if (free.size() > MOST_ENTRIES) {
      return List.of();
    }
    Set<Swap> swaps = new LinkedHashSet<>(byNumber(prior.entryNames(), free));
    swaps.addAll(byOrder(prior, free));
    return List.copyOf(swaps);
  }

  /** Swaps all that is numbered i with its namesake numbered next. */
  private static List<Swap> byNumber(List<String> names, List<Integer> free) {
    Map<Integer, Map<String, Integer>> groups = new LinkedHashMap<>();
    for (int entry : free) {
      Matcher name = NUMBERED.matcher(names.get(entry));
      if (name.matches()) {
        groups
            .computeIfAbsent(Integer.valueOf(name.group(2)), number -> new LinkedHashMap<>())
            .put(name.group(1) + "#" + name.group(3), entry);
      }
    }
    List<Map<String, Integer>> numbered = List.copyOf(groups.values());
    List<Swap> swaps = new ArrayList<>();
    for (int i = 1; i < numbered.size(); i++) {
      Map<String, Integer> earlier = numbered.get(i - 1);
      Map<String, Integer> later = numbered.get(i);
      List<String> shared = earlier.keySet().stream().filter(later::containsKey).toList();
      if (!shared.isEmpty()) {
        swaps.add(
            new Swap(
                shared.stream().map(earlier::get).toList(),
                shared.stream().map(later::get).toList()));
      }
    }
    return swaps;
  }

  /** Swaps a run of entries with the next, where both have the same priors in the same order. */
  private static List<Swap> byOrder(Prior prior, List<Integer> free) {
    List<List<Double>> marks =
        free.stream()
            .map(prior.transforms()::get)
            .map(each -> List.of(each.toPhysical(-1), each.toPhysical(0), each.toPhysical(1)))
            .toList();
    List<Swap> swaps = new ArrayList<>();
    for (int length = 1; 2 * length <= free.size(); length++) {
      for (int middle = length; middle + length <= free.size(); middle++) {
        List<List<Double>> run = marks.subList(middle - length, middle);
        boolean isNewPattern = length == 1 || Set.copyOf(run).size() > 1;
        if (isNewPattern && run.equals(marks.subList(middle, middle + length))) {
          swaps.add(
              new Swap(
                  free.subList(middle - length, middle), free.subList(middle, middle + length)));
        }
      }
    }
    return swaps;
  }
}
