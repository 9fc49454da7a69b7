package org.rmlkit.internal.search.solve;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Solution.Stop;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/**
 * Levenberg-Marquardt with a trust region. The first radius is small, so that a solve stays in the
 * basin where it starts: the weights of RML are even only if it does.
 *
 * @param tolerance the distance from the minimiser, in posterior standard deviations, at which to
 *     stop
 * @param maxSteps the most trial steps
 */
public record TrustRegionSolver(double tolerance, int maxSteps) {
  /** Accurate enough for weights that hold at the minimiser. */
  public static final TrustRegionSolver TIGHT = new TrustRegionSolver(2e-3, 150);

  /** Accurate enough to place a proposal on a mode. */
  public static final TrustRegionSolver LOOSE = new TrustRegionSolver(0.15, 60);

  private static final double FIRST_RADIUS = 0.2;

  /** Up to this n the solver learns the second-order term, which it holds as a dense matrix. */
  private static final int LARGEST_SECANT_DIMENSION = 50;

  /** Follows a solve, and may end it early. */
  public interface Watcher {
    Watcher NONE = new Watcher() {};

    /** Tells whether the solve may end at this point, before its derivatives are paid for. */
    default boolean recognizes(Point point) {
      return false;
    }

    /** Sees each point at which derivatives were computed. */
    default void passes(Linearization linear) {}
  }

  /** Returns the most model runs of one solve, its starting point included. */
  public long worstCaseRuns(Derivatives derivatives) {
    return (maxSteps + 1) * (1 + derivatives.worstRunsPerJacobian());
  }

  /** Solves from the prior draw z₀. */
  public Solution solve(Perturbation perturbation, ModelAccess model) {
    return solve(perturbation, model.evaluate(perturbation.anchor()), model, Watcher.NONE);
  }

  /** Solves from a point that has been evaluated. */
  public Solution solve(
      Perturbation perturbation, Point start, ModelAccess model, Watcher watcher) {
    return start.isUsable()
        ? new Descent(this, perturbation, model, start).run(watcher)
        : new Solution(Stop.FAILED, start, null);
  }

  /** The state of one solve. */
  private static final class Descent {
    private final TrustRegionSolver settings;
    private final Perturbation perturbation;
    private final ModelAccess model;
    private final int dimension;
    private Point point;
    private double cost;
    private double radius;
    private int steps;

    Descent(TrustRegionSolver settings, Perturbation perturbation, ModelAccess model, Point start) {
      this.settings = settings;
      this.perturbation = perturbation;
      this.model = model;
      point = start;
      cost = perturbation.cost(start);
      dimension = start.position().length;
      radius = FIRST_RADIUS * Math.sqrt(Math.max(1, dimension / 2.0));
    }

    Solution run(Watcher watcher) {
      SecantTerm secant = dimension <= LARGEST_SECANT_DIMENSION ? new SecantTerm(dimension) : null;
      while (!watcher.recognizes(point)) {
        Linearization linear = model.linearize(point);
        if (linear == null) {
          return new Solution(Stop.FAILED, point, null);
        }
        watcher.passes(linear);
        double[] slack = perturbation.slack(point);
        Stop stop = step(hessian(linear, slack, secant), perturbation.descent(linear, slack));
        if (stop != null) {
          return new Solution(stop, point, linear);
        }
        if (perturbation.isNone()) {
          // Only after a step, so that the start's own surroundings are still seen.
          point = model.withBestNoise(point);
          cost = perturbation.cost(point);
        }
      }
      return new Solution(Stop.RECOGNIZED, point, null);
    }

    private Hessian hessian(Linearization linear, double[] slack, @Nullable SecantTerm secant) {
      if (secant == null) {
        return Hessian.gaussNewton(linear.jacobian());
      }
      double[] gram = linear.jacobian().columnGram();
      Hessian corrected =
          secant.update(linear, slack, cost)
              ? Hessian.Dense.ifConvex(Vectors.plus(gram, secant.matrix()), dimension)
              : null;
      return corrected != null ? corrected : Hessian.Dense.of(gram, dimension, 0);
    }

    /** Tries steps until one helps, and then returns null; or else says why the solve ends. */
    private @Nullable Stop step(Hessian hessian, double[] descent) {
      double[] newton = hessian.solve(descent);
      if (Vectors.dot(newton, descent) < settings.tolerance * settings.tolerance) {
        return Stop.CONVERGED;
      }
      boolean blocked = false;
      while (steps++ < settings.maxSteps) {
        double[] step = withinRadius(hessian, descent, newton);
        double length = Vectors.norm(step);
        double predicted = Vectors.dot(step, descent) - hessian.quadraticForm(step) / 2;
        Point trial = model.evaluate(Vectors.plus(point.position(), step));
        double trialCost = perturbation.cost(trial);
        double ratio = (cost - trialCost) / predicted;
        if (!(ratio >= 0.25)) {
          radius = length * (ratio > 0 ? 0.5 : 0.25);
        } else if (ratio > 0.75) {
          radius = Math.max(radius, length * (Math.abs(ratio - 1) < 0.01 ? 4 : 2));
        }
        if (ratio > 1e-4 && predicted > 0) {
          point = trial;
          cost = trialCost;
          return null;
        }
        blocked |= trial.hasFailed();
        if (predicted < settings.tolerance * settings.tolerance / 2) {
          return blocked ? Stop.BLOCKED : Stop.STALLED;
        }
      }
      return Stop.OUT_OF_STEPS;
    }

    /**
     * Finds the damping that puts the step on the region's edge, by Newton's method on 1/length.
     */
    private double[] withinRadius(Hessian hessian, double[] descent, double[] newton) {
      Hessian damped = hessian;
      double[] step = newton;
      double length = Vectors.norm(step);
      double damping = 0;
      for (int i = 0; i < 20 && length > 1.1 * radius; i++) {
        double increase =
            (length / radius - 1) * length * length / Vectors.dot(step, damped.solve(step));
        if (!(increase > 0 && increase < Double.POSITIVE_INFINITY)) {
          break;
        }
        damping += increase;
        damped = hessian.damped(damping);
        step = damped.solve(descent);
        length = Vectors.norm(step);
      }
      return length > 1.1 * radius ? Vectors.scaled(radius / length, step) : step;
    }
  }
}
