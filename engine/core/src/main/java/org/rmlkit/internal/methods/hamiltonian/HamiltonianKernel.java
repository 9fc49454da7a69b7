package org.rmlkit.internal.methods.hamiltonian;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.chain.Kernel;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/**
 * One trajectory and its Metropolis test. A trajectory is given up only on conditions that its
 * reverse would meet too, which keeps the posterior invariant.
 *
 * @param angle its mean length in time; at π/2 a Gaussian posterior gives an independent draw
 * @param steps how many steps it is usually cut into
 */
record HamiltonianKernel(
    LowRankGaussian reference, Force force, double angle, int steps, Derivatives derivatives)
    implements Kernel<HamiltonianKernel.State> {
  /** A trajectory whose energy strays this far has blown up, and could lead the model anywhere. */
  private static final double DIVERGENCE = 200;

  /** A trajectory divides its step by one of these, or it would stick in the tightest spots. */
  private static final int[] REFINEMENTS = {1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 4};

  /** In noise sds; with more, a longer way would only be rejected more often. */
  private static final double GOOD_SURROGATE_ERROR = 0.3;

  /** An odd number of quarter turns, which does not bring a Gaussian back to its start. */
  private static final int LENGTHENING = 3;

  /** Times vary from here, so that no direction resonates. */
  private static final double SHORTEST_TIME = 0.7;

  /** ... to a fifth above the angle. */
  private static final double TIME_RANGE = 0.5;

  /** The misfit of a sound path swings by a few times the root of the informed directions. */
  private static final double MISFIT_SWING = 10;

  /**
   * Where a chain stands.
   *
   * @param gradient the model's Gᵀr there, if it has been paid for
   * @param proposed the last step's proposal
   * @param chance the probability with which that was accepted
   */
  record State(Point point, double @Nullable [] gradient, Point proposed, double chance) {
    static State at(Point point) {
      return new State(point, null, point, 0);
    }
  }

  /**
   * Returns the kernel with three times the way, to cross long ridges, if a good surrogate steers
   * it.
   */
  HamiltonianKernel lengthened() {
    return !(force instanceof Force.Estimated estimated
                && estimated.surrogate().error() < GOOD_SURROGATE_ERROR)
            || angle < Math.PI / 2
        ? this
        : new HamiltonianKernel(
            reference, force, LENGTHENING * angle, LENGTHENING * steps, derivatives);
  }

  @Override
  public Step<State> step(State state, RandomStream random, ModelAccess model) {
    Trajectory path = new Trajectory(reference, state.point.position(), random);
    double time = angle * (SHORTEST_TIME + TIME_RANGE * random.uniform());
    int refinement = REFINEMENTS[(int) (random.uniform() * REFINEMENTS.length)];
    if (force instanceof Force.Exact) {
      return followModel(state, path, time, refinement * steps, random, model);
    }
    double energy = path.energy(state.point.misfit());
    if (force instanceof Force.Estimated estimated) {
      // Where the surrogate is wrong, only a short way keeps its error from changing.
      double way = time / (refinement * refinement);
      if (!(Math.abs(follow(estimated.surrogate(), path, way, Math.max(2, steps / refinement)))
          < DIVERGENCE)) {
        return stay(state, state.point, 0);
      }
    } else {
      path.rotate(time / refinement);
    }
    Point end = model.evaluate(path.position());
    return test(state, end, null, energy - path.energy(end.misfit()), random);
  }

  /** Moves under a surrogate's force, and returns the error in the surrogate's energy. */
  static double follow(Surrogate surrogate, Trajectory path, double time, int steps) {
    double energy = path.energy(surrogate.misfit(path.position()));
    double step = time / steps;
    path.kick(step / 2, surrogate.gradient(path.position()));
    for (int left = steps - 1; left >= 0; left--) {
      path.rotate(step);
      path.kick(left == 0 ? step / 2 : step, surrogate.gradient(path.position()));
    }
    return path.energy(surrogate.misfit(path.position())) - energy;
  }

  private Step<State> followModel(
      State from, Trajectory path, double time, int steps, RandomStream random, ModelAccess model) {
    Point point = from.point;
    double[] gradient =
        from.gradient != null ? from.gradient : model.adjoint(point, point.residual());
    State state = new State(point, gradient, point, 0);
    double energy = path.energy(point.misfit());
    double lowest = point.misfit();
    double highest = lowest;
    double widestRange = DIVERGENCE + MISFIT_SWING * Math.sqrt(reference.excess().values().length);
    double step = time / steps;
    for (int taken = 0; taken < steps && gradient != null; taken++) {
      path.kick(taken == 0 ? step / 2 : step, gradient);
      path.rotate(step);
      point = model.evaluate(path.position());
      lowest = Math.min(lowest, point.misfit());
      highest = Math.max(highest, point.misfit());
      gradient = highest - lowest < widestRange ? model.adjoint(point, point.residual()) : null;
    }
    if (gradient == null) {
      return stay(state, point, 0);
    }
    path.kick(step / 2, gradient);
    return test(state, point, gradient, energy - path.energy(point.misfit()), random);
  }

  private static Step<State> test(
      State state, Point end, double @Nullable [] gradient, double logRatio, RandomStream random) {
    double chance = Double.isNaN(logRatio) ? 0 : Math.exp(Math.min(0, logRatio));
    return random.accepts(logRatio)
        ? new Step<>(
            new State(end, gradient, end, chance),
            new Proposal(end.parameters(), Double.NaN, true, false),
            Probe.WORKED)
        : stay(state, end, chance);
  }

  private static Step<State> stay(State state, Point proposed, double chance) {
    return new Step<>(
        new State(state.point, state.gradient, proposed, chance),
        new Proposal(proposed.parameters(), Double.NaN, false, false),
        proposed.hasFailed() ? Probe.FAILED : Probe.WORKED);
  }

  @Override
  public Point point(State state) {
    return state.point;
  }

  @Override
  public long worstCaseRuns() {
    return force instanceof Force.Exact
        ? (REFINEMENTS[REFINEMENTS.length - 1] * steps + 1)
            * (1 + derivatives.worstRunsPerGradient())
        : 1;
  }
}
