package org.rmlkit.internal.methods.hamiltonian;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.Thrift;
import org.rmlkit.internal.methods.chain.Chains;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianKernel.State;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Takes the steps that are not kept, and chooses the force, the reference and the step size. */
final class WarmUp {
  /** The time after which a Gaussian's motion has forgotten its start. */
  private static final double QUARTER_TURN = Math.PI / 2;

  /** Chains that need less get nowhere anyway. */
  private static final double SMALLEST_ANGLE = 1e-4;

  /** The best acceptance when a shorter step costs more runs, and when it does not. */
  private static final double ACCEPTANCE_PER_STEP = 0.83;

  /** A move of one run is best made long, and rejected more often than not. */
  private static final double ACCEPTANCE_PER_RUN = 0.4;

  /** Bounds the cost of a move; beyond it, the way is shortened. */
  private static final int MOST_EXACT_STEPS = 64;

  /** A surrogate's steps cost no run, but so many take about ten milliseconds. */
  private static final int MOST_ESTIMATED_STEPS = 150;

  /** Enough to see a failure rate of a tenth. */
  private static final int DRY_RUNS = 32;

  /** The step settles in about so many; the warm-up has three such parts. */
  private static final int EXACT_ROUNDS = 8;

  /** Blind moves cross the posterior in about so many; three parts again. */
  private static final int UNFORCED_ROUNDS = 60;

  /** Together they make about the runs that a surrogate can learn from. */
  private static final int MOST_CYCLES = 10;

  /** One for each of the fewest chains; their mean is steady enough. */
  private static final int CURVATURE_POINTS = 8;

  /** Safe on the shipped fields, and a few rounds from either extreme. */
  private static final double FIRST_ANGLE = 0.3;

  /** The model's gradient is taken to need half the surrogate's steps, but at least these. */
  private static final int FEWEST_EXACT_STEPS = 4;

  /** With eight chains, these give a cycle's acceptance to a tenth. */
  private static final int FEWEST_ROUNDS = 4;

  /** Enough new runs to improve a surrogate in a few dimensions. */
  private static final int RUNS_PER_CYCLE = 100;

  /** ... and half the terms of a quadratic in more. */
  private static final int SQUARED_DIMENSIONS_PER_RUN = 4;

  /** The chains need these to spread, before a high acceptance means anything. */
  private static final int FEWEST_CYCLES = 3;

  /** A surrogate this good would gain little from more runs. */
  private static final double GOOD_ACCEPTANCE = 0.8;

  /** ... and by the last cycle, one that gives the best acceptance for a run will do. */
  private static final double CONCESSION_PER_CYCLE = 0.04;

  /** Loses about a tenth of the acceptance. */
  private static final double LARGEST_ENERGY_ERROR = 0.2;

  /** A few paths in the tightest spots may fail, as the kernel refines some steps. */
  private static final int DRY_RUNS_PER_FAILURE = 16;

  /** Resolves a quarter turn of a nearly Gaussian posterior. */
  private static final int FIRST_STEPS = 6;

  /** One to find the scale, one to refit the reference, one to settle. */
  private static final int PARTS = 3;

  /** Averages the noise of the last few rounds. */
  private static final double LAST_GAIN = 0.4;

  /** Lower still, as there are many rounds and each is noisy. */
  private static final double UNFORCED_GAIN = 0.3;

  /** About what the rest of a blind warm-up costs. */
  private static final int CALLS_PER_REFIT = 2000;

  private final Target target;
  private final Chains<State> chains;
  private final TrainingRuns trainingRuns;
  private final long seed;
  private final boolean fewDimensions;
  private final List<double[]> visited = new ArrayList<>();
  private LowRankGaussian reference;

  /** The directions in which the reference is fitted to positions; null while it is not. */
  private @Nullable Matrix basis;

  private double independentVisits;
  private double unforcedAngle = FIRST_ANGLE;

  WarmUp(
      Target target,
      Chains<State> chains,
      LowRankGaussian reference,
      TrainingRuns trainingRuns,
      long seed) {
    this.target = target;
    this.chains = chains;
    this.reference = reference;
    this.trainingRuns = trainingRuns;
    this.seed = seed;
    fewDimensions = Factoring.fitsOneBlock(target.dimension());
    basis = fewDimensions ? Matrix.identity(target.dimension()) : null;
  }

  /** Returns the kernel that the chains go on with. A later call starts from what this learned. */
  HamiltonianKernel run(Goal goal) {
    int callsPerGradient = target.derivatives().callsPerGradient();
    // A cheap model gives its own gradient far sooner than a surrogate would.
    if (!fewDimensions || (callsPerGradient == 1 && !Thrift.savesRuns(target, goal))) {
      return callsPerGradient == 1 ? withExactForce() : withoutForce();
    }
    HamiltonianKernel estimated = withSurrogate();
    double reach = (1 - Math.cos(estimated.angle())) * steps(estimated, 2);
    double exactReach =
        ACCEPTANCE_PER_STEP
            / (Math.max(FEWEST_EXACT_STEPS, estimated.steps() / 2) * (1.0 + callsPerGradient));
    return reach < exactReach && !target.isExhausted() ? withExactForce() : estimated;
  }

  /** Each cycle's runs improve the surrogate where the chains have got to. */
  private HamiltonianKernel withSurrogate() {
    int dimension = target.dimension();
    Factor whole = Factor.whole(dimension, target.residualCount());
    int rounds =
        Math.max(
            FEWEST_ROUNDS,
            (RUNS_PER_CYCLE + dimension * dimension / SQUARED_DIMENSIONS_PER_RUN)
                / chains.states().size());
    double angle = QUARTER_TURN;
    Optional<Surrogate> surrogate = Optional.empty();
    HamiltonianKernel kernel = kernel(new Force.None(), angle, 1);
    for (int cycle = 0; cycle < MOST_CYCLES && !target.isExhausted(); cycle++) {
      // Fits are slow, and later cycles add few runs to those that there are.
      surrogate =
          Integer.bitCount(cycle) <= 1 || surrogate.isEmpty() ? trainingRuns.fit(whole) : surrogate;
      kernel =
          surrogate.isPresent()
              ? resolved(surrogate.get(), angle)
              : kernel(new Force.None(), angle, 1);
      double acceptance = steps(kernel, rounds);
      if (cycle >= FEWEST_CYCLES
          && angle == QUARTER_TURN
          && acceptance > GOOD_ACCEPTANCE - CONCESSION_PER_CYCLE * cycle) {
        break;
      }
      angle = adjusted(angle, 2 * (acceptance - ACCEPTANCE_PER_RUN));
      refitReference();
    }
    return kernel;
  }

  /** Shortens the steps, which cost no run, until the surrogate's own energy is conserved. */
  private HamiltonianKernel resolved(Surrogate surrogate, double angle) {
    List<State> states = chains.states();
    IntPredicate isTooCoarse =
        steps ->
            IntStream.range(0, DRY_RUNS)
                    .parallel()
                    .filter(
                        i -> {
                          double[] start = states.get(i % states.size()).point().position();
                          Trajectory path =
                              new Trajectory(reference, start, RandomStream.of(seed, "dry run", i));
                          return !(Math.abs(HamiltonianKernel.follow(surrogate, path, angle, steps))
                              < LARGEST_ENERGY_ERROR);
                        })
                    .count()
                > DRY_RUNS / DRY_RUNS_PER_FAILURE;
    int steps = FIRST_STEPS;
    while (steps < MOST_ESTIMATED_STEPS && isTooCoarse.test(steps)) {
      steps += steps / 2;
    }
    return kernel(new Force.Estimated(surrogate), angle, steps);
  }

  private HamiltonianKernel withExactForce() {
    double step = FIRST_ANGLE;
    for (int round = 0; round < PARTS * EXACT_ROUNDS && !target.isExhausted(); round++) {
      if (round == EXACT_ROUNDS / 2 || round == PARTS * EXACT_ROUNDS / 2) {
        refitReference();
      }
      double gain = round < 2 * EXACT_ROUNDS ? 1 : LAST_GAIN;
      double acceptance = steps(exact(step), 1);
      step = adjusted(step, gain * (acceptance - ACCEPTANCE_PER_STEP));
    }
    return exact(step);
  }

  private void fitToPositionsFromNowOn() {
    if (basis == null && reference.excess().values().length > 0) {
      basis = reference.excess().vectors();
    }
  }

  private HamiltonianKernel exact(double step) {
    int steps = (int) Math.min(MOST_EXACT_STEPS, Math.ceil(QUARTER_TURN / step));
    return kernel(new Force.Exact(), Math.min(QUARTER_TURN, steps * step), steps);
  }

  /** Without a force the reference must be right, so it is also fitted to the chains' positions. */
  private HamiltonianKernel withoutForce() {
    for (int round = 1; round <= PARTS * UNFORCED_ROUNDS && !target.isExhausted(); round++) {
      double acceptance = steps(kernel(new Force.None(), unforcedAngle, 1), 1);
      unforcedAngle = adjusted(unforcedAngle, UNFORCED_GAIN * (acceptance - ACCEPTANCE_PER_RUN));
      if (round == UNFORCED_ROUNDS || round == 2 * UNFORCED_ROUNDS + UNFORCED_ROUNDS / 2) {
        refitReference();
        fitToPositionsFromNowOn();
      }
    }
    return kernel(new Force.None(), unforcedAngle, 1);
  }

  /** Steps every chain, and returns the mean chance of acceptance. */
  private double steps(HamiltonianKernel kernel, int count) {
    double chances = 0;
    for (int step = 0; step < count; step++) {
      chains.warmUp(kernel, 1);
      for (State state : chains.states()) {
        chances += state.chance();
        if (fewDimensions) {
          trainingRuns.add(state.proposed());
        }
        if (basis != null) {
          visited.add(basis.transposeTimes(state.point().position()));
          independentVisits += state.chance() * (1 - Math.cos(kernel.angle())) / 2;
        }
      }
    }
    return chances / count / chains.states().size();
  }

  private void refitReference() {
    if (basis != null) {
      List<double[]> later = visited.subList(visited.size() / PARTS, visited.size());
      reference = References.fromPositions(reference, basis, later, independentVisits);
      return;
    }
    int affordable = Math.max(2, CALLS_PER_REFIT / target.derivatives().callsPerJacobian());
    List<Point> points =
        chains.states().stream()
            .map(State::point)
            .limit(Math.min(CURVATURE_POINTS, affordable))
            .toList();
    reference = References.fromCurvature(target, points).orElse(reference);
  }

  private HamiltonianKernel kernel(Force force, double angle, int steps) {
    return new HamiltonianKernel(reference, force, angle, steps, target.derivatives());
  }

  private static double adjusted(double angle, double logFactor) {
    return Math.max(SMALLEST_ANGLE, Math.min(QUARTER_TURN, angle * Math.exp(logFactor)));
  }
}
