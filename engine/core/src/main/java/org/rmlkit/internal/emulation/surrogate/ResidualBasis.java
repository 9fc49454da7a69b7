package org.rmlkit.internal.emulation.surrogate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;

/** The few directions in which a long residual varies, so that few outputs have to be fitted. */
final class ResidualBasis {
  /** A few more than the most dimensions; each adds to the time of every prediction. */
  private static final int MOST_DIRECTIONS = 48;

  /** A thirtieth of a noise sd changes no weight. */
  private static final double NEGLIGIBLE_SQUARED_NORM = 1e-3;

  private final List<double[]> directions = new ArrayList<>();

  /** Gram-Schmidt, always on the residual of which most is left. */
  ResidualBasis(List<double[]> residuals) {
    List<double[]> rests = residuals.stream().map(double[]::clone).toList();
    while (directions.size() < MOST_DIRECTIONS) {
      double[] largest = Collections.max(rests, Comparator.comparingDouble(Vectors::squaredNorm));
      if (!(Vectors.squaredNorm(largest) > NEGLIGIBLE_SQUARED_NORM)) {
        break;
      }
      double[] direction = Vectors.scaled(1 / Vectors.norm(largest), largest);
      directions.add(direction);
      rests.forEach(rest -> Vectors.addScaled(rest, -Vectors.dot(rest, direction), direction));
    }
  }

  /** Returns a vector of the same norm: the coordinates, and last the norm of what they miss. */
  double[] compress(double[] residual) {
    double[] rest = residual.clone();
    double[] compressed = new double[directions.size() + 1];
    for (int k = 0; k < directions.size(); k++) {
      compressed[k] = Vectors.dot(rest, directions.get(k));
      Vectors.addScaled(rest, -compressed[k], directions.get(k));
    }
    compressed[directions.size()] = Vectors.norm(rest);
    return compressed;
  }
}
