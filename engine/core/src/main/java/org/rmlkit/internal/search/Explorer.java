package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.solve.QuasiNewtonSolver;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Looks for the posterior's modes until those that it has not seen should hardly matter. A solve
 * ends as soon as it enters known ground.
 */
public final class Explorer {
  private static final int FIRST_SOLVES = 4;
  private static final int SOLVES_TO_SUSPECT_MANY_MODES = 60;
  private static final int SOLVES_TO_JUDGE_COVERAGE = 150;

  /** A study of a smaller size probes the prior as closely as one of this size. */
  private static final int SMALLEST_PROBED_SCALE = 640;

  private static final int MOST_SITES = 5000;
  private static final int MOST_ARRIVALS = 100;
  private static final int STEPS_PER_SOLVE = 8;
  private static final int MOST_REFACTORINGS = 3;

  /** A minimum whose objective is this far above the best holds no mass to speak of. */
  private static final double NEGLIGIBLE_DEPTH = 12;

  private final Target target;
  private final Point working;
  private final Probes probes;
  private final List<double[]> arrivals = new ArrayList<>();
  private final List<Point> strays = new ArrayList<>();

  /** The ends of the solves that the factors were chosen from. */
  private List<Point> founders = List.of();

  private int refactoringsLeft = MOST_REFACTORINGS;
  private List<Factor> factors = List.of();
  private List<ModeCatalogue> catalogues = List.of();
  private Point best;
  private double bestMisfit;
  private boolean flatAtBest;
  private long calls;
  private int solves;
  private int stalledSolves;

  /**
   * Makes an explorer.
   *
   * @param working a point where the model is known to work
   */
  public Explorer(Target target, long seed, Point working) {
    this.target = target;
    this.working = working;
    probes = new Probes(target, seed);
    best = working;
    bestMisfit = working.misfit();
  }

  /** Returns the factors; none before the first round. */
  public List<Factor> factors() {
    return factors;
  }

  /** Returns the catalogue of each factor. */
  public List<ModeCatalogue> catalogues() {
    return catalogues;
  }

  /** Tells whether another round of exploring is due before more draws are made. */
  public boolean wantsMore(Goal goal) {
    if (factors.isEmpty()) {
      return true;
    }
    long limit =
        Math.min(goal.maxRuns() / 2, (200L + 40L * target.dimension()) * (goal.scale() + 100));
    int sites = catalogues.stream().mapToInt(catalogue -> catalogue.sites().size()).sum();
    boolean unfinished =
        probes.takenInOrder() < wantedStarts(goal)
            || wantsProbes(goal)
            || wantsOtherFactors()
            || (leavesModesUnseen(goal) && solvesSaveRuns(goal));
    return unfinished && calls + callsPerSolve() < limit && sites < MOST_SITES;
  }

  private boolean wantsOtherFactors() {
    return refactoringsLeft > 0 && !strays().isEmpty();
  }

  /** Tells whether the modes not yet found could disturb the answer. */
  public boolean leavesModesUnseen(Goal goal) {
    return unseenMass() > SearchFindings.tolerableUnseenMass(goal.scale());
  }

  /** Tells whether listing more modes costs less than meeting them by draws from the prior. */
  private boolean solvesSaveRuns(Goal goal) {
    List<Coverage> coverages = coverages();
    double now = 1;
    double later = 1;
    for (Coverage coverage : coverages) {
      now *= coverage.runsPerEffectiveDraw();
      later *= coverage.afterTwiceTheSolves().runsPerEffectiveDraw();
    }
    double draws = now * goal.scale();
    double missed = Coverage.missed(coverages, f -> draws * coverages.get(f).priorShare());
    return solves < SOLVES_TO_JUDGE_COVERAGE
        || missed > SearchFindings.tolerableUnseenMass(goal.scale()) / 2
        || !((now - later) * goal.scale() < calls / 2.0);
  }

  /** Returns the coverage of each factor. */
  public List<Coverage> coverages() {
    double measured = catalogues.size() == 1 ? probes.priorEfficiency() : 0;
    return catalogues.stream().map(catalogue -> catalogue.coverage(measured)).toList();
  }

  /** Returns the single runs spread over the prior. */
  public List<Point> probes() {
    return probes.points();
  }

  /** Makes one round. */
  public void advance(Goal goal) {
    long before = target.calls();
    if (wantsProbes(goal)) {
      probes.add(wantedProbes(goal) - probes.size());
    }
    if (factors.isEmpty()) {
      makeFirstSolves(goal);
    } else if (wantsOtherFactors()) {
      refactoringsLeft--;
      findFactors(
          Stream.concat(founders.stream(), strays().stream().limit(FIRST_SOLVES)).toList(),
          Long.MAX_VALUE);
    } else {
      int taken = probes.takenInOrder();
      long affordable = (long) ((goal.maxRuns() / 2 - calls) / callsPerSolve() / 2) + 1;
      int wanted = taken < wantedStarts(goal) ? wantedStarts(goal) - taken : Math.max(8, taken / 2);
      int count = (int) Math.min(affordable, wanted);
      List<Point> starts = new ArrayList<>(probes.takeInOrder(count));
      starts.addAll(
          probes.takePromising(
              (int) Math.min(affordable - 1, Math.max(4, count)), this::recognizes));
      descend(starts, true);
    }
    calls += target.calls() - before;
  }

  /** Solves from draws that the proposal made too seldom, to add what it lacks there. */
  public void investigate(List<Point> outliers) {
    descend(outliers, false);
  }

  /** Tells whether a point lies on known ground. */
  public boolean recognizes(Point point) {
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

  /** Tells whether the next round will probe the prior more closely. */
  public boolean wantsProbes(Goal goal) {
    return probes.size() < wantedProbes(goal);
  }

  private int wantedProbes(Goal goal) {
    int dimension = target.dimension();
    if (!Factoring.fitsOneBlock(dimension)) {
      return wantedStarts(goal);
    }
    // While nothing fits, a small region that does may still be out there.
    double share = isPoorFit() && !factors.isEmpty() ? 4 : dimension <= 6 ? 0.25 : 0.06;
    if (factors.size() == 1 && solves >= SOLVES_TO_SUSPECT_MANY_MODES && unseenMass() > 0.6) {
      // With so many modes the prior may sample them well, which only enough probes can show.
      return (int) Math.min(Math.min(16.0 * goal.scale(), 10_000), goal.maxRuns() / 4.0);
    }
    double count =
        Math.min(
            share * Math.min(8000, Math.max(SMALLEST_PROBED_SCALE, goal.scale())),
            goal.maxRuns() / 4.0);
    return (int) Math.max(8, count);
  }

  private int wantedStarts(Goal goal) {
    // With an adjoint a solve costs little beside the chains that follow it.
    boolean cheap = QuasiNewtonSolver.isCheaper(target.derivatives()) && goal.maxRuns() >= 10_000;
    int least = Math.min(48, (cheap ? 20 : 8) + goal.scale() / 100);
    return Math.max(least, Math.min(400, goal.scale() / (15 * (target.dimension() + 1))));
  }

  /** A small budget cuts these solves short, so that runs are left for draws. */
  private void makeFirstSolves(Goal goal) {
    long runs = goal.maxRuns() / 2 - probes.size();
    long runsPerStep = 1 + target.derivatives().worstRunsPerJacobian() / 2;
    int count = (int) Math.max(1, Math.min(FIRST_SOLVES, runs / (STEPS_PER_SOLVE * runsPerStep)));
    List<Point> starts =
        new ArrayList<>(
            probes.takePromising(count < FIRST_SOLVES ? count - 1 : count, point -> false));
    if (starts.size() < FIRST_SOLVES) {
      starts.add(working);
    }
    findFactors(starts, runs / starts.size() - runsPerStep);
  }

  /** Solves from the starts, and begins the catalogues anew with factors that fit those solves. */
  private void findFactors(List<Point> starts, long runsEach) {
    List<Descent> descents =
        solveFrom(starts, (point, model) -> model.modelRuns() > runsEach, Function.identity());
    factors =
        Factoring.of(
            descents.stream().flatMap(d -> d.path().stream()).map(Linearization::jacobian).toList(),
            descents.stream().flatMap(d -> d.last().stream()).map(Linearization::jacobian).toList(),
            target.residualCount(),
            target.dimension());
    catalogues = factors.stream().map(factor -> new ModeCatalogue(factor.dimension())).toList();
    strays.clear();
    founders = descents.stream().map(Descent::end).toList();
    descents.forEach(descent -> file(descent.digest(factors, probes.size()), true));
  }

  private void descend(List<Point> starts, boolean isSearch) {
    solveFrom(
            starts,
            (point, model) -> recognizes(point),
            descent -> descent.digest(factors, probes.size()))
        .forEach(digest -> file(digest, isSearch));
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
                    target,
                    model)));
  }

  private void file(Descent.Digest descent, boolean isSearch) {
    solves++;
    stalledSolves += descent.stop() == Solution.Stop.STALLED ? 1 : 0;
    bestMisfit = Math.min(bestMisfit, descent.end().misfit());
    List<List<LocalFit>> path = descent.path();
    if (descent.end().objective() <= best.objective() && !path.isEmpty()) {
      best = descent.end();
      flatAtBest = path.get(path.size() - 1).stream().anyMatch(LocalFit::isFlat);
    }
    if (descent.isStray()) {
      strays.add(descent.end());
      return;
    }
    boolean arrived =
        descent.stop() == Solution.Stop.RECOGNIZED
            || descent.end().objective() < best.objective() + NEGLIGIBLE_DEPTH;
    if (arrived && arrivals.size() < MOST_ARRIVALS) {
      arrivals.add(descent.end().position());
    }
    for (int f = 0; f < factors.size(); f++) {
      int factor = f;
      catalogues
          .get(f)
          .add(
              path.stream().map(fits -> fits.get(factor)).toList(),
              factors.get(f).project(descent.end().position()),
              descent.objectives()[f],
              descent.stop(),
              isSearch);
    }
  }

  /** Returns the minima, best first, that may hold mass and that the factors cannot describe. */
  public List<Point> strays() {
    return strays.stream()
        .filter(stray -> stray.objective() < best.objective() + NEGLIGIBLE_DEPTH)
        .sorted(Comparator.comparingDouble(Point::objective))
        .toList();
  }

  /** Returns where the first solves that reached a mode's bulk ended. */
  List<double[]> arrivals() {
    return List.copyOf(arrivals);
  }

  /** Keeps the factors as they are from now on, since draws refer to them. */
  public void freezeFactors() {
    refactoringsLeft = 0;
  }

  /** Notes the misfit of a draw. */
  public void noteMisfit(double misfit) {
    bestMisfit = Math.min(bestMisfit, misfit);
  }

  /** Tells whether nothing so far fits the data as well as the noise allows. */
  public boolean isPoorFit() {
    return SearchFindings.isPoorFit(bestMisfit, target.residualCount());
  }

  /** Returns the end of a solve with the highest posterior density. */
  public Point best() {
    return best;
  }

  public double unseenMass() {
    return 1 - catalogues.stream().mapToDouble(c -> 1 - c.unseenMass()).reduce(1, (a, b) -> a * b);
  }

  /** Estimates the number of equally likely modes of the factor that has the most. */
  public double effectiveModeCount() {
    return catalogues.stream().mapToDouble(ModeCatalogue::effectiveModeCount).max().orElse(0);
  }

  public int solves() {
    return solves;
  }

  /** Returns the mean cost of a solve, in model runs and calls for derivatives. */
  public double callsPerSolve() {
    return Math.max(1, (calls - probes.size()) / Math.max(1.0, solves));
  }

  public double roughShare() {
    return stalledSolves / Math.max(1.0, solves);
  }

  /** Returns what the verdict needs to know of the search. */
  public SearchFindings search(List<Mode> modes, double unseenMass) {
    return new SearchFindings(
        probes.priorStarts(),
        roughShare(),
        bestMisfit,
        flatAtBest || catalogues.stream().anyMatch(catalogue -> catalogue.modes().size() > 1),
        OptionalDouble.of(unseenMass),
        modes);
  }
}
