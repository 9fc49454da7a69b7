package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Single runs spread evenly over the prior, every other one over a wider range. A probe costs a
 * fraction of a solve, and one that beats all its neighbours betrays a basin.
 */
final class Probes {
  /** Simulators tend to hang or crash beyond here. */
  private static final double FARTHEST = 4.2;

  /** With fewer, the prior's measured efficiency is that of one or two lucky probes. */
  private static final int FEWEST_EFFECTIVE_PROBES = 6;

  /** Each comparison passes over all probes, and those further down the ranks are poor starts. */
  private static final int MOST_COMPARED = 3000;

  /** Puts the wide probes about two sds further from the centre, whatever the dimension. */
  private static final double WIDENING = 1.5;

  /**
   * A probe's neighbours are at most this share of all, or a few probes would have just one best.
   */
  private static final double NEIGHBOURS_SHARE = 1 / 16.0;

  private final Target target;
  private final List<ScrambledSobol> sequences;
  private final double width;
  private final List<Point> points = new ArrayList<>();
  private final Set<Integer> started = new HashSet<>();
  private int takenInOrder;

  Probes(Target target, long seed) {
    this.target = target;
    sequences =
        List.of(
            new ScrambledSobol(RandomStream.derive(seed, "prior probes".hashCode())),
            new ScrambledSobol(RandomStream.derive(seed, "wide probes".hashCode())));
    // Among many coordinates, widening them all hardly reaches further in any.
    width =
        Factoring.fitsOneBlock(target.dimension())
            ? 1 + WIDENING / Math.sqrt(target.dimension())
            : 1;
  }

  int size() {
    return points.size();
  }

  List<Point> points() {
    return List.copyOf(points);
  }

  void add(int count) {
    int first = size();
    points.addAll(
        target.each(
            Phase.EXPLORING,
            count,
            1,
            (i, model) -> {
              Point point = model.evaluate(position(first + i));
              // The odd ones come from a wider distribution than the prior.
              if ((first + i) % 2 == 0) {
                target.priorRuns().add(point);
              }
              return point.asOneOf(first + count);
            }));
  }

  private double[] position(int index) {
    double scale = index % 2 == 0 ? 1 : width;
    double cut = Erfc.value(FARTHEST / scale / Math.sqrt(2)) / 2;
    return Arrays.stream(sequences.get(index % 2).uniforms(index / 2, target.dimension()))
        .map(uniform -> scale * ScrambledSobol.toNormal(cut + (1 - 2 * cut) * uniform))
        .toArray();
  }

  /** Returns the next probes in order, as random starts; those started from before are left out. */
  List<Point> takeInOrder(int count) {
    if (size() < takenInOrder + count) {
      add(takenInOrder + count - size());
    }
    int from = takenInOrder;
    takenInOrder = Math.min(size(), from + count);
    return IntStream.range(from, takenInOrder).filter(started::add).mapToObj(points::get).toList();
  }

  int takenInOrder() {
    return takenInOrder;
  }

  /** Returns how many draws from the prior those starts are worth at least. */
  double priorStarts() {
    return takenInOrder * worthOfOne();
  }

  /** Returns how many starts are worth so many draws from the prior. */
  int neededFor(int priorStarts) {
    return (int) Math.ceil(priorStarts / worthOfOne());
  }

  private double worthOfOne() {
    return (1 + Math.pow(width, -target.dimension())) / 2;
  }

  /** Puts runs that have come back in the places of the probes that lacked them. */
  void replace(List<Point> recovered) {
    for (Point point : recovered) {
      points.replaceAll(
          old -> old.hasFailed() && Arrays.equals(old.position(), point.position()) ? point : old);
    }
  }

  /** Returns the effective draws that one from the prior is worth; 0 if the probes cannot tell. */
  double priorEfficiency() {
    double[] logLikelihoods =
        IntStream.range(0, size())
            .filter(i -> i % 2 == 0)
            .mapToDouble(i -> -points.get(i).misfit())
            .toArray();
    double ess = Weights.ess(Vectors.normalizedWeights(logLikelihoods));
    return ess < FEWEST_EFFECTIVE_PROBES ? 0 : ess / logLikelihoods.length;
  }

  /** Returns the best probes that beat all their neighbours and are neither known nor used yet. */
  List<Point> takePromising(int most, Predicate<Point> known) {
    List<Integer> ranked =
        IntStream.range(0, size())
            .filter(i -> points.get(i).isUsable())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> points.get(i).objective()))
            .toList();
    List<Point> promising = new ArrayList<>();
    for (int rank = 0;
        rank < Math.min(ranked.size(), MOST_COMPARED) && promising.size() < most;
        rank++) {
      Point point = points.get(ranked.get(rank));
      if (beatsNeighbours(point, ranked.subList(0, rank))
          && !known.test(point)
          && started.add(ranked.get(rank))) {
        promising.add(point);
      }
    }
    return promising;
  }

  private boolean beatsNeighbours(Point point, List<Integer> better) {
    double nearestBetter = Double.POSITIVE_INFINITY;
    for (int index : better) {
      nearestBetter =
          Math.min(
              nearestBetter,
              Vectors.squaredDistance(point.position(), points.get(index).position()));
    }
    int needed =
        Math.min(2 * target.dimension() + 1, Math.max(2, (int) (NEIGHBOURS_SHARE * size())));
    int nearer = 0;
    for (int i = 0; i < size() && nearer <= needed; i++) {
      nearer +=
          Vectors.squaredDistance(point.position(), points.get(i).position()) < nearestBetter
              ? 1
              : 0;
    }
    return nearer > needed || better.isEmpty();
  }
}
