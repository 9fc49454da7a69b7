package org.rmlkit.internal.methods.population;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/** Measures how far members have moved, in their weight and in z, by the population's spread. */
final class Yardstick {
  /** Twice the mean for independent draws; one wild move must not pass for the mixing of all. */
  private static final double LARGEST_SQUARE = 4;

  private final double[] inverseSds;
  private final double rise;
  private final double lowestMisfit;
  private final double weightSd;

  /**
   * Takes the measure of a population.
   *
   * @param rise that of the likelihood's power, by which the members will next be weighed
   */
  Yardstick(List<Member> members, double rise) {
    this.rise = rise;
    inverseSds =
        Arrays.stream(Guide.deviations(members.stream().map(m -> m.point().position()).toList()))
            .map(sd -> 1 / sd)
            .toArray();
    lowestMisfit = members.stream().mapToDouble(m -> m.point().misfit()).min().orElseThrow();
    weightSd =
        Guide.deviations(members.stream().map(m -> new double[] {weight(m.point())}).toList())[0];
  }

  private double weight(Point point) {
    return Math.exp(-rise * Math.max(0, point.misfit() - lowestMisfit));
  }

  /** Returns the squared change of the weight. A few members in a narrow mode can dominate it. */
  double inWeight(Point from, Point to) {
    return Math.pow((weight(to) - weight(from)) / weightSd, 2);
  }

  /** Returns the squared change of each coordinate. */
  double[] inPosition(Point from, Point to) {
    double[] squares = new double[inverseSds.length];
    for (int j = 0; j < squares.length; j++) {
      squares[j] = square((to.position()[j] - from.position()[j]) * inverseSds[j]);
    }
    return squares;
  }

  /** Returns what a move is worth; the weight counts as much as all of z, as it sets the errors. */
  double gain(Point from, Point to) {
    return inWeight(from, to) + Vectors.sum(inPosition(from, to)) / inverseSds.length;
  }

  private static double square(double sds) {
    return Math.min(LARGEST_SQUARE, sds * sds);
  }
}
