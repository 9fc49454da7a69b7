package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Moves the coordinates that never reach the model to their best values for one run's outputs. A
 * solve would otherwise pay a run and a Jacobian for each step of the way.
 */
final class NoiseFit {
  /** More would make each step's dense algebra dearer than a cheap model's runs. */
  private static final int MOST_COORDINATES = 50;

  /** A step shrinks a residual about threefold, so these cover an sd that is 10⁹ too small. */
  private static final int MOST_STEPS = 20;

  /** A step that promises less than this is a seventh of a posterior sd long, as a solve's last. */
  private static final double LEAST_GAIN = 0.01;

  /** In prior sds. Where the sd is far too large, the residuals show no curvature to go by. */
  private static final double LONGEST_STEP = 1;

  /** A step that is quartered so often without any gain is at a kink. */
  private static final int MOST_SHORTENINGS = 4;

  private NoiseFit() {}

  static Point from(Point start, Derivatives derivatives, ModelAccess model) {
    int[] free =
        IntStream.range(0, start.position().length)
            .filter(j -> Arrays.binarySearch(derivatives.modelCoordinates, j) < 0)
            .toArray();
    Point point = start;
    for (int steps = 0;
        steps < MOST_STEPS && free.length > 0 && free.length <= MOST_COORDINATES;
        steps++) {
      Point next = step(point, free, derivatives, model);
      if (!(next.objective() < point.objective())) {
        break;
      }
      point = next;
    }
    return point;
  }

  /** Makes one Gauss-Newton step, or stays. */
  private static Point step(Point from, int[] free, Derivatives derivatives, ModelAccess model) {
    double[][] all = new ChainRule(from, derivatives).freeColumns();
    List<double[]> columns = Arrays.stream(free).mapToObj(j -> all[j]).toList();
    Matrix slopes = Matrix.ofColumns(from.residual().length, columns);
    double[] gradient =
        Vectors.plus(Vectors.select(from.position(), free), slopes.transposeTimes(from.residual()));
    Cholesky curvature = Cholesky.of(slopes.columnGram(), free.length, 1);
    double[] newton = curvature == null ? new double[free.length] : curvature.solve(gradient);
    if (!(Vectors.dot(newton, gradient) / 2 > LEAST_GAIN)) {
      return from;
    }
    double share = Math.min(1, LONGEST_STEP / Vectors.norm(newton));
    for (int tries = 0; tries <= MOST_SHORTENINGS; tries++, share /= 4) {
      double[] position = from.position().clone();
      for (int k = 0; k < free.length; k++) {
        position[free[k]] -= share * newton[k];
      }
      Point trial = model.evaluateNear(from, position);
      if (trial.objective() < from.objective()) {
        return trial;
      }
    }
    return from;
  }
}
