package org.rmlkit.internal.methods.emulated;

import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.Emulator;
import org.rmlkit.internal.target.Point;

/**
 * Short random walks on an emulated posterior. Weights cannot show a stretch of ridge that no draw
 * has hit, but a walk strays into it.
 */
record Scouts(Emulator emulator, FreeDescent descent) {
  /** With so many, a gap that holds a few percent of the posterior is seldom missed. */
  static final int COUNT = 128;

  /** A walk turns with its ridge this often. */
  private static final int LEGS = 4;

  /** Enough to cross one component of a mixture. */
  private static final int STEPS_PER_LEG = 8;

  /** The scale at which a random walk does best on a Gaussian. */
  private static final double LONGEST_STEP = 2.4;

  /** Returns where a walk from each start ends. */
  List<Point> from(List<Point> starts, long seed) {
    return IntStream.range(0, starts.size())
        .parallel()
        .mapToObj(i -> walk(starts.get(i), RandomStream.of(seed, "scout", i)))
        .toList();
  }

  private Point walk(Point start, RandomStream random) {
    Point point = emulator.at(start.position());
    int dimension = point.position().length;
    for (int leg = 0; leg < LEGS; leg++) {
      Gaussian shape = descent.shapeAt(point);
      for (int step = 0; step < STEPS_PER_LEG; step++) {
        // Most steps are far shorter, since a ridge bends away from its Gaussian.
        double scale = LONGEST_STEP * Math.pow(random.uniform(), 2) / Math.sqrt(dimension);
        double[] offset =
            Vectors.minus(shape.fromStandard(random.normals(dimension)), shape.mean());
        Point trial = emulator.at(Vectors.plusScaled(point.position(), scale, offset));
        if (random.accepts(point.objective() - trial.objective())
            && !emulator.expectsFailure(trial)) {
          point = trial;
        }
      }
    }
    return point;
  }
}
