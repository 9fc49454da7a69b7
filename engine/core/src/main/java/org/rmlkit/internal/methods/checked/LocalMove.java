package org.rmlkit.internal.methods.checked;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/**
 * A Langevin step preconditioned by I + GᵀG, in the Crank-Nicolson form, which is always accepted
 * where the model is linear. It connects the points that no solve reaches.
 */
final class LocalMove {
  /** Steps are a random fraction of the local width, down to this one. */
  private static final double SMALLEST_FRACTION = 0.1;

  private final Cholesky precision;
  private final double[] mean;
  private final double fraction;

  private LocalMove(Linearization at, double fraction) {
    this.fraction = fraction;
    precision = Cholesky.ofSemidefinite(at.jacobian().columnGram(), at.jacobian().columns(), 1);
    double drift = 1 - Math.sqrt(1 - fraction * fraction);
    mean = Vectors.plusScaled(at.point().position(), -drift, precision.solve(at.gradient()));
  }

  /** Returns where the chain goes, or null if it stays. */
  static @Nullable Linearization from(Linearization here, RandomStream random, ModelAccess model) {
    double fraction = Math.pow(SMALLEST_FRACTION, Math.pow(random.uniform(), 2));
    LocalMove forward = new LocalMove(here, fraction);
    Point point = model.evaluate(forward.draw(random));
    Linearization there = point.isUsable() ? model.linearize(point) : null;
    if (there == null) {
      return null;
    }
    double logRatio =
        here.point().objective()
            - point.objective()
            + new LocalMove(there, fraction).logDensity(here.point().position())
            - forward.logDensity(point.position());
    return random.accepts(logRatio) ? there : null;
  }

  private double[] draw(RandomStream random) {
    return Vectors.plusScaled(mean, fraction, precision.solveUpper(random.normals(mean.length)));
  }

  private double logDensity(double[] position) {
    double squared = precision.squaredDistance(position, mean) / (fraction * fraction);
    return (precision.logDeterminant() - squared) / 2;
  }
}
