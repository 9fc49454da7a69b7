package org.rmlkit.internal.methods.augmented;

import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.methods.randomized.MoveRate;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.target.Point;

/**
 * The weight of the paper's Algorithm 2, reduced to the few numbers from which it follows for any ρ
 * and γ. Its density for u is N(γr/ρ, γ(1 − γ)/ρ² I).
 *
 * @param base log π(z) minus the log density of the proposal (z, u)
 * @param slackSquared uᵀu
 * @param cross uᵀr
 * @param residualSquared rᵀr
 */
public record AugmentedWeight(
    double base, double slackSquared, double cross, double residualSquared, int residualCount) {

  static final AugmentedWeight ZERO = new AugmentedWeight(Double.NEGATIVE_INFINITY, 0, 0, 0, 0);

  /** The acceptance is flat to within a percent over a step of this grid. */
  private static final int GRID_STEPS = 24;

  /** These give the acceptance to about a percent. */
  private static final int MOST_SOLVES_FOR_TUNING = 1000;

  /** ρ and γ are tried up to 0.993, about the paper's largest. */
  private static final double WIDEST_LOGIT = 5;

  /** ρ is tried down to 0.007, below the paper's smallest. */
  private static final double LOWEST_RHO_LOGIT = -5;

  /** γ is tried down to 1e-7, as precise data need a tiny one. */
  private static final double LOWEST_GAMMA_LOGIT = -16;

  /** Stands where no solve says better. */
  private static final double MIDDLE = 0.5;

  /** The paper's ρ and γ. */
  public record Shape(double rho, double gamma) {}

  public static AugmentedWeight of(Perturbation perturbation, Minimizer state) {
    Point point = state.at().point();
    double perturbed =
        Vectors.squaredNorm(perturbation.anchor()) + Vectors.squaredNorm(perturbation.noise());
    return new AugmentedWeight(
        perturbed / 2 - point.objective() - state.logDeterminant(),
        Vectors.squaredNorm(state.slack()),
        slackTimesResidual(state),
        2 * point.misfit(),
        state.slack().length);
  }

  private static double slackTimesResidual(Minimizer state) {
    return Vectors.dot(state.slack(), state.at().point().residual());
  }

  public double log(Shape shape) {
    double rho = shape.rho;
    double gamma = shape.gamma;
    double variance = gamma * (1 - gamma);
    double squared =
        rho * rho * slackSquared - 2 * rho * gamma * cross + gamma * gamma * residualSquared;
    return base - squared / (2 * variance) + residualCount * Math.log(rho * rho / variance) / 2;
  }

  /** Chooses what the user left open for the highest acceptance. It costs no model run. */
  static Shape tune(List<AugmentedWeight> weights, OptionalDouble rho, OptionalDouble gamma) {
    List<AugmentedWeight> used =
        weights.subList(0, Math.min(weights.size(), MOST_SOLVES_FOR_TUNING));
    Shape best = new Shape(rho.orElse(MIDDLE), gamma.orElse(MIDDLE));
    double bestRate = Double.NEGATIVE_INFINITY;
    for (double tryRho : candidates(rho, LOWEST_RHO_LOGIT)) {
      for (double tryGamma : candidates(gamma, LOWEST_GAMMA_LOGIT)) {
        Shape shape = new Shape(tryRho, tryGamma);
        double[] logs = used.stream().mapToDouble(weight -> weight.log(shape)).toArray();
        double rate = MoveRate.log(logs) - Vectors.logSumExp(logs);
        if (rate > bestRate) {
          bestRate = rate;
          best = shape;
        }
      }
    }
    return best;
  }

  /** Returns the given value, or else values between 0 and 1 that are even in their logit. */
  private static double[] candidates(OptionalDouble given, double lowestLogit) {
    if (given.isPresent()) {
      return new double[] {given.getAsDouble()};
    }
    double[] values = new double[GRID_STEPS + 1];
    for (int i = 0; i <= GRID_STEPS; i++) {
      values[i] = 1 / (1 + Math.exp(-lowestLogit - i * (WIDEST_LOGIT - lowestLogit) / GRID_STEPS));
    }
    return values;
  }
}
