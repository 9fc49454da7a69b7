package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Makes solves, and keeps what they show of the posterior. A solve ends on known ground. */
final class Landscape {
  /** More than the most chains that could start at them. */
  private static final int MOST_ARRIVALS = 100;

  /** Where a solve starts, which decides what its end says of the modes not yet found. */
  enum Start {
    /** Chosen without knowledge of the modes, so that its end counts as a hit. */
    BLIND,
    /** Chosen because a mode is suspected there. */
    AIMED
  }

  private final Target target;
  private final Probes probes;
  private final List<double[]> arrivals = new ArrayList<>();
  private final List<Point> strays = new ArrayList<>();
  private final List<Point> discoveries = new ArrayList<>();
  private final List<Point> thwarted = new ArrayList<>();
  private final List<Point> stepOrigins = new ArrayList<>();
  private final HeldSteps held;
  private final double[] steepest;
  private double[] slopesAtBest;
  private List<Point> founders = List.of();
  private List<Factor> factors = List.of();
  private List<ModeCatalogue> catalogues = List.of();
  private Point best;
  private double leastLackOfFit;
  private boolean flatAtBest;
  private int solves;
  private int stalledSolves;

  Landscape(Target target, Probes probes, Point working) {
    this.target = target;
    this.probes = probes;
    held = new HeldSteps(target);
    best = working;
    leastLackOfFit = working.lackOfFit();
    steepest = new double[target.dimension()];
    slopesAtBest = new double[target.dimension()];
  }

  /**
   * Solves from the starts, and begins the catalogues anew with factors that fit those solves.
   *
   * @param runsEach after so many runs a solve is cut short
   */
  void found(List<Point> starts, long runsEach) {
    List<Descent> descents =
        solveFrom(starts, (point, model) -> model.modelRuns() > runsEach, Function.identity());
    // No Jacobian shows which rows a discrete parameter moves, so nothing can be split off.
    factors =
        !held.isEmpty()
            ? List.of(Factor.whole(target.dimension(), target.residualCount()))
            : Factoring.of(
                descents.stream()
                    .flatMap(d -> d.path().stream())
                    .map(Linearization::jacobian)
                    .toList(),
                descents.stream()
                    .flatMap(d -> d.last().stream())
                    .map(Linearization::jacobian)
                    .toList(),
                target.residualCount(),
                target.dimension());
    double noise = target.derivatives().precision().noise();
    catalogues = factors.stream().map(f -> new ModeCatalogue(f.dimension(), noise)).toList();
    strays.clear();
    discoveries.clear();
    founders = descents.stream().map(Descent::end).toList();
    for (int i = 0; i < descents.size(); i++) {
      file(starts.get(i), descents.get(i).digest(factors, held, probes.size()), Start.BLIND);
    }
  }

  /** Solves from the starts, and returns the ends; only the first ones if the budget ran out. */
  List<Point> descend(List<Point> starts, Start kind) {
    List<Descent.Digest> digests =
        solveFrom(
            starts,
            (point, model) -> recognizes(point),
            descent -> descent.digest(factors, held, probes.size()));
    for (int i = 0; i < digests.size(); i++) {
      file(starts.get(i), digests.get(i), kind);
    }
    return digests.stream().map(Descent.Digest::end).toList();
  }

  private <T> List<T> solveFrom(
      List<Point> starts, BiPredicate<Point, ModelAccess> mayEnd, Function<Descent, T> reduce) {
    return target.each(
        Phase.EXPLORING,
        starts.size(),
        Descent.worstCaseRuns(target.derivatives()),
        (i, model) ->
            reduce.apply(
                Descent.from(
                    starts.get(i),
                    point -> mayEnd.test(point, model),
                    factors.size(),
                    held,
                    target,
                    model)));
  }

  private void file(Point start, Descent.Digest descent, Start kind) {
    solves++;
    stalledSolves += descent.stop() == Solution.Stop.STALLED ? 1 : 0;
    if (descent.stop() == Solution.Stop.FAILED || descent.stop() == Solution.Stop.BLOCKED) {
      thwarted.add(start);
    }
    noteFit(descent.end());
    for (int j = 0; j < steepest.length; j++) {
      steepest[j] = Math.max(steepest[j], descent.steepest()[j]);
    }
    List<List<LocalFit>> path = descent.path();
    if (descent.end().objective() <= best.objective() && !path.isEmpty()) {
      best = descent.end();
      slopesAtBest = descent.lastSlopes();
      flatAtBest = path.get(path.size() - 1).stream().anyMatch(LocalFit::isFlat);
    }
    if (descent.isStray()) {
      strays.add(descent.end());
      return;
    }
    boolean arrived =
        isRival(descent.end())
            || (descent.stop() == Solution.Stop.RECOGNIZED && fitsLikeADraw(descent.end()));
    if (arrived && arrivals.size() < MOST_ARRIVALS) {
      arrivals.add(descent.end().position());
    }
    int modesBefore = modeCount();
    for (int f = 0; f < factors.size(); f++) {
      int factor = f;
      catalogues
          .get(f)
          .add(
              path.stream().map(fits -> fits.get(factor)).toList(),
              factors.get(f).project(descent.end().position()),
              descent.objectives()[f],
              descent.stop(),
              kind == Start.BLIND);
    }
    if (modeCount() > modesBefore) {
      discoveries.add(descent.end());
      if (!held.isEmpty()) {
        stepOrigins.add(descent.end());
      }
    }
  }

  private int modeCount() {
    return catalogues.stream().mapToInt(catalogue -> catalogue.modes().size()).sum();
  }

  /** Tells whether a point lies on known ground. */
  boolean recognizes(Point point) {
    return !factors.isEmpty()
        && point.residual().length > 0
        && IntStream.range(0, factors.size())
            .allMatch(
                f ->
                    catalogues
                        .get(f)
                        .recognize(
                            factors.get(f).project(point.position()),
                            factors.get(f).objective(point))
                        .isPresent());
  }

  /** Tells whether a point is high enough, beside the best, for its mode to matter. */
  boolean isRival(Point point) {
    return point.objective() < best.objective() + StoppingRule.NEGLIGIBLE_DEPTH;
  }

  /** A linear model is recognised however far out, where a chain could start but never get in. */
  private boolean fitsLikeADraw(Point point) {
    int informed = Math.min(target.dimension(), target.residualCount());
    return point.misfit() < best.misfit() + StoppingRule.NEGLIGIBLE_DEPTH + informed;
  }

  void noteFit(Point point) {
    leastLackOfFit = Math.min(leastLackOfFit, point.lackOfFit());
  }

  List<Factor> factors() {
    return factors;
  }

  List<ModeCatalogue> catalogues() {
    return catalogues;
  }

  /** Returns the ends of the solves that the factors were chosen from. */
  List<Point> founders() {
    return founders;
  }

  /** Returns the minima, best first, that may hold mass and that the factors cannot describe. */
  List<Point> strays() {
    return strays.stream()
        .filter(this::isRival)
        .sorted(Comparator.comparingDouble(Point::objective))
        .toList();
  }

  /** Returns where the first solves that reached a mode's bulk ended. */
  List<double[]> arrivals() {
    return List.copyOf(arrivals);
  }

  /** Returns the live list of the ends of solves that found a new mode. */
  List<Point> discoveries() {
    return discoveries;
  }

  /** Returns another such list, for the {@link StepTrials}; it stays empty if no step is held. */
  List<Point> stepOrigins() {
    return stepOrigins;
  }

  HeldSteps heldSteps() {
    return held;
  }

  /** Returns the live list of the starts of solves that a run without a result put an end to. */
  List<Point> thwarted() {
    return thwarted;
  }

  /** Returns the greatest length that each column of a Jacobian has had. */
  double[] steepest() {
    return steepest;
  }

  /** Returns the length of each column of the Jacobian at the best point. */
  double[] slopesAtBest() {
    return slopesAtBest;
  }

  Point best() {
    return best;
  }

  double leastLackOfFit() {
    return leastLackOfFit;
  }

  boolean isPoorFit() {
    return target.likelihood().isPoorFit(leastLackOfFit);
  }

  /** Tells whether a plateau or local minima could hide a better fit. */
  boolean isTreacherous() {
    return flatAtBest || catalogues.stream().anyMatch(catalogue -> catalogue.modes().size() > 1);
  }

  int solves() {
    return solves;
  }

  double roughShare() {
    return stalledSolves / Math.max(1.0, solves);
  }
}
