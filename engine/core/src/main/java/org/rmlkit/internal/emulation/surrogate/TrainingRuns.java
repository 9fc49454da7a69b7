package org.rmlkit.internal.emulation.surrogate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;

/** The latest model runs, from which surrogates are fitted. */
public final class TrainingRuns {
  /** A fit takes time as the cube of this: about a second. */
  private static final int MOST_CENTRES = 1000;

  /** Several for each centre, so that the centres can be well spread. */
  private static final int MOST_RUNS = 6000;

  /** 48 MB. */
  private static final int MOST_NUMBERS = 6_000_000;

  /** A run is worth learning from if its objective is within this of the best. */
  private static final double DEPTH = 150;

  /** The oldest quarter goes at once, so that the list is seldom shifted. */
  private static final int RUNS_PER_DROPPED_RUN = 4;

  /** Covers a curved ridge in a plane. */
  private static final int LEAST_CENTRES = 200;

  /** For each term of a quadratic; enough for the bends beyond it. */
  private static final int CENTRES_PER_TERM = 6;

  /** Leaves a few runs to test with. */
  private static final int FEWEST_RUNS = 20;

  /** ... and several times what a plane needs. */
  private static final int FEWEST_RUNS_PER_DIMENSION = 4;

  /** An eighth is held back, which costs the fit little. */
  private static final int RUNS_PER_TEST = 8;

  /** A run this far above the best counts as half as far from the others. */
  private static final int BULK_DEPTH = 10;

  /** One run: some coordinates of z, and the residuals that depend on them. */
  record Run(double[] position, double[] residual, double objective) {}

  private final List<Point> points = new ArrayList<>();

  /** Remembers a run, if it has its outputs. */
  public void add(Point point) {
    if (!point.isUsable() || point.residual().length == 0) {
      return;
    }
    points.add(point);
    int numbers = point.position().length + point.parameters().length + point.predicted().length;
    if (points.size() > Math.min(MOST_RUNS, MOST_NUMBERS / numbers)) {
      points.subList(0, points.size() / RUNS_PER_DROPPED_RUN + 1).clear();
    }
  }

  /** Fits a surrogate of one factor's residuals, unless there are too few runs for one. */
  public Optional<Surrogate> fit(Factor factor) {
    int dimension = factor.dimension();
    List<Run> runs =
        points.stream()
            .map(
                p -> new Run(factor.project(p.position()), factor.residual(p), factor.objective(p)))
            .toList();
    int quadraticTerms = (dimension + 1) * (dimension + 2) / 2;
    int centres = Math.min(MOST_CENTRES, LEAST_CENTRES + CENTRES_PER_TERM * quadraticTerms);
    List<Run> ranked = runs.stream().sorted(Comparator.comparingDouble(Run::objective)).toList();
    long near =
        runs.stream().filter(run -> run.objective < ranked.get(0).objective + DEPTH).count();
    List<Run> relevant =
        ranked.subList(
            0,
            (int)
                Math.max(
                    near, Math.min(centres, runs.size() - runs.size() / RUNS_PER_DROPPED_RUN)));
    if (relevant.size() < FEWEST_RUNS + FEWEST_RUNS_PER_DIMENSION * dimension) {
      return Optional.empty();
    }
    List<Run> training = new ArrayList<>();
    List<Run> tests = new ArrayList<>();
    for (int i = 0; i < relevant.size(); i++) {
      (i % RUNS_PER_TEST == RUNS_PER_TEST / 2 - 1 ? tests : training).add(relevant.get(i));
    }
    // The better half is where the posterior lies, and where the error matters.
    return Surrogate.fit(spread(training, centres), tests.subList(0, tests.size() / 2 + 1));
  }

  /** Picks runs one by one, each as far as possible from those picked before. */
  private static List<Run> spread(List<Run> runs, int most) {
    double[] gaps = new double[runs.size()];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    List<Run> picked = new ArrayList<>();
    for (int next = 0; picked.size() < most && gaps[next] > 0; ) {
      Run last = runs.get(next);
      picked.add(last);
      for (int i = 0; i < gaps.length; i++) {
        // Runs of low density count as nearer, which leaves most centres to the posterior's bulk.
        double gap = Vectors.squaredDistance(last.position, runs.get(i).position);
        gaps[i] =
            Math.min(gaps[i], gap / (BULK_DEPTH + runs.get(i).objective - runs.get(0).objective));
      }
      for (int i = 0; i < gaps.length; i++) {
        next = gaps[i] > gaps[next] ? i : next;
      }
    }
    return picked;
  }
}
