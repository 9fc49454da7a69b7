package org.rmlkit.internal.methods.population;

import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Resampled;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.target.Point;

/**
 * The members of one or more populations as one sample, in which every founder counts alike.
 *
 * @param logWeights each member's; their sum is the evidence without the likelihood's normaliser
 */
record Census(
    List<Point> points, double[] logWeights, Families families, Draws draws, double[] essByEntry) {

  static Census of(List<Population> populations, Prior prior, long seed) {
    int founders = populations.stream().mapToInt(Population::size).sum();
    List<Point> points = new ArrayList<>();
    double[] logWeights = new double[founders];
    int[] familyOf = new int[founders];
    for (Population population : populations) {
      int first = points.size();
      for (Member member : population.members()) {
        logWeights[points.size()] = population.logEvidence() - Math.log(founders);
        familyOf[points.size()] = first + member.family();
        points.add(member.point());
      }
    }
    double[] weights = Vectors.normalizedWeights(logWeights);
    Families families = new Families(familyOf, weights);
    double[][] rows = points.stream().map(Point::parameters).toArray(double[][]::new);
    Draws draws =
        populations.size() == 1
            ? new Draws(rows, 1, true)
            : Resampled.of(prior, rows, weights, seed).draws();
    double[] essByEntry =
        EntryFigures.measure(prior, rows, families::ess).stream()
            .mapToDouble(measured -> measured.orElse(Double.NaN))
            .toArray();
    return new Census(points, logWeights, families, draws, essByEntry);
  }

  double ess() {
    return EntryFigures.smallest(essByEntry);
  }

  int founders() {
    return points.size();
  }
}
