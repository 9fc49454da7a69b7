package org.rmlkit.internal.methods.checked;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.chain.Chains;
import org.rmlkit.internal.methods.chain.StepCounts;
import org.rmlkit.internal.methods.checked.CheckedTuning.Trial;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.SlackDensity.Tether;
import org.rmlkit.internal.methods.randomized.Solves;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Target;

/** Checked RML. A pilot of solves tunes the kernel and starts the chains. */
public final class CheckedSampler implements Sampler {
  /** The chains start from weighted solves, and only need to part. */
  private static final int WARM_UP_CYCLES = 4;

  /** Short, so that the reach is checked often enough to choose the real length. */
  private static final int WARM_UP_CYCLE = 2;

  /** Each chain's steps; one move in a hundred is slow, but still an answer. */
  private static final int PATIENCE = 3000;

  /** 160 MB of the pilot's second derivatives. */
  private static final long MOST_NUMBERS_HELD = 20_000_000;

  /** Local moves alone can look well mixed within one mode; only accepted solves cross modes. */
  private static final double ESS_PER_ACCEPTANCE = 3;

  private record Attempt(Optional<Trial> trial, boolean stalled) {}

  /** A nearly linear model accepts more than this; any other may have local minima. */
  private static final double ACCEPTANCE_OF_ONE_BASIN = 0.9;

  /** The fewest on which R-hat is reliable. */
  private static final int FEWEST_CHAINS = 4;

  /** Fills a large machine. */
  private static final int MOST_CHAINS = 64;

  /** Shorter chains would misjudge their own autocorrelation. */
  private static final int DRAWS_PER_CHAIN = 60;

  /** A weighed solve takes about ten Jacobians, so the pilot gets a tenth of a budget. */
  private static final int BUDGET_PER_SOLVE_AND_DIMENSION = 100;

  /** The tuning compares all pairs, and more would not change its choice. */
  private static final int LARGEST_PILOT = 400;

  /** Enough to tell a good tether from a bad one. */
  private static final int SMALLEST_PILOT = 32;

  /** The pilot then costs a few percent of the study. */
  private static final int DRAWS_PER_PILOT_SOLVE = 4;

  private final Target target;
  private final long seed;
  private @Nullable Chains<CheckedKernel.State> chains;
  private CheckedKernel kernel;
  private int pilotSolves;
  private long stalledPilotSolves;
  private int failedPilots;

  public CheckedSampler(Target target, long seed) {
    this.target = target;
    this.seed = seed;
    kernel = new CheckedKernel(target, Tether.NONE, WARM_UP_CYCLE, false);
  }

  @Override
  public void advance(Goal goal) {
    if (chains == null) {
      chains = start(goal);
    } else {
      chains.advance(kernel, goal);
      kernel = kernel.withCycle(CheckedTuning.cycle(chains.counts()));
    }
  }

  private @Nullable Chains<CheckedKernel.State> start(Goal goal) {
    int count = pilotSize(goal);
    int first = pilotSolves;
    long runsBefore = target.modelRuns();
    List<Attempt> attempts =
        target.each(
            Phase.TUNING,
            count,
            Solves.worstCaseRuns(target),
            (i, model) -> attempt(first + i, model));
    pilotSolves += attempts.size();
    stalledPilotSolves += attempts.stream().filter(Attempt::stalled).count();
    List<Trial> trials = attempts.stream().flatMap(attempt -> attempt.trial.stream()).toList();
    if (trials.isEmpty()) {
      failedPilots++;
      return null;
    }
    CheckedTuning tuning = new CheckedTuning(trials);
    double secondRuns = (double) trials.size() * target.derivatives().runsPerSecondDerivatives();
    boolean screens = tuning.screeningPays(secondRuns / (target.modelRuns() - runsBefore));
    kernel = new CheckedKernel(target, tuning.tether(), WARM_UP_CYCLE, screens);

    int chainCount =
        Math.max(
            FEWEST_CHAINS,
            Math.min(Math.min(MOST_CHAINS, count / 2), goal.scale() / DRAWS_PER_CHAIN));
    int[] copies =
        Weights.resample(
            tuning.weights(), chainCount, RandomStream.of(seed, "chain start", 0).uniform());
    List<CheckedKernel.State> starts = new ArrayList<>();
    for (int i = 0; i < copies.length; i++) {
      starts.addAll(Collections.nCopies(copies[i], trials.get(i).state()));
    }
    Chains<CheckedKernel.State> started =
        new Chains<>(target, seed, starts, PATIENCE, ESS_PER_ACCEPTANCE);
    kernel =
        kernel.withCycle(
            CheckedTuning.cycle(started.warmUp(kernel, WARM_UP_CYCLES * WARM_UP_CYCLE)));
    return started;
  }

  private int pilotSize(Goal goal) {
    long dimension = target.dimension();
    long numbersPerState = target.residualCount() * (dimension * dimension / 2 + 3 * dimension + 2);
    long affordable =
        Math.min(
            MOST_NUMBERS_HELD / numbersPerState,
            goal.maxRuns() / (BUDGET_PER_SOLVE_AND_DIMENSION * (dimension + 1)));
    return (int)
        Math.max(
            FEWEST_CHAINS,
            Math.min(
                affordable,
                Math.min(LARGEST_PILOT, SMALLEST_PILOT + goal.scale() / DRAWS_PER_PILOT_SOLVE)));
  }

  private Attempt attempt(int index, ModelAccess model) {
    Perturbation perturbation = Solves.perturbation(target, RandomStream.of(seed, "pilot", index));
    Solution solution = TrustRegionSolver.TIGHT.solve(perturbation, model);
    return new Attempt(
        Optional.ofNullable(Minimizer.of(perturbation, solution, model)).map(Trial::of),
        solution.stop() == Solution.Stop.STALLED);
  }

  @Override
  public boolean isFinished(Goal goal) {
    return chains == null ? failedPilots > 1 : chains.isFinished(goal);
  }

  @Override
  public double ess() {
    return chains == null ? 0 : chains.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return chains == null ? OptionalDouble.empty() : chains.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    StepCounts counts = chains == null ? new StepCounts() : chains.counts();
    double solves = (double) (pilotSolves + counts.proposals());
    return new Sample(
        new CheckedMethod(),
        Map.of(
            "lambda", kernel.tether().lambda(),
            "kappa", kernel.tether().kappa(),
            "cycle", (double) kernel.cycle()),
        chains == null ? Sample.Body.empty(target.prior().entryCount()) : chains.body(),
        SearchFindings.unlisted(
                solves, (stalledPilotSolves + counts.stalled()) / Math.max(1, solves))
            .treacherousIf(counts.acceptance() < ACCEPTANCE_OF_ONE_BASIN));
  }
}
