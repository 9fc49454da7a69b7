package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.target.Point;

/**
 * Tests a fit to the draws on the runs at draws of the priors. The posterior of fewer data reaches
 * beyond the draws, and only those runs can show a kink or a plateau out there.
 */
final class FarRuns {
  /** A miss of this share of an sd moves that sd by about a tenth, at the most. */
  private static final double LARGEST_MISS = 0.15;

  /** The nearest so many count even if they lie outside the posterior. */
  private static final int FEWEST_RUNS = 5;

  /**
   * A fit to the draws, as functions of z.
   *
   * @param residual r for the data that remain; empty where it cannot give them
   * @param missPower its miss grows with this power of the distance; 0 if that is not known
   */
  record StandIn(UnaryOperator<double[]> residual, int missPower) {}

  /** A run, with the residuals of the data that remain; none if it cannot give them. */
  record Run(double[] position, double[] predicted, double[] residual) {
    static Run of(Point point) {
      return new Run(point.position(), point.predicted(), point.residual());
    }
  }

  /** A run, and the share of its miss that would be left at the posterior's edge. */
  private record Witness(Run run, double distance, double share, double dataMiss) {}

  private final List<Witness> witnesses = new ArrayList<>();
  private final double radius;

  /**
   * Picks the runs that lie in the wider posterior, by their own fit or by the stand-in's.
   *
   * @param centre that posterior's, in z
   */
  FarRuns(List<Run> runs, double[] centre, StandIn standIn) {
    // In sds. At least 92% of a Gaussian lies within this.
    radius = Math.sqrt(centre.length) + 1;
    double least = cost(centre, standIn.residual().apply(centre));
    List<Witness> all = new ArrayList<>();
    for (Run run : runs) {
      double[] guess = standIn.residual().apply(run.position());
      double cost = Math.min(cost(run.position(), guess), cost(run.position(), run.residual()));
      if (Double.isFinite(cost)) {
        double distance = Math.sqrt(Math.max(0, cost - least));
        double miss =
            guess.length == run.residual().length
                ? Math.sqrt(Vectors.squaredDistance(guess, run.residual()))
                : radius;
        double share = Math.pow(Math.min(1, radius / distance), standIn.missPower());
        all.add(new Witness(run, distance, share, miss));
      }
    }
    all.sort(Comparator.comparingDouble(Witness::distance));
    for (Witness witness : all) {
      if (witnesses.size() < FEWEST_RUNS || witness.share() == 1) {
        witnesses.add(witness);
      }
    }
  }

  /** Tests a line, without the residuals at some places. */
  static FarRuns ofLine(
      List<Point> runs,
      LinearModel line,
      int[] places,
      LinearModel.Posterior given,
      int missPower) {
    UnaryOperator<double[]> kept =
        all -> Vectors.select(all, LinearModel.otherPlaces(places, all.length));
    return new FarRuns(
        runs.stream()
            .map(run -> new Run(run.position(), run.predicted(), kept.apply(run.residual())))
            .toList(),
        given.mean(),
        new StandIn(z -> kept.apply(line.residualAt(z)), missPower));
  }

  private static double cost(double[] position, double[] residual) {
    return residual.length == 0
        ? Double.POSITIVE_INFINITY
        : Vectors.squaredNorm(position) + Vectors.squaredNorm(residual);
  }

  /**
   * Tells whether the runs let a forecast's sd stand.
   *
   * @param row the forecast's place among the outputs
   * @param forecast the stand-in's, at a z
   */
  boolean allow(Estimate sd, int row, ToDoubleFunction<double[]> forecast) {
    double forecastMiss =
        typical(each -> forecast.applyAsDouble(each.run.position()) - each.run.predicted()[row]);
    return forecastMiss <= LARGEST_MISS * sd.sd()
        && typical(Witness::dataMiss) <= LARGEST_MISS * radius;
  }

  private double typical(ToDoubleFunction<Witness> miss) {
    return Math.sqrt(
        witnesses.stream()
            .mapToDouble(each -> Math.pow(each.share() * miss.applyAsDouble(each), 2))
            .average()
            .orElse(0));
  }
}
