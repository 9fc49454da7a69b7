package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.emulation.PaidRuns;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Looks for modes with cheap solves from random starts. The more minima turn up, poor ones too, the
 * longer it looks, and it gives up where they are too many or the solves stall.
 */
final class CheapSearch {
  /** The share of the prior that may be expected to lie in basins not yet met, of any height. */
  private static final double UNSEEN_SHARE = 0.005;

  /** The stopping rule counts on close probes below this dimension, which this search lacks. */
  private static final int UNPROBED_DIMENSION = 4;

  /** While nothing fits, a basin of 3% of the prior must not be missed. */
  private static final int ARRIVALS_IF_POOR_FIT = 99;

  /** With more basins, listing them cheaply costs as much as the exact methods' search. */
  private static final int MOST_BASINS = 10;

  /** A search that needs more starts than this is no longer cheap. */
  private static final int MOST_STARTS = 200;

  /** With more stalled solves than this, a smooth stand-in does not describe the model. */
  private static final int MOST_STALLS = 4;

  /** The runs that one solve has asked for. */
  private record Request(CheapSolve solve, int count) {}

  private final Target target;
  private final PaidRuns paid;
  private final Minima minima;
  private final RandomStarts randomStarts;
  private final Leads leads;
  private final List<CheapSolve> solves = new ArrayList<>();
  private final List<Request> requests = new ArrayList<>();
  private final Set<Point> reported = new HashSet<>();
  private int starts;

  CheapSearch(Target target, PaidRuns paid, RandomStarts randomStarts) {
    this.target = target;
    this.paid = paid;
    this.randomStarts = randomStarts;
    minima = new Minima(paid, Steps.of(target.prior()));
    leads = new Leads(paid, minima);
  }

  Minima minima() {
    return minima;
  }

  /** Adds a solve, which starts in the next round that has room for it. */
  void investigate(CheapSolve.Start start) {
    solves.add(new CheapSolve(paid, minima, start));
  }

  /**
   * Lets the solves go on for free, and returns where they need runs.
   *
   * @param wanted about how many runs the round may have
   */
  List<double[]> plan(Goal goal, int wanted) {
    if (solves.isEmpty()) {
      leads.first().forEach(this::investigate);
    }
    solves.replaceAll(solve -> solve.mayBeginAnew() ? solve.begunAnew() : solve);
    requests.clear();
    List<double[]> positions = new ArrayList<>();
    int lastStart = starts + MOST_STARTS;
    for (int i = 0; positions.size() < wanted; i++) {
      if (i == solves.size()) {
        // Later solves are far cheaper once the first ones have shown the way.
        if (minima.basins().isEmpty() && !positions.isEmpty()) {
          break;
        }
        leads.next().forEach(this::investigate);
      }
      if (i == solves.size()) {
        if (starts == lastStart || !lacksSolves(goal)) {
          break;
        }
        investigate(new CheapSolve.Start(randomStarts.at(starts++), true, null));
      }
      List<double[]> own = solves.get(i).proceed();
      if (!own.isEmpty()) {
        requests.add(new Request(solves.get(i), own.size()));
        positions.addAll(own);
      }
    }
    return positions;
  }

  /** Takes the runs of the last plan, or as many as the budget allowed. */
  void receive(List<Point> runs) {
    int next = 0;
    for (Request request : requests) {
      if (next + request.count <= runs.size()) {
        request.solve.receive(runs.subList(next, next + request.count));
      }
      next += request.count;
    }
    requests.clear();
    if (!minima.basins().isEmpty()) {
      leads.next().forEach(this::investigate);
    }
  }

  /** Returns the solves from random starts that reached a minimum. */
  int arrivals() {
    return minima.basins().stream().mapToInt(Minima.Basin::arrivals).sum();
  }

  private int running() {
    return (int) solves.stream().filter(solve -> solve.isRandom() && !solve.hasEnded()).count();
  }

  /**
   * Returns the solves from random starts that wait for incomplete runs. None takes their place.
   */
  private int waiting() {
    return (int) solves.stream().filter(solve -> solve.isRandom() && solve.isHeldUp()).count();
  }

  private boolean lacksSolves(Goal goal) {
    return arrivals() + running() + waiting() < neededArrivals(goal);
  }

  private int stalls() {
    return (int) solves.stream().filter(CheapSolve::hasStalled).count();
  }

  private StoppingRule rule() {
    return new StoppingRule(
        minima.basins().stream()
            .map(
                basin ->
                    new StoppingRule.Basin(
                        basin.logMass(), basin.lowest().run().objective(), basin.arrivals()))
            .toList());
  }

  /**
   * Returns how many arrivals it takes to stop: those of the common rule, and more where poor
   * minima show a rough model. After N solves have met w basins, those not met are expected to
   * cover w(w + 1)/(N(N − 1)) of the prior (Boender and Rinnooy Kan). A stalled solve counts as a
   * basin.
   */
  int neededArrivals(Goal goal) {
    StoppingRule rule = rule();
    int kinds = minima.basins().size() + stalls();
    int needed = (int) Math.ceil(Math.sqrt(kinds * (kinds + 1) / UNSEEN_SHARE));
    needed =
        Math.max(
            needed,
            rule.wantedStarts(
                Math.max(UNPROBED_DIMENSION, target.dimension()), paid.bestLackOfFit()));
    if (!minima.basins().isEmpty() && isPoorFit()) {
      needed = Math.max(needed, ARRIVALS_IF_POOR_FIT);
    }
    boolean unseen = rule.unseenMass() > SearchFindings.tolerableUnseenMass(goal.ess());
    return unseen ? Math.max(needed, arrivals() + 1 + arrivals() / 10) : needed;
  }

  private boolean isPoorFit() {
    return target.likelihood().isPoorFit(paid.bestLackOfFit());
  }

  private boolean isFlatAtBest() {
    return minima.modes().stream().limit(1).anyMatch(mode -> mode.lowest().isFlat());
  }

  /** Tells whether it has done all that it can. An incomplete run keeps any verdict in doubt. */
  boolean isComplete(Goal goal) {
    return !isHopeless(goal)
        && !lacksSolves(goal)
        && solves.stream().allMatch(solve -> solve.hasEnded() && !solve.mayBeginAnew());
  }

  /** Tells whether some solve waits for incomplete runs. */
  private boolean isHeldUp() {
    return solves.stream().anyMatch(CheapSolve::isHeldUp);
  }

  /** Tells whether only the exact methods' search could be relied on. */
  boolean isHopeless(Goal goal) {
    return minima.basins().size() > MOST_BASINS
        || stalls() > MOST_STALLS
        || (starts >= MOST_STARTS && lacksSolves(goal))
        || (isPoorFit() && isFlatAtBest() && running() == 0 && starts > 0);
  }

  /** Returns where the solves first came down to the posterior's level. */
  List<Point> landings() {
    return solves.stream()
        .flatMap(solve -> solve.landing().stream())
        .sorted(Comparator.comparingDouble(Point::objective))
        .toList();
  }

  /** Returns the landings that have come since the last call. */
  List<Point> newLandings() {
    return landings().stream().filter(reported::add).toList();
  }

  /** Returns how many draws from the prior the solves' starts are worth at least. */
  double priorStarts() {
    return arrivals() * randomStarts.worth();
  }

  /** Returns what the verdict needs to know. Only a complete search bounds the unseen mass. */
  SearchFindings findings(Goal goal, List<Mode> modes) {
    return new SearchFindings(
        priorStarts(),
        stalls() / Math.max(1.0, solves.size()),
        isFlatAtBest() || minima.basins().size() > 1,
        isComplete(goal) && !isHeldUp()
            ? OptionalDouble.of(rule().unseenMass())
            : OptionalDouble.empty(),
        modes);
  }
}
