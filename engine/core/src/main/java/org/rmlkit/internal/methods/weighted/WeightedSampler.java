package org.rmlkit.internal.methods.weighted;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.methods.RoundPlanner;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.randomized.SlackDensity;
import org.rmlkit.internal.methods.randomized.Solves;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.Curvature;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.QuasiNewtonSolver;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * RML minimisers with Gauss-Newton weights, log w = −½ log det W − ½ ηᵀW⁻¹η for W = I + GGᵀ. That
 * leaves out the second derivatives and the solver's reach, so it is not exact.
 */
public final class WeightedSampler implements Sampler {
  /** Enough solves to fill some slots, and to measure the cost of one. */
  private static final int FIRST_ROUND = 16;

  /** The solves of a default study, before which a slow gain is no stall. */
  private static final int PATIENCE = 2000;

  /**
   * Resampling loses a little of the weights' effective size, so the study goes a little further.
   */
  private static final double KEPT_BY_RESAMPLING = 0.95;

  /** Directions with less curvature than this hardly slow a solve, and need no preconditioning. */
  private static final double WEAKEST_CURVATURE = 0.1;

  /** The weights' power is lowered by this factor at a time, which is fine enough. */
  private static final double EXPONENT_STEP = 0.9;

  /** At this power the weights are as good as equal. */
  private static final double SMALLEST_EXPONENT = 1e-3;

  /** Weights that are only approximate are flattened until they keep this share of the solves. */
  private static final double LEAST_EFFICIENCY = 0.5;

  private final Target target;
  private final long seed;
  private final Point central;
  private final RoundPlanner planner = new RoundPlanner(FIRST_ROUND, PATIENCE);
  private @Nullable Solves<Double> solves;

  /**
   * Makes the sampler.
   *
   * @param central a usable point, whose curvature speeds up the solves
   */
  public WeightedSampler(Target target, long seed, Point central) {
    this.target = target;
    this.seed = seed;
    this.central = central;
  }

  @Override
  public void advance(Goal goal) {
    if (solves == null) {
      solves = start();
    }
    long runsBefore = target.modelRuns();
    int made = solves.add(planner.nextRound(goal));
    planner.add(made, target.modelRuns() - runsBefore);
    planner.measured(KEPT_BY_RESAMPLING * Weights.ess(weights(solves, exponent(solves))));
  }

  private Solves<Double> start() {
    if (!QuasiNewtonSolver.isCheaper(target.derivatives())) {
      return new Solves<>(
          target,
          seed,
          TrustRegionSolver.LOOSE.worstCaseRuns(target.derivatives()),
          Solves.recipe(TrustRegionSolver.LOOSE::solve, WeightedSampler::weigh));
    }
    QuasiNewtonSolver solver =
        new QuasiNewtonSolver(TrustRegionSolver.LOOSE.tolerance(), preconditioner());
    return new Solves<>(
        target,
        seed,
        QuasiNewtonSolver.WORST_CASE_RUNS + target.derivatives().worstRunsPerJacobian(),
        Solves.recipe(solver::solve, WeightedSampler::weigh));
  }

  private UnaryOperator<double[]> preconditioner() {
    return target
        .each(
            Phase.TUNING,
            1,
            1 + target.derivatives().worstRunsPerJacobian(),
            (i, model) -> Optional.ofNullable(model.linearize(model.restore(central))))
        .stream()
        .flatMap(Optional::stream)
        .map(at -> Curvature.posterior(List.of(Curvature.at(at)), WEAKEST_CURVATURE))
        .<UnaryOperator<double[]>>map(laplace -> laplace::covarianceTimes)
        .findFirst()
        .orElse(UnaryOperator.identity());
  }

  private static Double weigh(Perturbation perturbation, Solution solution, ModelAccess model) {
    Linearization at = solution.linear();
    if (at == null && solution.point().isUsable()) {
      at = model.linearize(solution.point());
    }
    if (at == null) {
      return Double.NEGATIVE_INFINITY;
    }
    SlackDensity slack = new SlackDensity(at);
    return slack.logScale(SlackDensity.Tether.NONE) - slack.logGaussNewtonDeterminant();
  }

  /** Returns the power to which the weights are raised. */
  private static double exponent(Solves<Double> made) {
    long usable = made.weights.stream().filter(Double::isFinite).count();
    double exponent = 1;
    while (exponent > SMALLEST_EXPONENT
        && Weights.ess(weights(made, exponent)) < LEAST_EFFICIENCY * usable) {
      exponent *= EXPONENT_STEP;
    }
    return exponent;
  }

  private static double[] weights(Solves<Double> made, double exponent) {
    return Vectors.normalizedWeights(logWeights(made, exponent));
  }

  private static double[] logWeights(Solves<Double> made, double exponent) {
    return made.weights.stream().mapToDouble(logWeight -> exponent * logWeight).toArray();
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
    if (solves == null || solves.weights.stream().noneMatch(Double::isFinite)) {
      Draws only = new Draws(new double[][] {central.parameters()}, 1, false);
      Sample.Body body = Sample.Body.unproposed(only, EntryFigures.alike(target.prior(), 1));
      return new Sample(new WeightedMethod(), Map.of(), body, SearchFindings.unlisted(0, 0))
          .with(
              Remarks.doubt(
                  "No solve has come to an end, so the only draw is where they start. Method ensemble-rml needs no solves."));
    }
    double exponent = exponent(solves);
    double[] weights = weights(solves, exponent);
    Resampled resampled =
        Resampled.of(target.prior(), solves.parameters.toArray(double[][]::new), weights, seed);
    Sample.Body body =
        solves.body(
            resampled,
            logWeights(solves, exponent),
            Optional.of(Resampled.health(weights, OptionalDouble.empty())),
            planner.hasStalled());
    return new Sample(
        new WeightedMethod(), Map.of("weight_exponent", exponent), body, solves.search());
  }
}
