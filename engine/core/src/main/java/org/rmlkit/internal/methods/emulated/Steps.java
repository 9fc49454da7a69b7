package org.rmlkit.internal.methods.emulated;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;

/**
 * The discrete entries of x, which are steps in z. A descent keeps to the middle of a step, and
 * changes it only by a jump.
 *
 * @param coordinates those of z that choose the steps
 */
record Steps(Prior prior, int[] entries, int[] coordinates) {
  /** A Gaussian this many times as wide as a step holds the step's mass: 1/√(2π). */
  private static final double SD_PER_WIDTH = 0.4;

  static Steps of(Prior prior) {
    return new Steps(
        prior,
        IntStream.range(0, prior.entryCount()).filter(prior::isDiscrete).toArray(),
        prior.parameters().stream()
            .filter(parameter -> prior.isDiscrete(parameter.offset()))
            .flatMapToInt(parameter -> Arrays.stream(prior.coordinatesOf(parameter)))
            .toArray());
  }

  /** Returns z moved to the middle of its steps. */
  double[] centred(double[] position) {
    double[] centred = position.clone();
    if (entries.length > 0) {
      prior
          .toGaussian(prior.toPhysical(position))
          .ifPresent(middle -> Arrays.stream(coordinates).forEach(j -> centred[j] = middle[j]));
    }
    return centred;
  }

  /** Tells whether two values of x agree in every discrete entry. */
  boolean agree(double[] one, double[] other) {
    return Arrays.equals(Vectors.select(one, entries), Vectors.select(other, entries));
  }

  /** Returns z with one discrete entry changed, in each way that is worth a try. */
  List<double[]> jumpsFrom(double[] position) {
    if (entries.length == 0) {
      return List.of();
    }
    double[] parameters = prior.toPhysical(position);
    return prior.neighbours(position).stream()
        .filter(other -> !agree(parameters, prior.toPhysical(other)))
        .toList();
  }

  /**
   * Returns the precision, along one of the coordinates, of a Gaussian that stands for z's step.
   */
  double precision(double[] position, int coordinate) {
    double width =
        jumpsFrom(position).stream()
            .mapToDouble(other -> Math.abs(other[coordinate] - position[coordinate]))
            .filter(distance -> distance > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return Math.max(1, 1 / Math.pow(SD_PER_WIDTH * width, 2));
  }
}
