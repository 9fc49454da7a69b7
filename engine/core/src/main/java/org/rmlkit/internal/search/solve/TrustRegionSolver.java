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

  /** In prior sds: under half the spacing of the modes in the paper's sinusoids. */
  private static final double FIRST_RADIUS = 0.2;

  /** Up to this n the solver learns the second-order term, which it holds as a dense matrix. */
  private static final int LARGEST_SECANT_DIMENSION = 50;

  /** The textbook share of the predicted gain below which the region shrinks. */
  private static final double POOR_RATIO = 0.25;

  /** ... and above which it doubles. */
  private static final double GOOD_RATIO = 0.75;

  /** Nearly any gain is taken, since the run has been paid for. */
  private static final double ACCEPTED_RATIO = 1e-4;

  /** A step that still gained was only a little too long. */
  private static final double SHRINK_IF_BETTER = 0.5;

  /** One that lost was far too long. */
  private static final double SHRINK_IF_WORSE = 0.25;

  /** A gain within a hundredth of the prediction shows a linear model. */
  private static final double LINEAR_SURPRISE = 0.01;

  /** ... for which the region grows faster, to make up for its small start. */
  private static final double GROWTH_IF_LINEAR = 4;

  /** Newton's method on the damping needs about three. */
  private static final int MOST_DAMPINGS = 20;

  /** The region's edge is a guess, and need not be met to better than a tenth. */
  private static final double EDGE_SLACK = 1.1;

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
        if (!(ratio >= POOR_RATIO)) {
          radius = length * (ratio > 0 ? SHRINK_IF_BETTER : SHRINK_IF_WORSE);
        } else if (ratio > GOOD_RATIO) {
          radius =
              Math.max(
                  radius, length * (Math.abs(ratio - 1) < LINEAR_SURPRISE ? GROWTH_IF_LINEAR : 2));
        }
        if (ratio > ACCEPTED_RATIO && predicted > 0) {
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
      for (int i = 0; i < MOST_DAMPINGS && length > EDGE_SLACK * radius; i++) {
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
      return length > EDGE_SLACK * radius ? Vectors.scaled(radius / length, step) : step;
    }
  }
}
