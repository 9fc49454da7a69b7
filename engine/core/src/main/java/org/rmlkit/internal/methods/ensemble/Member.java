package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.target.Point;

/**
 * One RML solve on its way, at the best of its runs.
 *
 * @param stepShare how much of its next step it takes: halved by each step that fails
 */
record Member(Perturbation perturbation, Point point, Run run, double stepShare) {
  /** Fewer are only centred, since fixing their variance would bend their distribution visibly. */
  private static final int FEWEST_STANDARDISED = 8;

  /**
   * Draws the perturbations of fresh members. Over them, each number has exactly the mean 0 and the
   * variance 1, which takes most of the chance out of a small ensemble's mean and spread.
   */
  static List<Perturbation> perturbations(int count, Scoring scoring, RandomStream random) {
    List<Perturbation> drawn = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      drawn.add(Perturbation.draw(scoring.target().dimension(), scoring.residualCount(), random));
    }
    if (count > 1) {
      standardise(drawn.stream().map(Perturbation::anchor).toList());
      standardise(drawn.stream().map(Perturbation::noise).toList());
    }
    return drawn;
  }

  /** Makes a member of each fresh point that has a run. */
  static List<Member> ofUsable(
      List<Perturbation> perturbations, List<Point> points, List<Optional<Run>> runs) {
    return IntStream.range(0, points.size())
        .boxed()
        .flatMap(
            i ->
                runs
                    .get(i)
                    .map(run -> new Member(perturbations.get(i), points.get(i), run, 1))
                    .stream())
        .toList();
  }

  private static void standardise(List<double[]> vectors) {
    double[] mean = Vectors.mean(vectors);
    double[] variance = new double[mean.length];
    for (double[] vector : vectors) {
      Vectors.addScaled(vector, -1, mean);
      Vectors.addScaled(variance, 1.0 / (vectors.size() - 1), Vectors.product(vector, vector));
    }
    if (vectors.size() < FEWEST_STANDARDISED) {
      Arrays.fill(variance, 1 - 1.0 / vectors.size());
    }
    for (double[] vector : vectors) {
      for (int i = 0; i < vector.length; i++) {
        vector[i] /= Math.sqrt(variance[i]);
      }
    }
  }

  /**
   * Returns the member after a further run: there if that lowers its cost, and else where it was.
   */
  Member after(Point tried, Run triedRun, Scoring scoring) {
    Member moved = new Member(perturbation, tried, triedRun, 1);
    return moved.cost(scoring) < cost(scoring) ? moved : hindered();
  }

  /** Returns the member after a step that failed. */
  Member hindered() {
    return new Member(perturbation, point, run, stepShare / 2);
  }

  /** Returns |z − z₀|² + |r − e|², without the noise parameters. */
  private double cost(Scoring scoring) {
    return Vectors.squaredDistance(
            scoring.withNoise(point.position()), scoring.withNoise(perturbation.anchor()))
        + Vectors.squaredDistance(scoring.residual(run), perturbation.noise());
  }
}
