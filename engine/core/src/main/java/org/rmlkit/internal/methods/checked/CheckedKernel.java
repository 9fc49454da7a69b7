package org.rmlkit.internal.methods.checked;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.methods.chain.Kernel;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.Reach;
import org.rmlkit.internal.methods.randomized.SlackDensity;
import org.rmlkit.internal.methods.randomized.Solves;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.SecondDerivatives;
import org.rmlkit.internal.target.Target;

/**
 * Checked RML, in cycles of steps. A cycle opens with a local move, a fresh u, and a check that the
 * solver could have proposed this (z, u). If so, each step is an independence move by one solve. If
 * not, no such move could be accepted, and the chain rests for the cycle at no cost. That check is
 * what makes the chain exact, and a state that a solve has proposed needs none.
 *
 * @param cycle the steps of a cycle
 * @param screens whether a proposal must first pass a Metropolis test that leaves out the second
 *     derivatives, which are then paid for only if it does (delayed acceptance)
 */
record CheckedKernel(Target target, SlackDensity.Tether tether, int cycle, boolean screens)
    implements Kernel<CheckedKernel.State> {

  /**
   * The weight of a state (z, u).
   *
   * @param screening the log weight with I + GᵀG in place of H
   */
  record Weight(double screening, double log) {}

  /**
   * Where a chain stands.
   *
   * @param second the second derivatives there, if they have been paid for
   * @param weight null unless the solver reaches the state
   * @param stepsLeft in this cycle
   */
  record State(
      Linearization at,
      @Nullable SecondDerivatives second,
      @Nullable Weight weight,
      int stepsLeft) {

    static State startingAt(Minimizer minimizer) {
      return new State(minimizer.at(), minimizer.second(), null, 0);
    }
  }

  CheckedKernel withCycle(int steps) {
    return new CheckedKernel(target, tether, steps, screens);
  }

  @Override
  public Step<State> step(State from, RandomStream random, ModelAccess model) {
    if (from.stepsLeft > 0) {
      State state = new State(from.at, from.second, from.weight, from.stepsLeft - 1);
      return propose(state, Probe.NONE, random, model);
    }
    int mishapsBefore = model.mishaps();
    Linearization moved = LocalMove.from(from.at, random, model);
    Probe probe = model.mishaps() > mishapsBefore ? Probe.FAILED : Probe.WORKED;
    State state =
        moved == null
            ? open(from.at, from.second, random, model)
            : open(moved, null, random, model);
    return propose(state, probe, random, model);
  }

  private State open(
      Linearization at, @Nullable SecondDerivatives known, RandomStream random, ModelAccess model) {
    SlackDensity density = new SlackDensity(at);
    double[] slack = density.draw(tether, random);
    if (!Reach.holds(at, slack, model)) {
      return new State(at, known, null, cycle - 1);
    }
    SecondDerivatives second = known == null ? model.secondDerivatives(at) : known;
    Minimizer current = second == null ? null : Minimizer.of(at, second, slack, model);
    double numerator = density.logWeightTimesDeterminant(tether, slack);
    Weight weight =
        current == null
            ? null
            : new Weight(
                numerator - density.logGaussNewtonDeterminant(),
                numerator - current.logDeterminant());
    return new State(at, second, weight, cycle - 1);
  }

  private Step<State> propose(State state, Probe probe, RandomStream random, ModelAccess model) {
    Weight current = state.weight;
    if (current == null) {
      return new Step<>(state, null, probe);
    }
    Perturbation perturbation = Solves.perturbation(target, random);
    Solution solution = TrustRegionSolver.TIGHT.solve(perturbation, model);
    double[] parameters = solution.point().parameters();
    Linearization at = solution.linear();
    if (solution.stop() != Solution.Stop.CONVERGED || at == null) {
      boolean stalled = solution.stop() == Solution.Stop.STALLED;
      return new Step<>(
          state, new Proposal(parameters, Double.NEGATIVE_INFINITY, false, stalled), probe);
    }
    SlackDensity density = new SlackDensity(at);
    double[] slack = Minimizer.stationarySlack(perturbation, at);
    double numerator = density.logWeightTimesDeterminant(tether, slack);
    double screening = numerator - density.logGaussNewtonDeterminant();
    double screenedRatio = screens ? screening - current.screening : 0;
    if (!random.accepts(screenedRatio)) {
      return new Step<>(state, new Proposal(parameters, screening, false, false), probe);
    }
    SecondDerivatives second = model.secondDerivatives(at);
    Minimizer proposed = second == null ? null : Minimizer.of(at, second, slack, model);
    double logWeight =
        proposed == null ? Double.NEGATIVE_INFINITY : numerator - proposed.logDeterminant();
    boolean moves = random.accepts(logWeight - current.log - screenedRatio);
    State next =
        moves ? new State(at, second, new Weight(screening, logWeight), state.stepsLeft) : state;
    return new Step<>(next, new Proposal(parameters, logWeight, moves, false), probe);
  }

  @Override
  public Point point(State state) {
    return state.at.point();
  }

  @Override
  public long worstCaseRuns() {
    return 2 * Solves.worstCaseRuns(target) + 1 + target.derivatives().worstRunsPerJacobian();
  }
}
