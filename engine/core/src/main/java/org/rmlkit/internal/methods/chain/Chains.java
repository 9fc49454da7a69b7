package org.rmlkit.internal.methods.chain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.methods.Convergence;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.OutputKeeper;
import org.rmlkit.internal.methods.RoundPlanner;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.chain.Kernel.Proposal;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Chains that step side by side, each as one task, with their draws and their progress. */
public final class Chains<S> {
  /** Three times the fewest from which an effective sample size can be had. */
  private static final int FIRST_STEPS = 24;

  /** Ends a study whose chains never propose; any useful one rests far less. */
  private static final long MOST_RESTS_PER_PROPOSAL = 1000;

  private static final double[] NONE = {};

  /** All the measuring then takes three times as long as the last. */
  private static final double GROWTH_TO_MEASURE = 1.5;

  /** Near the goal, runs are dearer than measuring. */
  private static final double GROWTH_TO_MEASURE_NEAR_GOAL = 1.03;

  /** One step as it is remembered; what the trace does not want is left empty. */
  private record Visit(
      @Nullable Proposal proposal, Kernel.Probe probe, double[] draw, double[] watched) {}

  private record Leg<S>(S end, List<Visit> visits) {}

  private final Target target;
  private final long seed;
  private final List<S> states;
  private final Trace trace;
  private final RoundPlanner planner;
  private final OutputKeeper keeper;
  private final List<Proposals.Row> proposals = new ArrayList<>();
  private final StepCounts counts = new StepCounts();
  private final double essPerAcceptance;
  private Function<Point, double[]> watch = point -> NONE;
  private final Trace watchedTrace;
  private Convergence convergence;
  private long warmUpSteps;
  private long stepsMeasured;

  /**
   * Starts one chain at each state.
   *
   * @param patience the steps of each chain before which it never counts as stalled
   * @param essPerAcceptance caps the effective sample size by the number of accepted proposals
   */
  public Chains(Target target, long seed, List<S> starts, long patience, double essPerAcceptance) {
    this.target = target;
    this.seed = seed;
    this.essPerAcceptance = essPerAcceptance;
    states = new ArrayList<>(starts);
    trace = new Trace(starts.size(), target.prior().entryCount());
    watchedTrace = new Trace(starts.size(), target.prior().entryCount());
    planner = new RoundPlanner((long) FIRST_STEPS * starts.size(), patience * starts.size());
    keeper = new OutputKeeper(target);
    convergence = Convergence.of(target.prior(), trace.drawsFrom(0));
  }

  public List<S> states() {
    return List.copyOf(states);
  }

  /**
   * Names further quantities on which the chains must agree. Call it before the first kept step.
   */
  public void watch(Function<Point, double[]> quantities) {
    watch = quantities;
  }

  /** Takes steps that are not kept, and returns what they came to. */
  public StepCounts warmUp(Kernel<S> kernel, int steps) {
    long first = warmUpSteps;
    warmUpSteps += steps;
    record Warmed<S>(S end, StepCounts counts) {}
    List<Warmed<S>> legs =
        target.each(
            Phase.TUNING,
            states.size(),
            steps * kernel.worstCaseRuns(),
            (chain, model) -> {
              S state = states.get(chain);
              StepCounts made = new StepCounts();
              for (long step = first; step < first + steps; step++) {
                RandomStream random = RandomStream.of(seed, "warm-up", id(step, chain));
                Kernel.Step<S> result = kernel.step(state, random, model);
                state = result.state();
                made.add(result.proposal(), result.probe());
              }
              return new Warmed<>(state, made);
            });
    StepCounts all = new StepCounts();
    for (int chain = 0; chain < legs.size(); chain++) {
      states.set(chain, legs.get(chain).end);
      all.add(legs.get(chain).counts);
    }
    return all;
  }

  /** Makes one round of steps toward the goal. */
  public void advance(Kernel<S> kernel, Goal asked) {
    Goal goal = inSteps(asked);
    int chains = states.size();
    long end = planner.proposals() + planner.nextRound(goal);
    if (!goal.countsProposals() || end < goal.samples()) {
      end =
          Math.min(
              goal.countsProposals() ? goal.samples() : Long.MAX_VALUE, id(end / chains + 1, 0));
    }
    trace.expect(end / chains + 1, asked.scale());
    watchedTrace.expect(end / chains + 1, asked.scale());
    while (planner.proposals() < end && !target.isExhausted()) {
      // Near the end of the budget the legs shorten, so that no chain is left far behind.
      long covered =
          (goal.maxRuns() - target.modelRuns()) / chains / (2 * kernel.worstCaseRuns() + 1);
      long steps = Math.max(1, Math.min(covered, (end - planner.proposals()) / chains + 1));
      runLegs(kernel, Math.min(end, planner.proposals() + steps * chains));
    }
    if (target.isExhausted() || isFinished(asked) || isWorthMeasuring(goal)) {
      measure(goal);
    }
  }

  /** Measuring reads the whole trace, which can take far longer than a round of a fast model. */
  private boolean isWorthMeasuring(Goal goal) {
    double growth = planner.proposals() / Math.max(1.0, (double) stepsMeasured);
    return growth >= GROWTH_TO_MEASURE
        || (!goal.countsProposals()
            && growth >= GROWTH_TO_MEASURE_NEAR_GOAL
            && growth * planner.ess() >= goal.ess());
  }

  /** Takes the steps numbered from the count so far up to the end; the chains take turns. */
  private void runLegs(Kernel<S> kernel, long end) {
    int chains = states.size();
    long from = planner.proposals();
    long runsBefore = target.modelRuns();
    List<Leg<S>> legs =
        target.each(
            Phase.STEPPING,
            (int) Math.min(chains, end - from),
            ((end - from - 1) / chains + 1) * kernel.worstCaseRuns(),
            (turn, model) -> leg(kernel, from + turn, end, model));
    long id = from;
    for (; id < end && (id - from) % chains < legs.size(); id++) {
      record(id, legs.get((int) ((id - from) % chains)).visits.get((int) ((id - from) / chains)));
    }
    for (int turn = 0; turn < legs.size(); turn++) {
      states.set((int) ((from + turn) % chains), legs.get(turn).end);
    }
    planner.add(id - from, target.modelRuns() - runsBefore);
  }

  private Leg<S> leg(Kernel<S> kernel, long first, long end, ModelAccess model) {
    int chain = (int) (first % states.size());
    S state = states.get(chain);
    List<Visit> visits = new ArrayList<>();
    for (long id = first; id < end; id += states.size()) {
      Kernel.Step<S> step = kernel.step(state, RandomStream.of(seed, "step", id), model);
      state = step.state();
      Point point = kernel.point(state);
      if (trace.wants(id / states.size())) {
        keeper.keep(point);
      }
      visits.add(
          new Visit(
              listed(step.proposal()),
              step.probe(),
              trace.wants(id / states.size()) ? point.parameters() : NONE,
              trace.wants(id / states.size()) ? watch.apply(point) : NONE));
    }
    return new Leg<>(state, visits);
  }

  private static @Nullable Proposal listed(@Nullable Proposal made) {
    return made == null
        ? null
        : new Proposal(
            EntryFigures.listed(made.parameters()),
            made.logWeight(),
            made.accepted(),
            made.stalled());
  }

  private void record(long id, Visit visit) {
    int chain = (int) (id % states.size());
    Proposal made = visit.proposal;
    if (made != null) {
      proposals.add(new Proposals.Row(made.parameters(), made.logWeight(), made.accepted(), chain));
    }
    counts.add(made, visit.probe);
    if (visit.draw.length > 0) {
      trace.add(chain, visit.draw);
    }
    if (visit.watched.length > 0) {
      watchedTrace.add(chain, visit.watched);
    }
  }

  private void measure(Goal goal) {
    stepsMeasured = planner.proposals();
    convergence = convergenceFrom(0);
    if (!convergence.chainsAgree() && !goal.countsProposals()) {
      // The warm-up may have been too short.
      long half = planner.proposals() / states.size() / 2;
      Convergence late = convergenceFrom(half);
      if (late.ess() > convergence.ess()) {
        convergence = late;
      }
    }
    planner.measured(Math.min(convergence.ess(), essPerAcceptance * counts.accepted()));
  }

  private Convergence convergenceFrom(long step) {
    return Convergence.of(target.prior(), trace.drawsFrom(step))
        .alsoIn(watchedTrace.drawsFrom(step));
  }

  private long id(long step, int chain) {
    return step * states.size() + chain;
  }

  public boolean isFinished(Goal goal) {
    return planner.isFinished(inSteps(goal), convergence.chainsAgree());
  }

  /** A step at which a chain rests is no proposal, so it is made up for, within a limit. */
  private Goal inSteps(Goal goal) {
    if (!goal.countsProposals()) {
      return goal;
    }
    long rested = counts.steps() - counts.proposals();
    long limit = MOST_RESTS_PER_PROPOSAL * (counts.proposals() + states.size());
    return new Goal(goal.ess(), goal.samples() + Math.min(rested, limit), goal.maxRuns());
  }

  public double ess() {
    return planner.ess();
  }

  public OptionalDouble runsLeft(Goal goal) {
    return planner.runsLeft(inSteps(goal));
  }

  public long proposalCount() {
    return counts.proposals();
  }

  /** Returns what the kept steps have come to. */
  public StepCounts counts() {
    return counts;
  }

  public Sample.Body body() {
    double[] essByEntry = convergence.essByEntry().clone();
    for (int entry = 0; entry < essByEntry.length; entry++) {
      essByEntry[entry] = Math.min(essByEntry[entry], essPerAcceptance * counts.accepted());
    }
    return new Sample.Body(
        convergence.draws(),
        new Proposals(List.copyOf(proposals), true),
        keeper.at(convergence.draws()),
        essByEntry,
        Optional.of(new Sample.ChainHealth(counts.acceptance(), convergence.rHat())),
        Optional.empty(),
        counts.failedShare(),
        planner.hasStalled());
  }
}
