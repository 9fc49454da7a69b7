package org.rmlkit.internal.methods.emulated;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/** Levenberg-Marquardt on an emulator, which costs no runs. */
final class FreeDescent {
  /** Well above an emulator's rounding, and well below the length over which it bends. */
  private static final double DIFFERENCE = 1e-4;

  /** A descent that needs more is in a narrow valley, and the next one goes on with it. */
  private static final int MOST_STEPS = 12;

  /** A step that gains less than this is within a seventh of an sd of the minimum. */
  private static final double SMALLEST_GAIN = 0.01;

  /** A descent that has come this close to the edge of its ball has reached it. */
  private static final double EDGE_SHARE = 0.9;

  /** Each failure shortens a step to a third, so this many take it below any use. */
  private static final int MOST_FAILURES = 6;

  /** The gradient of the objective, and its Gauss-Newton Hessian I + GᵀG, flat. */
  private record Slope(double[] gradient, double[] hessian) {}

  private final Function<double[], Point> emulator;

  private final Steps steps;

  FreeDescent(Function<double[], Point> emulator, Steps steps) {
    this.emulator = emulator;
    this.steps = steps;
  }

  /** Tells whether a descent of this length was stopped by its ball. */
  static boolean reachesEdge(double length, double radius) {
    return length >= EDGE_SHARE * radius;
  }

  /**
   * Descends from a usable point, and then from each jump of a discrete entry, to the lowest end.
   */
  Point withJump(Point start, double radius) {
    Point best = from(start, radius);
    for (double[] jump : steps.jumpsFrom(start.position())) {
      Point other = emulator.apply(jump);
      Point end = other.isUsable() ? from(other, radius) : other;
      best = end.objective() < best.objective() - SMALLEST_GAIN ? end : best;
    }
    return best;
  }

  /** Descends from a usable point, no further than the radius, and with its discrete entries. */
  Point from(Point start, double radius) {
    Point point = start;
    for (int i = 0; i < MOST_STEPS; i++) {
      double travelled = Math.sqrt(Vectors.squaredDistance(start.position(), point.position()));
      Point next = reachesEdge(travelled, radius) ? null : step(point, radius - travelled);
      if (next == null) {
        break;
      }
      double gain = point.objective() - next.objective();
      point = next;
      if (gain < SMALLEST_GAIN) {
        break;
      }
    }
    return point;
  }

  /** Returns the Gaussian that the slopes at a usable point stand for. */
  Gaussian shapeAt(Point point) {
    double[] hessian = slope(point).hessian;
    int size = point.position().length;
    for (int j : steps.coordinates()) {
      hessian[j * size + j] = steps.precision(point.position(), j);
    }
    return new Gaussian(point.position(), Cholesky.ofSemidefinite(hessian, size, 0));
  }

  private @Nullable Point step(Point point, double longest) {
    Slope slope = slope(point);
    double allowed = longest;
    for (int failures = 0; failures < MOST_FAILURES; failures++) {
      double[] step = dampedStep(slope, allowed);
      Point trial = emulator.apply(Vectors.minus(point.position(), step));
      if (trial.objective() < point.objective()) {
        return trial;
      }
      allowed = Vectors.norm(step) / 3;
    }
    return null;
  }

  /** Returns the Newton step with about the least damping that keeps it this short. */
  private static double[] dampedStep(Slope slope, double longest) {
    int size = slope.gradient.length;
    double damping = 0;
    while (true) {
      Cholesky damped = Cholesky.ofSemidefinite(slope.hessian, size, damping);
      double[] step = damped.solve(slope.gradient);
      double length = Vectors.norm(step);
      // Newton's method on 1/length, which approaches the edge from outside.
      double increase =
          (length / longest - 1) * length * length / Vectors.dot(step, damped.solve(step));
      if (EDGE_SHARE * length <= longest
          || !(increase > 0 && increase < Double.POSITIVE_INFINITY)) {
        return length > longest ? Vectors.scaled(longest / length, step) : step;
      }
      damping += increase;
    }
  }

  private Slope slope(Point point) {
    int size = point.position().length;
    double[] gradient = point.position().clone();
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      double difference = DIFFERENCE;
      Point moved =
          emulator.apply(Vectors.plusScaled(point.position(), difference, Vectors.unit(size, j)));
      if (!moved.isUsable()) {
        difference = -DIFFERENCE;
        moved =
            emulator.apply(Vectors.plusScaled(point.position(), difference, Vectors.unit(size, j)));
      }
      if (!moved.isUsable() || !steps.agree(point.parameters(), moved.parameters())) {
        moved = point;
      }
      double[] column =
          Vectors.scaled(1 / difference, Vectors.minus(moved.residual(), point.residual()));
      columns.add(column);
      gradient[j] += Vectors.dot(column, point.residual());
    }
    for (int j : steps.coordinates()) {
      gradient[j] = 0;
    }
    double[] hessian = Matrix.ofColumns(point.residual().length, columns).columnGram();
    for (int j = 0; j < size; j++) {
      hessian[j * size + j] += 1;
    }
    return new Slope(gradient, hessian);
  }
}
