package org.rmlkit.internal.methods.emulated;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Emulates for as long as that promises the goal, and then hands all its runs to an exact method.
 * Where the budget is too small for one, it goes on improving the emulator.
 */
final class EmulatedSampler implements Sampler {
  /**
   * Exact weights take about this many runs for each effective draw, on a posterior of this kind.
   */
  private static final double RUNS_PER_EXACT_DRAW = 2;

  /** An exact method that cannot reach this effective sample size would give no better answer. */
  private static final double USEFUL_ESS = 20;

  /** Fewer exact draws than this show less than an emulator does, even a poor one. */
  private static final double TELLING_ESS = 3;

  /** An emulator's worth is a lower limit, and its draws are usually this many times better. */
  private static final double UNDERSTATEMENT = 4;

  private final Method method;
  private final Target target;
  private final long seed;
  private final EmulatedMethod.Successor successor;
  private final Emulation emulation;
  private Goal latestGoal;
  private @Nullable Sampler exact;
  private String obstacle = "";
  private @Nullable String firstNotice;

  EmulatedSampler(
      Method method,
      Target target,
      long seed,
      Goal goal,
      List<Point> known,
      EmulatedMethod.Successor successor) {
    this.method = method;
    this.target = target;
    this.seed = seed;
    this.successor = successor;
    latestGoal = goal;
    emulation = new Emulation(target, seed, known);
  }

  @Override
  public void advance(Goal goal) {
    latestGoal = goal;
    if (exact == null) {
      exact = takeOver(goal);
    } else if (exact instanceof GuidedSampler guided
        && guided.hasFailed(goal)
        && exactCost(guided.ess()) < runsAllowed(goal)) {
      exact = handOver(guided.points());
    }
    if (exact == null) {
      emulation.advance(goal);
    } else {
      exact.advance(goal);
    }
  }

  /** Returns the exact method that should follow now, if any. */
  private @Nullable Sampler takeOver(Goal goal) {
    Optional<Candidate> guide = emulation.guide(goal, exactCost(goal.ess()));
    if (guide.isPresent()
        && emulation.search().isComplete(goal)
        && GuidedSampler.runsPerDraw(guide.get())
                * Math.min(goal.ess(), UNDERSTATEMENT * emulation.ess())
            < runsAllowed(goal)
        && guide.get().prepareToGuide(goal)) {
      obstacle = Emulation.TOO_SLOW;
      return new GuidedSampler(method, target, seed, goal, emulation.search(), guide.get());
    }
    // One that could not be prepared is no guide any more.
    if (emulation.guide(goal, exactCost(goal.ess())).isEmpty() && shouldHandOver(goal)) {
      obstacle = emulation.obstacle(goal, exactCost(goal.ess())).orElseThrow();
      return handOver(List.of());
    }
    return null;
  }

  private Sampler handOver(List<Point> laterRuns) {
    List<Point> runs =
        Stream.concat(emulation.runs().stream(), laterRuns.stream())
            .sorted(Comparator.comparingDouble(Point::objective))
            .toList();
    target.measurePrecision(runs.get(0));
    return successor.start(target, seed, runs);
  }

  private double runsAllowed(Goal goal) {
    return (double) (goal.maxRuns() - target.modelRuns());
  }

  private double exactCost(double ess) {
    return Workload.beforeAnySolve(target.dimension(), target.derivatives()).search()
        + RUNS_PER_EXACT_DRAW * ess;
  }

  private boolean shouldHandOver(Goal goal) {
    double toBeat = Math.min(goal.ess(), Math.max(USEFUL_ESS, emulatedWorth(goal)));
    return emulation.obstacle(goal, exactCost(goal.ess())).isPresent()
        && exactCost(toBeat) < runsAllowed(goal);
  }

  /** Returns what the emulated answer is worth: nothing if it probably lacks modes. */
  private double emulatedWorth(Goal goal) {
    return emulation.search().isHopeless(goal) ? 0 : emulation.ess();
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (exact != null) {
      return exact.isFinished(goal);
    }
    return emulation.isFinished(goal) || (emulation.isStuck() && !shouldHandOver(goal));
  }

  @Override
  public boolean canRecover() {
    return exact == null || exact.canRecover();
  }

  @Override
  public void recover(List<Point> points) {
    if (exact == null) {
      emulation.recover(points);
    } else {
      exact.recover(points);
    }
  }

  @Override
  public double ess() {
    return exact == null ? emulation.ess() : exact.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    if (exact != null) {
      return exact.runsLeft(goal);
    }
    // Nothing is known of the cost of a search that has not ended.
    return emulation.search().isHopeless(goal)
        ? OptionalDouble.empty()
        : OptionalDouble.of(runsToTrust(goal));
  }

  private double runsToTrust(Goal goal) {
    double exactCost =
        emulation
            .guide(goal, exactCost(goal.ess()))
            .map(guide -> GuidedSampler.runsPerDraw(guide) * goal.ess())
            .orElseGet(() -> exactCost(goal.ess()));
    return emulation.obstacle(goal, exactCost).isPresent()
        ? exactCost
        : Math.min(exactCost, emulation.runsLeft(goal));
  }

  @Override
  public Optional<String> notice() {
    if (exact != null) {
      return exact.notice().or(() -> Optional.of(whyExact() + " The runs so far are kept."));
    }
    if (firstNotice == null) {
      firstNotice =
          "%s about %s more model runs."
              .formatted(
                  emulation.obstacle(latestGoal, exactCost(latestGoal.ess())).isPresent()
                      ? "A trusted answer needs an exact method, and"
                      : "With an emulator, a trusted answer usually takes",
                  Shortfall.roughly(runsToTrust(latestGoal)));
    }
    return Optional.of(firstNotice);
  }

  private String whyExact() {
    return "Emulation gave way to exact weights, as " + obstacle + ".";
  }

  @Override
  public Sample sample() {
    Goal goal = latestGoal;
    if (exact != null
        && (exact.isFinished(goal) || exact.ess() > Math.max(TELLING_ESS, emulatedWorth(goal)))) {
      return exact.sample().chosenBecause(whyExact());
    }
    Optional<String> problem =
        exact == null ? emulation.obstacle(goal, exactCost(goal.ess())) : Optional.of(obstacle);
    Shortfall shortfall =
        new Shortfall(emulation, goal, problem, target.modelRuns() + runsToTrust(goal));
    return new EmulatedAnswer(target, seed, emulation.best(goal), emulation.passes(goal))
        .sample(method, emulation.search(), goal, shortfall.doubts());
  }
}
