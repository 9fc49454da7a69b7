package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.methods.emulated.CheapSolve.Start;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.search.RoleSwaps;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Point;

/** The places that there is a reason to solve from, beside the random starts. */
final class Leads {
  /** The first solves start from the best runs; so few share what they learn and waste little. */
  private static final int FIRST_SOLVES = 2;

  /** Of many earlier runs, so many that beat their neighbours are solved from, however poor. */
  private static final int MOST_EARLIER_PEAKS = 8;

  /** A run that lies this far below the lowest minimum shows that a solve stopped short. */
  private static final double CLEARLY_LOWER = 2;

  /** More values than this are those of a long range, which an emulator can interpolate. */
  private static final int MOST_JUMPS = 40;

  /** A value of a discrete entry that has been tried in a basin. */
  private record Tried(int basin, int entry, double value) {}

  private final Prior prior;
  private final List<RoleSwaps.Swap> swaps;
  private final PaidRuns paid;
  private final Minima minima;
  private final Set<Point> followed = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Minima.Minimum> jumpedFrom = new HashSet<>();
  private final Set<Integer> mirrored = new HashSet<>();
  private final Set<Tried> tried = new HashSet<>();
  private List<Point> earlierPeaks = List.of();

  Leads(PaidRuns paid, Minima minima) {
    this.paid = paid;
    this.minima = minima;
    prior = paid.target().prior();
    swaps = RoleSwaps.guess(prior);
  }

  /** Returns where the first solves start: at the best runs, and where the user says. */
  List<Start> first() {
    earlierPeaks = paid.peaks(MOST_EARLIER_PEAKS);
    List<Start> starts = new ArrayList<>(follow(paid.best().stream().limit(FIRST_SOLVES).toList()));
    prior.start().map(Start::lead).ifPresent(starts::add);
    return starts;
  }

  /** Returns the leads that have come up since the last call. */
  List<Start> next() {
    List<Start> starts = new ArrayList<>(follow(earlierPeaks));
    double lowest =
        minima.basins().stream()
            .mapToDouble(basin -> basin.lowest().run().objective())
            .min()
            .orElse(Double.NEGATIVE_INFINITY);
    if (paid.bestObjective() < lowest - CLEARLY_LOWER) {
      starts.addAll(follow(paid.best().subList(0, 1)));
    }
    for (Minima.Basin mode : minima.modes()) {
      if (mirrored.add(mode.id())) {
        starts.addAll(images(mode.lowest().run()));
      }
      for (Minima.Minimum minimum : mode.minima()) {
        if (minima.height(minimum.run().objective()) < StoppingRule.NEGLIGIBLE_DEPTH
            && jumpedFrom.add(minimum)) {
          starts.addAll(jumps(mode, minimum));
        }
      }
    }
    return starts;
  }

  private List<Start> follow(List<Point> runs) {
    return runs.stream().filter(followed::add).map(run -> Start.lead(run.position())).toList();
  }

  /** Returns a mode's images under swaps of roles, and across the seams of periodic entries. */
  private List<Start> images(Point peak) {
    List<double[]> images = new ArrayList<>();
    swaps.forEach(swap -> swap.plausibleImage(prior, peak.position()).ifPresent(images::add));
    prior.neighbours(peak.position()).stream()
        .filter(other -> minima.steps().agree(peak.parameters(), prior.toPhysical(other)))
        .forEach(images::add);
    return images.stream().map(Start::lead).toList();
  }

  /** Returns a start for each value of a discrete entry that a mode has not been tried with. */
  private List<Start> jumps(Minima.Basin mode, Minima.Minimum minimum) {
    noteTried(mode, minimum.run().parameters());
    return minima.steps().jumpsFrom(minimum.run().position()).stream()
        .filter(jump -> tried.size() < MOST_JUMPS && noteTried(mode, prior.toPhysical(jump)))
        .map(jump -> new Start(jump, false, minimum))
        .toList();
  }

  /** Notes the discrete values of x, and tells whether any is new. */
  private boolean noteTried(Minima.Basin mode, double[] parameters) {
    return tried.addAll(
        Arrays.stream(minima.steps().entries())
            .mapToObj(entry -> new Tried(mode.id(), entry, parameters[entry]))
            .toList());
  }
}
