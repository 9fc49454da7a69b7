package org.rmlkit.internal.search.solve;

import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.Point;

/**
 * What randomizes a solve.
 *
 * @param anchor the prior draw z₀
 * @param noise the whitened data perturbation e
 */
public record Perturbation(double[] anchor, double[] noise) {
  public static Perturbation draw(int dimension, int residualCount, RandomStream random) {
    return new Perturbation(random.normals(dimension), random.normals(residualCount));
  }

  /** Returns z₀ = 0 and e = 0, for which the minimisers are the posterior's modes. */
  public static Perturbation none(int dimension, int residualCount) {
    return new Perturbation(new double[dimension], new double[residualCount]);
  }

  /** Tells whether the cost is the posterior's own. */
  boolean isNone() {
    return Vectors.squaredNorm(anchor) == 0 && Vectors.squaredNorm(noise) == 0;
  }

  /** Returns ½|z − z₀|² + ½|r − e|². */
  public double cost(Point point) {
    return point.isUsable()
        ? (Vectors.squaredDistance(point.position(), anchor)
                + Vectors.squaredDistance(point.residual(), noise))
            / 2
        : Double.POSITIVE_INFINITY;
  }

  /** Returns u = r − e. */
  public double[] slack(Point point) {
    return Vectors.minus(point.residual(), noise);
  }

  /** Returns z₀ − z − Gᵀu, which is minus the cost's gradient. */
  public double[] descent(Linearization at, double[] slack) {
    double[] position = at.point().position();
    double[] descent = at.jacobian().transposeTimes(slack);
    for (int i = 0; i < descent.length; i++) {
      descent[i] = anchor[i] - position[i] - descent[i];
    }
    return descent;
  }
}
