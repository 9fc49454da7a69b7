package org.rmlkit.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.Landscape.Start;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Looks for the posterior's modes, round by round, until the {@link StoppingRule} is met. */
public final class Explorer {
  /** Enough Jacobians, from different places, to see which parameters share no observation. */
  private static final int FIRST_SOLVES = 4;

  /** With fewer solves, the forecast of what more of them would save is noise. */
  private static final int SOLVES_TO_JUDGE_COVERAGE = 150;

  /** Each proposal density sums over the approximations, so more would take too long. */
  private static final int MOST_APPROXIMATIONS = 5000;

  /** A first solve is worth starting only if the budget covers about a whole one. */
  private static final int STEPS_PER_SOLVE = 8;

  /** If the third choice of factors still leaves a minimum out, so will the next. */
  private static final int MOST_REFACTORINGS = 3;

  /** A round fills a small cluster, and grows by half, so that it overshoots little. */
  private static final int SMALLEST_ROUND = 8;

  /** Of the runs that others hand over, the best few that lie apart lead to all that they saw. */
  private static final int MOST_ADOPTED = 8;

  /** Enough of an earlier study's runs to reach beyond its heaviest mode. */
  private static final int EARLIER_RUNS_SEEN = 1000;

  /** Points half a prior sd apart may well lie in different basins. */
  private static final double SQUARED_DISTANCE_APART = 0.25;

  /** With this share of the starts that were due, the missable basin is twice what it should be. */
  private static final double LEAST_SHARE_OF_STARTS = 0.5;

  private final Target target;
  private final Point working;
  private final Probes probes;
  private final Landscape landscape;
  private final SwapTrials swaps;
  private final StepTrials steps;
  private final SwitchTrials switches;
  private final ObstacleTests obstacles;
  private final List<Point> adopted = new ArrayList<>();
  private int refactoringsLeft = MOST_REFACTORINGS;
  private long calls;
  private Optional<Goal> lastGoal = Optional.empty();

  /**
   * Makes an explorer.
   *
   * @param working a point where the model is known to work
   */
  public Explorer(Target target, long seed, Point working) {
    this.target = target;
    this.working = working;
    probes = new Probes(target, seed);
    landscape = new Landscape(target, probes, working);
    swaps = new SwapTrials(target, landscape);
    steps = new StepTrials(target, landscape);
    switches = new SwitchTrials(target, seed, landscape);
    obstacles = new ObstacleTests(target, seed, landscape, probes);
    adopt(target.earlierRuns().best(EARLIER_RUNS_SEEN));
  }

  /** Tells whether another round of exploring is due before more draws are made. */
  public boolean wantsMore(Goal goal) {
    return factors().isEmpty() || (isUnfinished(goal) && !isSpent(goal));
  }

  private boolean isUnfinished(Goal goal) {
    if (obstacle().isPresent()) {
      return false;
    }
    return !adopted.isEmpty()
        || swaps.areDue()
        || steps.areDue()
        || switches.areDue()
        || obstacles.areDue()
        || lacksStarts(goal)
        || wantsProbes(goal)
        || wantsOtherFactors()
        || (leavesModesUnseen(goal) && solvesSaveRuns(goal));
  }

  private boolean isSpent(Goal goal) {
    return calls + callsPerSolve() >= effort(goal).mostCalls()
        || catalogues().stream().mapToInt(each -> each.approximations().size()).sum()
            >= MOST_APPROXIMATIONS;
  }

  private boolean lacksStarts(Goal goal) {
    return probes.priorStarts() < effort(goal).starts();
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
    return solves() < SOLVES_TO_JUDGE_COVERAGE
        || missed > SearchFindings.tolerableUnseenMass(goal.scale()) / 2
        || !((now - later) * goal.scale() < calls / 2.0);
  }

  /** Tells whether the next round will probe the prior more closely. */
  public boolean wantsProbes(Goal goal) {
    return probes.size() < effort(goal).probes(unseenMass());
  }

  private SearchEffort effort(Goal goal) {
    return new SearchEffort(target, landscape, goal);
  }

  /** Makes one round. */
  public void advance(Goal goal) {
    long before = target.calls();
    lastGoal = Optional.of(goal);
    if (wantsProbes(goal)) {
      probes.add(effort(goal).probes(unseenMass()) - probes.size());
    }
    if (factors().isEmpty()) {
      makeFirstSolves(goal);
    } else if (wantsOtherFactors()) {
      refactoringsLeft--;
      landscape.found(
          Stream.concat(landscape.founders().stream(), strays().stream().limit(FIRST_SOLVES))
              .toList(),
          Long.MAX_VALUE);
    } else if (!adopted.isEmpty()) {
      investigate(bestApart(adopted));
      adopted.clear();
    } else if (swaps.areDue()) {
      swaps.advance();
    } else if (steps.areDue()) {
      steps.advance();
    } else if (switches.areDue()) {
      switches.advance();
    } else if (obstacles.areDue()) {
      obstacles.advance();
    } else {
      makeRandomStarts(goal);
    }
    calls += target.calls() - before;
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
    target
        .prior()
        .start()
        .ifPresent(
            start ->
                starts.addAll(
                    target.each(Phase.EXPLORING, 1, 1, (i, model) -> model.evaluate(start))));
    landscape.found(starts, runs / starts.size() - runsPerStep);
  }

  private void makeRandomStarts(Goal goal) {
    int taken = probes.takenInOrder();
    long affordable = (long) ((effort(goal).mostCalls() - calls) / callsPerSolve() / 2) + 1;
    // What the starts find may lessen the need for them, so a round at most doubles their number.
    int wanted =
        lacksStarts(goal)
            ? Math.min(
                probes.neededFor(effort(goal).starts()) - taken,
                Math.max(taken, StoppingRule.startsIfPlain() / 2))
            : Math.max(SMALLEST_ROUND, taken / 2);
    int count = (int) Math.max(1, Math.min(affordable, wanted));
    List<Point> starts = new ArrayList<>(probes.takeInOrder(count));
    starts.addAll(
        probes.takePromising(
            (int) Math.min(affordable - 1, Math.max(FIRST_SOLVES, count)), this::recognizes));
    landscape.descend(starts, Start.BLIND);
  }

  /**
   * Takes runs that were made elsewhere. A later round solves from the best of them; that finds
   * modes, but proves nothing of those that remain unseen.
   */
  public void adopt(List<Point> points) {
    points.stream().filter(Point::isUsable).forEach(adopted::add);
  }

  private List<Point> bestApart(List<Point> points) {
    List<Point> picked = new ArrayList<>();
    points.stream()
        .sorted(Comparator.comparingDouble(Point::objective))
        .filter(point -> !recognizes(point))
        .filter(point -> picked.stream().allMatch(other -> lieApart(point, other)))
        .limit(MOST_ADOPTED)
        .forEachOrdered(picked::add);
    return picked;
  }

  private static boolean lieApart(Point first, Point second) {
    return Vectors.squaredDistance(first.position(), second.position()) > SQUARED_DISTANCE_APART;
  }

  /** Takes runs that were incomplete and now have values, and repeats the solves they thwarted. */
  public void recover(List<Point> points) {
    probes.replace(points);
    adopt(points);
    List<Point> again = new ArrayList<>();
    for (Point start : landscape.thwarted()) {
      points.stream()
          .filter(point -> Arrays.equals(point.position(), start.position()))
          .findFirst()
          .or(() -> Optional.of(start).filter(Point::isUsable))
          .ifPresent(again::add);
    }
    landscape.thwarted().clear();
    landscape.descend(again, Start.BLIND);
  }

  /** Solves from draws that the proposal made too seldom, to add what it lacks there. */
  public void investigate(List<Point> outliers) {
    landscape.descend(outliers, Start.AIMED);
  }

  /** Tells whether a point lies on known ground. */
  public boolean recognizes(Point point) {
    return landscape.recognizes(point);
  }

  /** Keeps the factors as they are from now on, since draws refer to them. */
  public void freezeFactors() {
    refactoringsLeft = 0;
  }

  /** Notes how well a draw fits. */
  public void noteFit(Point point) {
    landscape.noteFit(point);
  }

  /** Returns the factors; none before the first round. */
  public List<Factor> factors() {
    return landscape.factors();
  }

  /** Returns the catalogue of each factor. */
  public List<ModeCatalogue> catalogues() {
    return landscape.catalogues();
  }

  /** Returns the coverage of each factor. */
  public List<Coverage> coverages() {
    double measured = catalogues().size() == 1 ? probes.priorEfficiency() : 0;
    return catalogues().stream().map(catalogue -> catalogue.coverage(measured)).toList();
  }

  /** Returns a density that visits the modes found. */
  public ModeDensity modeDensity() {
    return new ModeDensity(target.dimension(), factors(), catalogues());
  }

  /** Returns the single runs spread over the prior. */
  public List<Point> probes() {
    return probes.points();
  }

  /** Returns the minima, best first, that may hold mass and that the factors cannot describe. */
  public List<Point> strays() {
    return landscape.strays();
  }

  List<double[]> arrivals() {
    return landscape.arrivals();
  }

  /** Returns what has put an end to the search, if anything. */
  public Optional<Obstacle> obstacle() {
    return obstacles.found();
  }

  /** Tells whether nothing so far fits the data as well as the noise allows. */
  public boolean isPoorFit() {
    return landscape.isPoorFit();
  }

  /** Tells whether a plateau or local minima could hide a better fit. */
  public boolean isTreacherous() {
    return landscape.isTreacherous();
  }

  /** Tells whether several modes hold mass, other than the images of one under swaps of roles. */
  public boolean isMassShared() {
    return catalogues().stream().anyMatch(catalogue -> catalogue.stoppingRule().isMassShared());
  }

  /** Returns the end of a solve with the highest posterior density. */
  public Point best() {
    return landscape.best();
  }

  /** Returns an upper limit on the share of the posterior in modes not yet found. */
  public double unseenMass() {
    double seen =
        catalogues().stream()
            .mapToDouble(catalogue -> 1 - catalogue.stoppingRule().unseenMass())
            .reduce(1, (a, b) -> a * b);
    return 1 - (swaps.promiseModes() || steps.areDue() ? seen / 2 : seen);
  }

  /** Estimates the number of equally likely modes of the factor that has the most. */
  public double effectiveModeCount() {
    return catalogues().stream().mapToDouble(ModeCatalogue::effectiveModeCount).max().orElse(0);
  }

  public int solves() {
    return landscape.solves();
  }

  /** Returns the mean cost of a solve, in model runs and calls for derivatives. */
  public double callsPerSolve() {
    return Math.max(1, (calls - probes.size()) / Math.max(1.0, solves()));
  }

  public double roughShare() {
    return landscape.roughShare();
  }

  /** Returns why the search cannot be relied on, with what may help, if that is so. */
  public Optional<String> doubt() {
    if (obstacle().isPresent()) {
      return obstacle().map(found -> found.cause() + ". " + found.remedy());
    }
    double starts = probes.priorStarts();
    return lastGoal
        .filter(goal -> starts < LEAST_SHARE_OF_STARTS * effort(goal).startsForTrouble())
        .map(
            goal ->
                String.format(
                    Locale.ROOT,
                    "The search for modes was cut short: it could have missed one that %.1f%% of the prior leads to. Allow more model runs, or narrow the priors.",
                    100 * StoppingRule.missableBasin(starts)));
  }

  /** Returns what the verdict needs to know of the search. */
  public SearchFindings search(List<Mode> modes, double unseenMass) {
    return new SearchFindings(
        probes.priorStarts(),
        roughShare(),
        landscape.isTreacherous(),
        obstacle().isPresent() || Double.isNaN(unseenMass)
            ? OptionalDouble.empty()
            : OptionalDouble.of(unseenMass),
        modes);
  }
}
