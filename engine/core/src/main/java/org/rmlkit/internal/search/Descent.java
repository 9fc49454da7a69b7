package org.rmlkit.internal.search;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.QuasiNewtonSolver;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.search.solve.TrustRegionSolver;
import org.rmlkit.internal.target.Derivatives;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * One loose solve toward a mode.
 *
 * @param path the last points on its way, with their derivatives
 * @param steepest the greatest length that each column of the Jacobian had on the whole way
 */
record Descent(Solution.Stop stop, Point end, List<Linearization> path, double[] steepest) {
  /** 16 MB of Jacobians for each solve in progress. */
  private static final long MOST_NUMBERS_PER_PATH = 2_000_000;

  /** Points on the way are kept within this of the objective, by factor; higher ones lack mass. */
  private static final double PATH_DEPTH = 30;

  /** Returns the most model runs of one, with a run to restore its start. */
  static long worstCaseRuns(Derivatives derivatives) {
    return 1
        + (QuasiNewtonSolver.isCheaper(derivatives) ? QuasiNewtonSolver.WORST_CASE_RUNS : 0)
        + TrustRegionSolver.LOOSE.worstCaseRuns(derivatives);
  }

  /**
   * Solves.
   *
   * @param known tells whether the solve may end at a point
   */
  static Descent from(
      Point start,
      Predicate<Point> known,
      int factorCount,
      HeldSteps held,
      Target target,
      ModelAccess model) {
    long kept = MOST_NUMBERS_PER_PATH / target.residualCount() / target.dimension();
    Deque<Linearization> path = new ArrayDeque<>();
    double[] steepest = new double[target.dimension()];
    TrustRegionSolver.Watcher watcher =
        new TrustRegionSolver.Watcher() {
          @Override
          public boolean recognizes(Point point) {
            return known.test(point);
          }

          @Override
          public void passes(Linearization at) {
            double highest = at.point().objective() + PATH_DEPTH * Math.max(1, factorCount);
            while (!path.isEmpty()
                && (path.size() >= kept || path.getFirst().point().objective() > highest)) {
              path.removeFirst();
            }
            path.add(at);
            double[] slopes = columnLengths(at);
            Arrays.setAll(steepest, j -> Math.max(steepest[j], slopes[j]));
          }
        };
    Point near = held.centred(model.restore(start));
    Perturbation none = held.holding(near);
    if (QuasiNewtonSolver.isCheaper(target.derivatives())) {
      near =
          new QuasiNewtonSolver(TrustRegionSolver.LOOSE.tolerance())
              .solve(none, near, model, known)
              .point();
    }
    // Gauss-Newton always takes the last steps, since a site needs its Jacobian.
    Solution solution = TrustRegionSolver.LOOSE.solve(none, near, model, watcher);
    return new Descent(solution.stop(), solution.point(), List.copyOf(path), steepest);
  }

  private static double[] columnLengths(Linearization at) {
    Matrix jacobian = at.jacobian();
    return IntStream.range(0, jacobian.columns())
        .mapToDouble(j -> Vectors.norm(jacobian.column(j)))
        .toArray();
  }

  /** Returns the derivatives nearest to the end, if it needed any. */
  Optional<Linearization> last() {
    return path.isEmpty() ? Optional.empty() : Optional.of(path.get(path.size() - 1));
  }

  /**
   * What the catalogues keep of a descent, which is far smaller than its Jacobians.
   *
   * @param objectives each factor's, at the end
   * @param path the fit of each factor at each point
   * @param lastSlopes the length of each column of the last Jacobian
   * @param isStray whether it found a minimum that the factors cannot describe
   */
  record Digest(
      Solution.Stop stop,
      Point end,
      double[] objectives,
      List<List<LocalFit>> path,
      double[] steepest,
      double[] lastSlopes,
      boolean isStray) {}

  /**
   * Reduces it to what the catalogues keep.
   *
   * @param pointsHeld how many points are held beside its end
   */
  Digest digest(List<Factor> factors, HeldSteps held, int pointsHeld) {
    boolean isStray =
        stop == Solution.Stop.CONVERGED
            && last().filter(at -> !factors.stream().allMatch(f -> f.describes(at))).isPresent();
    return new Digest(
        stop,
        end.asOneOf(pointsHeld),
        factors.stream().mapToDouble(factor -> factor.objective(end)).toArray(),
        path.stream()
            .map(
                at ->
                    factors.stream()
                        .map(factor -> held.confined(LocalFit.of(factor, at), at.point()))
                        .toList())
            .toList(),
        steepest,
        last().map(Descent::columnLengths).orElse(steepest),
        isStray);
  }
}
