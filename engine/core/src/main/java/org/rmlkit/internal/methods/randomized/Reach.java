package org.rmlkit.internal.methods.randomized;

import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/** Whether the solver, given the perturbation of a state (z, u), really arrives at z. */
public final class Reach implements TrustRegionSolver.Watcher {
  /** A solve this near to z, in posterior standard deviations, has arrived. */
  private static final double NEAR = 0.1;

  /** Covers the error that finite differences leave in the cost of a minimiser. */
  private static final double COST_MARGIN = 0.01;

  private final Linearization target;
  private final Perturbation perturbation;
  private final double targetCost;

  private Reach(Linearization target, double[] slack) {
    this.target = target;
    perturbation = Minimizer.inverse(target, slack);
    targetCost = perturbation.cost(target.point());
  }

  /** Makes the solve, for only as long as the answer is open. */
  public static boolean holds(Linearization at, double[] slack, ModelAccess model) {
    Reach reach = new Reach(at, slack);
    Point start = model.evaluate(reach.perturbation.anchor());
    return reach.hasArrived(
        TrustRegionSolver.TIGHT.solve(reach.perturbation, start, model, reach).point());
  }

  /** The cost only ever falls, so a solve that is below the target's cost will not arrive. */
  @Override
  public boolean recognizes(Point point) {
    return hasArrived(point) || perturbation.cost(point) < targetCost - COST_MARGIN;
  }

  private boolean hasArrived(Point point) {
    double[] gap = Vectors.minus(point.position(), target.point().position());
    return point.isUsable()
        && Vectors.squaredNorm(gap) + Vectors.squaredNorm(target.jacobian().times(gap))
            < NEAR * NEAR;
  }
}
