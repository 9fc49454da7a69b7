package org.rmlkit.internal.methods.hamiltonian;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.chain.Chains;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianKernel.State;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.search.Peaks;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Starts chains in every mode that matters. They seldom cross between modes, so where there are
 * several they disagree, and the verdict says so.
 */
public final class HamiltonianSampler implements Sampler {
  /** Each chain's steps; a working force gives an effective draw in a few dozen. */
  private static final int PATIENCE = 600;

  /** More would make some R-hat fail by chance. */
  private static final int MOST_WATCHED = 60;

  /** As many as the fewest chains. */
  private static final int MOST_STARTS_WATCHED = 8;

  /** Opposed moves can be worth more than one draw each, but a stuck chain is worth none. */
  private static final double ESS_PER_ACCEPTANCE = 2;

  /**
   * Chains that gain less than this for each step are tuned again, each time that they grow
   * fourfold.
   */
  private static final double POOR_EFFICIENCY = 0.06;

  /** Each chain's steps before its efficiency is known. */
  private static final int FIRST_RETUNING = 80;

  /** All retuning then costs a small share of the steps. */
  private static final int RETUNING_GROWTH = 4;

  /** Enough to start in several modes, and so to disagree. */
  private static final int FEWEST_CHAINS = 8;

  /** Fills a large machine. */
  private static final int MOST_CHAINS = 64;

  /** Shorter chains would misjudge their own autocorrelation. */
  private static final int DRAWS_PER_CHAIN = 50;

  /** Blind moves need about five times as many steps. */
  private static final int PATIENCE_WITHOUT_FORCE = 5;

  private record Running(Chains<State> chains, WarmUp warmUp, HamiltonianKernel kernel) {}

  private final Target target;
  private final long seed;
  private final Explorer explorer;
  private final TrainingRuns trainingRuns;
  private @Nullable Running running;
  private long stepsBeforeRetuning = FIRST_RETUNING;

  /**
   * Makes the sampler.
   *
   * @param trainingRuns the runs that an earlier method made, if any
   */
  public HamiltonianSampler(
      Target target, long seed, Explorer explorer, TrainingRuns trainingRuns) {
    this.target = target;
    this.seed = seed;
    this.explorer = explorer;
    this.trainingRuns = trainingRuns;
  }

  /** Returns how many chains run side by side. */
  public static int chainCount(Goal goal) {
    return Math.max(FEWEST_CHAINS, Math.min(MOST_CHAINS, goal.scale() / DRAWS_PER_CHAIN));
  }

  @Override
  public void advance(Goal goal) {
    if (running != null) {
      if (stepsPerChain() >= stepsBeforeRetuning
          && ess() < POOR_EFFICIENCY * running.chains.proposalCount()) {
        stepsBeforeRetuning = RETUNING_GROWTH * stepsPerChain();
        running =
            new Running(running.chains, running.warmUp, running.warmUp.run(goal).lengthened());
      }
      running.chains.advance(running.kernel, goal);
    } else if (explorer.wantsMore(goal)) {
      explorer.advance(goal);
    } else {
      running = warmedUp(goal);
    }
  }

  private @Nullable Running warmedUp(Goal goal) {
    List<double[]> peaks =
        Peaks.starts(
            explorer, SearchFindings.tolerableUnseenMass(goal.scale()) / 2, chainCount(goal));
    List<Point> starts =
        target.each(
            Phase.TUNING,
            peaks.size(),
            2,
            (i, model) -> {
              Point start = model.evaluate(peaks.get(i));
              return start.isUsable() ? start : model.restore(explorer.best());
            });
    if (starts.isEmpty()) {
      return null;
    }
    LowRankGaussian reference =
        References.fromCurvature(target, starts.subList(0, 1))
            .orElseGet(() -> References.prior(target.dimension()));
    List<State> states =
        IntStream.range(0, chainCount(goal))
            .mapToObj(chain -> State.at(starts.get(chain % starts.size())))
            .toList();
    boolean hasForce =
        Factoring.fitsOneBlock(target.dimension()) || target.derivatives().callsPerGradient() == 1;
    Chains<State> chains =
        new Chains<>(
            target,
            seed,
            states,
            hasForce ? PATIENCE : PATIENCE_WITHOUT_FORCE * PATIENCE,
            ESS_PER_ACCEPTANCE);
    WarmUp warmUp = new WarmUp(target, chains, reference, trainingRuns, seed);
    HamiltonianKernel kernel = warmUp.run(goal);
    chains.watch(telltales(kernel.reference().excess().vectors(), peaks));
    return new Running(chains, warmUp, kernel);
  }

  /**
   * Returns the misfit, and z along the informed directions and from start to start. Modes that
   * differ a little in each of many parameters look alike to each one's R-hat, but not to these.
   */
  private static Function<Point, double[]> telltales(Matrix informed, List<double[]> starts) {
    List<double[]> directions = new ArrayList<>();
    IntStream.range(0, Math.min(MOST_WATCHED, informed.columns()))
        .forEach(j -> directions.add(informed.column(j)));
    starts.stream()
        .skip(1)
        .limit(MOST_STARTS_WATCHED)
        .forEach(start -> directions.add(Vectors.minus(start, starts.get(0))));
    return point ->
        DoubleStream.concat(
                DoubleStream.of(point.misfit()),
                directions.stream()
                    .mapToDouble(direction -> Vectors.dot(direction, point.position())))
            .toArray();
  }

  /** Returns how many steps each chain has taken since the warm-up. */
  public long stepsPerChain() {
    return running == null ? 0 : running.chains.proposalCount() / running.chains.states().size();
  }

  @Override
  public boolean isFinished(Goal goal) {
    return running != null && running.chains.isFinished(goal);
  }

  @Override
  public double ess() {
    return running == null ? 0 : running.chains.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return running == null ? OptionalDouble.empty() : running.chains.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    SearchFindings search = explorer.search(List.of(), explorer.unseenMass());
    if (running == null) {
      Sample.Body none = Sample.Body.empty(target.prior().entryCount());
      return new Sample(new HamiltonianMethod(), Map.of(), none, search);
    }
    Map<String, Double> tuning =
        Map.of("angle", running.kernel.angle(), "steps", (double) running.kernel.steps());
    return new Sample(new HamiltonianMethod(), tuning, running.chains.body(), search)
        .chosenBecause("Its moves follow " + running.kernel.force().description() + ".")
        .with(explorer.doubt().map(Remarks::doubt).orElse(Remarks.NONE));
  }
}
