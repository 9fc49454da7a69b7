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
import org.rmlkit.internal.methods.chain.Chains;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianKernel.State;
import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Takes the steps that are not kept, and chooses the force, the reference and the step size. */
final class WarmUp {
  private static final double QUARTER_TURN = Math.PI / 2;
  private static final double SMALLEST_ANGLE = 1e-4;

  /** The best acceptance when a shorter step costs more runs, and when it does not. */
  private static final double ACCEPTANCE_PER_STEP = 0.83;

  private static final double ACCEPTANCE_PER_RUN = 0.4;

  private static final int MOST_EXACT_STEPS = 64;
  private static final int MOST_ESTIMATED_STEPS = 150;
  private static final int DRY_RUNS = 32;
  private static final int EXACT_ROUNDS = 8;
  private static final int UNFORCED_ROUNDS = 60;
  private static final int MOST_CYCLES = 10;
  private static final int CURVATURE_POINTS = 8;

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
  private double unforcedAngle = 0.3;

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
  HamiltonianKernel run() {
    int callsPerGradient = target.derivatives().callsPerGradient();
    if (!fewDimensions) {
      return callsPerGradient == 1 ? withExactForce() : withoutForce();
    }
    HamiltonianKernel estimated = withSurrogate();
    double reach = (1 - Math.cos(estimated.angle())) * steps(estimated, 2);
    double exactReach =
        ACCEPTANCE_PER_STEP / (Math.max(4, estimated.steps() / 2) * (1.0 + callsPerGradient));
    return reach < exactReach && !target.isExhausted() ? withExactForce() : estimated;
  }

  /** Each cycle's runs improve the surrogate where the chains have got to. */
  private HamiltonianKernel withSurrogate() {
    int dimension = target.dimension();
    Factor whole = Factor.whole(dimension, target.residualCount());
    int rounds = Math.max(4, (100 + dimension * dimension / 4) / chains.states().size());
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
      if (cycle >= 3 && angle == QUARTER_TURN && acceptance > 0.8 - 0.04 * cycle) {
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
                              < 0.2);
                        })
                    .count()
                > DRY_RUNS / 16;
    int steps = 6;
    while (steps < MOST_ESTIMATED_STEPS && isTooCoarse.test(steps)) {
      steps += steps / 2;
    }
    return kernel(new Force.Estimated(surrogate), angle, steps);
  }

  private HamiltonianKernel withExactForce() {
    double step = 0.3;
    for (int round = 0; round < 3 * EXACT_ROUNDS && !target.isExhausted(); round++) {
      if (round == EXACT_ROUNDS / 2 || round == 3 * EXACT_ROUNDS / 2) {
        refitReference();
      }
      double gain = round < 2 * EXACT_ROUNDS ? 1 : 0.4;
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
    for (int round = 1; round <= 3 * UNFORCED_ROUNDS && !target.isExhausted(); round++) {
      double acceptance = steps(kernel(new Force.None(), unforcedAngle, 1), 1);
      unforcedAngle = adjusted(unforcedAngle, 0.3 * (acceptance - ACCEPTANCE_PER_RUN));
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
      List<double[]> later = visited.subList(visited.size() / 3, visited.size());
      reference = References.fromPositions(reference, basis, later, independentVisits);
      return;
    }
    int affordable = Math.max(2, 2000 / target.derivatives().callsPerJacobian());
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
