package org.rmlkit.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.Step;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Makes each combination of the discrete parameters' values a mode of its own. A solve holds their
 * coordinates in the middle of a step, from which the prior would pull them against its edge, and
 * the mode is as wide there as the step.
 */
final class HeldSteps {
  /** Beyond this, starts meet the few good combinations too seldom, and a population serves. */
  private static final int MOST_COMBINATIONS = 256;

  private final Prior prior;
  private final Likelihood likelihood;
  private final int[] entries;
  private final int[] coordinates;

  /** Holds all discrete entries, or none if they are too many or correlated. */
  HeldSteps(Target target) {
    prior = target.prior();
    likelihood = target.likelihood();
    int[] discrete =
        IntStream.range(0, prior.entryCount())
            .filter(entry -> prior.isDiscrete(entry) && !prior.isTied(entry))
            .toArray();
    boolean areFew =
        Factoring.fitsOneBlock(prior.dimension()) && combinations(discrete) <= MOST_COMBINATIONS;
    int[] own = areFew ? Arrays.stream(discrete).map(this::ownCoordinate).toArray() : new int[0];
    boolean canHold = areFew && Arrays.stream(own).allMatch(coordinate -> coordinate >= 0);
    entries = canHold ? discrete : new int[0];
    coordinates = canHold ? own : new int[0];
  }

  boolean isEmpty() {
    return entries.length == 0;
  }

  boolean holds(int coordinate) {
    return Arrays.stream(coordinates).anyMatch(held -> held == coordinate);
  }

  /** Returns the discrete values in an x. */
  List<Double> combination(double[] physical) {
    return Arrays.stream(Vectors.select(physical, entries)).boxed().toList();
  }

  /**
   * Moves a point that has its outputs to the middle of its steps, which changes neither x nor the
   * outputs.
   */
  Point centred(Point point) {
    if (isEmpty() || !point.isUsable()) {
      return point;
    }
    double[] position = point.position().clone();
    for (int k = 0; k < entries.length; k++) {
      position[coordinates[k]] = stepAt(point, k).mean();
    }
    return likelihood.point(position, point.parameters(), point.predicted());
  }

  /** Returns the perturbation whose minimisers are the modes that share a centred point's steps. */
  Perturbation holding(Point centred) {
    Perturbation none = Perturbation.none(prior.dimension(), likelihood.residualCount());
    Arrays.stream(coordinates).forEach(j -> none.anchor()[j] = centred.position()[j]);
    return none;
  }

  /** Gives the fit of the whole posterior at a centred point the widths of its steps. */
  LocalFit confined(LocalFit fit, Point centred) {
    for (int k = 0; k < entries.length; k++) {
      int j = coordinates[k];
      fit.gradient()[j] = 0;
      fit.gram()[j * prior.dimension() + j] = 1 / stepAt(centred, k).variance() - 1;
    }
    return fit;
  }

  private Step stepAt(Point point, int held) {
    int entry = entries[held];
    return Step.of(
        prior.transformGiven(entry, point.parameters()).orElseThrow(), point.parameters()[entry]);
  }

  private double combinations(int[] discrete) {
    double product = 1;
    for (int k = 0; k < discrete.length && product <= MOST_COMBINATIONS; k++) {
      product *= Step.count(prior.transforms().get(discrete[k]), MOST_COMBINATIONS + 1);
    }
    return product;
  }

  /** Returns the coordinate that is an entry's y and moves no other but its ties, or else -1. */
  private int ownCoordinate(int entry) {
    double[] row = prior.gaussianMap().applyTransposed(Vectors.unit(prior.entryCount(), entry));
    double[] reached = prior.gaussianMap().apply(row);
    boolean isAlone =
        IntStream.range(0, reached.length)
            .allMatch(i -> reached[i] == 0 || i == entry || prior.isTied(i));
    return IntStream.range(0, row.length)
        .filter(j -> isAlone && row[j] == 1)
        .findFirst()
        .orElse(-1);
  }
}
