package org.rmlkit.internal.search.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Solution.Stop;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.spi.Ability;

/**
 * L-BFGS with a backtracking line search. A step costs one run and one adjoint, however many
 * parameters and data there are.
 *
 * @param tolerance about the distance from the minimiser, in posterior sds, at which to stop
 * @param preconditioner multiplies by an estimate of the inverse Hessian
 */
public record QuasiNewtonSolver(double tolerance, UnaryOperator<double[]> preconditioner) {
  /** The most model runs of one solve, its starting point included. */
  public static final int WORST_CASE_RUNS = 300;

  /**
   * Gauss-Newton needs several times fewer steps, and wins while a Jacobian costs less than this.
   */
  private static final int CALLS_PER_JACOBIAN_TO_GAIN = 12;

  /** About as many directions as data inform in a field; the pairs cost little beside a run. */
  private static final int PAIRS_KEPT = 30;

  /** Each at least halves the step, so a slope that is still wrong then is noise or a kink. */
  private static final int MOST_BACKTRACKS = 8;

  /** Armijo's usual constant: nearly any decrease will do. */
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** The preconditioner overstates the distance where the data inform, by about five times. */
  private static final double PRECONDITIONER_SLACK = 30;

  /** A parabola through a wild value would shorten the step to nothing. */
  private static final double SHORTEST_BACKTRACK = 0.05;

  /** ... and one through a mild value hardly at all. */
  private static final double LONGEST_BACKTRACK = 0.5;

  /**
   * A pair nearer to a right angle than the root of the rounding error would spoil the estimate.
   */
  private static final double SMALLEST_COSINE = 1e-8;

  /** A step s, the change y of the gradient along it, and sᵀy. */
  private record Pair(double[] step, double[] change, double curvature) {}

  public QuasiNewtonSolver(double tolerance) {
    this(tolerance, UnaryOperator.identity());
  }

  /** Tells whether this needs fewer calls of the model than a {@link TrustRegionSolver}. */
  public static boolean isCheaper(Derivatives derivatives) {
    return derivatives.has(Ability.ADJOINT)
        && derivatives.callsPerJacobian() >= CALLS_PER_JACOBIAN_TO_GAIN;
  }

  /** Solves from the prior draw z₀. */
  public Solution solve(Perturbation perturbation, ModelAccess model) {
    return solve(perturbation, model.evaluate(perturbation.anchor()), model, point -> false);
  }

  /**
   * Solves from a point that has been evaluated.
   *
   * @param recognized tells whether the solve may end at a point
   */
  public Solution solve(
      Perturbation perturbation, Point start, ModelAccess model, Predicate<Point> recognized) {
    int lastRun = model.modelRuns() + WORST_CASE_RUNS - 1 - MOST_BACKTRACKS;
    List<Pair> pairs = new ArrayList<>();
    Point point = start;
    double[] gradient = start.isUsable() ? gradient(perturbation, start, model) : null;
    while (gradient != null) {
      double[] direction = Vectors.scaled(-1, inverseHessianTimes(gradient, pairs));
      double slope = Vectors.dot(direction, gradient);
      // The pairs miss the directions not yet walked, so the preconditioner must agree.
      if (-slope < tolerance * tolerance
          && Vectors.dot(gradient, preconditioner.apply(gradient))
              < PRECONDITIONER_SLACK * tolerance * tolerance) {
        return new Solution(Stop.CONVERGED, point, null);
      }
      if (model.modelRuns() > lastRun) {
        return new Solution(Stop.OUT_OF_STEPS, point, null);
      }
      Point next = search(perturbation, point, direction, slope, model);
      if (!(perturbation.cost(next) < perturbation.cost(point))) {
        return new Solution(next.hasFailed() ? Stop.BLOCKED : Stop.STALLED, point, null);
      }
      if (recognized.test(next)) {
        return new Solution(Stop.RECOGNIZED, next, null);
      }
      double[] nextGradient = gradient(perturbation, next, model);
      if (nextGradient != null) {
        remember(
            Vectors.minus(next.position(), point.position()),
            Vectors.minus(nextGradient, gradient),
            pairs);
      }
      point = next;
      gradient = nextGradient;
    }
    return new Solution(Stop.FAILED, point, null);
  }

  private static double @Nullable [] gradient(
      Perturbation perturbation, Point point, ModelAccess model) {
    double[] pull = model.adjoint(point, perturbation.slack(point));
    return pull == null || !Vectors.isFinite(pull)
        ? null
        : Vectors.plus(pull, Vectors.minus(point.position(), perturbation.anchor()));
  }

  /** Returns the first point along the direction that lowers the cost enough, or the last tried. */
  private static Point search(
      Perturbation perturbation, Point from, double[] direction, double slope, ModelAccess model) {
    double cost = perturbation.cost(from);
    // No step is longer than a prior draw, or aims below a cost of zero.
    double length =
        Math.min(
            Math.min(1, -2 * cost / slope),
            Math.sqrt(direction.length / Vectors.squaredNorm(direction)));
    for (int tried = 1; ; tried++) {
      Point trial = model.evaluate(Vectors.plusScaled(from.position(), length, direction));
      double rise = perturbation.cost(trial) - cost;
      if (rise < SUFFICIENT_DECREASE * length * slope || tried == MOST_BACKTRACKS) {
        return trial;
      }
      double vertexOfParabola = -slope * length / (2 * (rise - slope * length));
      length *= Math.max(SHORTEST_BACKTRACK, Math.min(LONGEST_BACKTRACK, vertexOfParabola));
    }
  }

  private static void remember(double[] step, double[] change, List<Pair> pairs) {
    double curvature = Vectors.dot(step, change);
    if (curvature > SMALLEST_COSINE * Vectors.norm(step) * Vectors.norm(change)) {
      pairs.add(new Pair(step, change, curvature));
    }
    if (pairs.size() > PAIRS_KEPT) {
      pairs.remove(0);
    }
  }

  /** The two-loop recursion. */
  private double[] inverseHessianTimes(double[] gradient, List<Pair> pairs) {
    double[] rest = gradient.clone();
    double[] shares = new double[pairs.size()];
    for (int i = pairs.size() - 1; i >= 0; i--) {
      shares[i] = Vectors.dot(pairs.get(i).step, rest) / pairs.get(i).curvature;
      Vectors.addScaled(rest, -shares[i], pairs.get(i).change);
    }
    double scale = 1;
    if (!pairs.isEmpty()) {
      Pair last = pairs.get(pairs.size() - 1);
      scale = last.curvature / Vectors.dot(last.change, preconditioner.apply(last.change));
    }
    double[] result = Vectors.scaled(scale, preconditioner.apply(rest));
    for (int i = 0; i < pairs.size(); i++) {
      Pair pair = pairs.get(i);
      Vectors.addScaled(
          result, shares[i] - Vectors.dot(pair.change, result) / pair.curvature, pair.step);
    }
    return result;
  }
}
