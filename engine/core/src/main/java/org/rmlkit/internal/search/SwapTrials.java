package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.RoleSwaps.Swap;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Tries the swaps of roles on each new mode that matters, at one run each. */
final class SwapTrials {
  /** A swap that changes the misfit by less leaves the model as it is, but for its noise. */
  private static final double SAME_MISFIT = 0.1;

  /** The way from x back to z is exact only to about this distance. */
  private static final double ROUNDING = 1e-6;

  private record Trial(Point origin, Swap swap, double[] image, int factor) {}

  private final Target target;
  private final Landscape landscape;
  private final List<Swap> swaps;
  private final Set<Swap> confirmed = new HashSet<>();

  SwapTrials(Target target, Landscape landscape) {
    this.target = target;
    this.landscape = landscape;
    swaps = new ArrayList<>(RoleSwaps.guess(target.prior()));
  }

  /** Tells whether a mode has a swap that has not been tried. */
  boolean areDue() {
    return !swaps.isEmpty() && landscape.discoveries().stream().anyMatch(landscape::isRival);
  }

  /** Tells whether a swap that is known to work has yet to be tried on some mode. */
  boolean promiseModes() {
    return !confirmed.isEmpty() && areDue();
  }

  /** Makes the trials that are due; the modes that they find are due in turn. */
  void advance() {
    List<Point> origins =
        landscape.discoveries().stream()
            .filter(landscape::isRival)
            .sorted(Comparator.comparingDouble(Point::objective))
            .toList();
    landscape.discoveries().clear();
    // The best mode goes first, to weed out the wrong guesses for the others.
    tryOn(origins.subList(0, 1));
    tryOn(origins.subList(1, origins.size()));
  }

  private void tryOn(List<Point> origins) {
    List<Trial> trials = origins.stream().flatMap(origin -> trialsOn(origin).stream()).toList();
    List<Point> images =
        target.each(
            Phase.EXPLORING,
            trials.size(),
            1,
            (i, model) -> model.evaluate(trials.get(i).image).asOneOf(trials.size()));
    List<Trial> passed = new ArrayList<>();
    List<Point> starts = new ArrayList<>();
    for (int i = 0; i < images.size(); i++) {
      Trial trial = trials.get(i);
      if (images.get(i).misfit() < trial.origin.misfit() + StoppingRule.NEGLIGIBLE_DEPTH) {
        passed.add(trial);
        starts.add(images.get(i));
      } else if (!confirmed.contains(trial.swap)) {
        swaps.remove(trial.swap);
      }
    }
    List<Point> ends = landscape.descend(starts, Landscape.Start.AIMED);
    double tolerance = SAME_MISFIT + target.derivatives().precision().noise();
    for (int i = 0; i < ends.size(); i++) {
      Trial trial = passed.get(i);
      if (Math.abs(starts.get(i).misfit() - trial.origin.misfit()) < tolerance) {
        confirmed.add(trial.swap);
        Factor factor = landscape.factors().get(trial.factor);
        landscape
            .catalogues()
            .get(trial.factor)
            .link(factor.project(trial.origin.position()), factor.project(ends.get(i).position()));
      }
    }
  }

  /** Factors are searched apart, so a swap between two of them would find nothing new. */
  private List<Trial> trialsOn(Point origin) {
    List<Trial> trials = new ArrayList<>();
    for (Swap swap : swaps) {
      swap.plausibleImage(target.prior(), origin.position())
          .ifPresent(
              image -> {
                int[] moved = factorsMoved(Vectors.minus(image, origin.position()));
                if (moved.length == 1) {
                  trials.add(new Trial(origin, swap, image, moved[0]));
                }
              });
    }
    return trials;
  }

  private int[] factorsMoved(double[] step) {

    List<Factor> factors = landscape.factors();
    return IntStream.range(0, factors.size())
        .filter(f -> Vectors.norm(factors.get(f).project(step)) > ROUNDING)
        .toArray();
  }
}
