package org.rmlkit.internal.methods.plain;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.RoundPlanner;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.randomized.Solves;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.solve.QuasiNewtonSolver;
import org.rmlkit.internal.target.Target;

/** Plain RML, which takes the minimisers themselves as draws. It is not exact. */
public final class MinimizerSampler implements Sampler {
  /** Fills a small cluster, and shows what a solve costs. */
  private static final int FIRST_ROUND = 16;

  /** Every solve that converges is a draw, so only constant failure takes so many. */
  private static final int PATIENCE = 2000;

  /** In posterior sds; no weight depends on it, and the draws' own error is larger. */
  private static final double QUASI_NEWTON_TOLERANCE = 0.02;

  private final Target target;
  private final Solves<Double> solves;
  private final RoundPlanner planner = new RoundPlanner(FIRST_ROUND, PATIENCE);

  public MinimizerSampler(Target target, long seed) {
    this.target = target;
    Solves.Recipe<Double> alike =
        (perturbation, solution, model) ->
            solution.point().isUsable() ? 0 : Double.NEGATIVE_INFINITY;
    solves =
        QuasiNewtonSolver.isCheaper(target.derivatives())
            ? new Solves<>(
                target,
                seed,
                QuasiNewtonSolver.WORST_CASE_RUNS,
                Solves.recipe(new QuasiNewtonSolver(QUASI_NEWTON_TOLERANCE)::solve, alike))
            : new Solves<>(target, seed, Solves.worstCaseRuns(target), alike);
  }

  @Override
  public void advance(Goal goal) {
    long runsBefore = target.modelRuns();
    long limit =
        goal.countsProposals() ? Long.MAX_VALUE : Math.max(1, goal.ess() - (long) planner.ess());
    int made = solves.add((int) Math.min(limit, planner.nextRound(goal)));
    planner.add(made, target.modelRuns() - runsBefore);
    planner.measured((double) solves.weights.stream().filter(Double::isFinite).count());
  }

  @Override
  public boolean isFinished(Goal goal) {
    return planner.isFinished(goal, true);
  }

  @Override
  public double ess() {
    return planner.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return planner.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    double[] logWeights = solves.weights.stream().mapToDouble(weight -> weight).toArray();
    double[][] rows =
        IntStream.range(0, solves.size())
            .filter(i -> Double.isFinite(logWeights[i]))
            .mapToObj(solves.parameters::get)
            .toArray(double[][]::new);
    Resampled draws =
        new Resampled(new Draws(rows, 1, false), EntryFigures.alike(target.prior(), rows.length));
    Sample.Body body = solves.body(draws, logWeights, Optional.empty(), planner.hasStalled());
    return new Sample(new PlainMethod(), Map.of(), body, solves.search());
  }
}
