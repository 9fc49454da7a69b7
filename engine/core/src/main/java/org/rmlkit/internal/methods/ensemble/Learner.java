package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Holds the runs, those of earlier studies too, and fits the regression and the noise parameters to
 * them after each round.
 */
final class Learner {
  /** More runs than this for each parameter no longer improve the slopes. */
  private static final int RUNS_PER_PARAMETER = 4;

  /** Room for two of the largest rounds, so that a member's secant is never forgotten. */
  private static final int SMALLEST_CAPACITY = 2 * Schedule.LARGEST_ROUND;

  /** A fit costs the cube of the runs: some ten seconds at this many. */
  private static final int LARGEST_CAPACITY = 2000;

  /** The runs may hold 480 MB, and their features as much again. */
  private static final long MOST_RUN_NUMBERS = 60_000_000;

  /** Slopes or components of this many numbers take about a second to fit. */
  private static final long MOST_SLOPE_NUMBERS = 2_000_000;

  /** The directions cost the cube of the components: about a second at this many. */
  private static final int MOST_COMPONENTS = 500;

  /** Whatever they cost, since with fewer the data of a large model could not be fitted. */
  private static final int FEWEST_COMPONENTS = 200;

  /** A change of θ in z above this makes the components worth finding again. */
  private static final double NOTABLE_NOISE_CHANGE = 0.02;

  /** Smaller errors bring out weaker components, which may lower θ once or twice more. */
  private static final int NOISE_PASSES = 3;

  /** Earlier studies' runs may take this share of the room; the rest is for the first rounds. */
  private static final double EARLIER_SHARE = 0.75;

  /** Earlier runs of like fit are judged for outliers in sets of this size, as if in rounds. */
  private static final int EARLIER_ROUND = 50;

  private final Relevance relevance;
  private final int capacity;
  private final int mostComponents;
  private final List<Run> runs = new ArrayList<>();
  private final List<Point> keptPoints = new ArrayList<>();
  private boolean keepsPoints;
  private Scoring scoring;
  private long knownRuns;

  Learner(Target target) {
    scoring = Scoring.of(target);
    List<String> names = scoring.map().names();
    relevance = new Relevance(names);
    long length = Math.max(names.size(), target.outputCount());
    long useful =
        Math.min(
            LARGEST_CAPACITY,
            (long) RUNS_PER_PARAMETER * Math.min(names.size(), target.dimension()));
    capacity = (int) Math.max(SMALLEST_CAPACITY, Math.min(useful, MOST_RUN_NUMBERS / length));
    mostComponents =
        (int) Math.max(FEWEST_COMPONENTS, Math.min(MOST_COMPONENTS, MOST_SLOPE_NUMBERS / length));
    List<Point> earlier = target.earlierRuns().best((int) (EARLIER_SHARE * capacity));
    // The worst go in first, and so are the first to be forgotten.
    for (int end = earlier.size(); end > 0; end -= EARLIER_ROUND) {
      learn(earlier.subList(Math.max(0, end - EARLIER_ROUND), end));
    }
    keepsPoints = Factoring.fitsOneBlock(target.dimension());
  }

  /** Returns how many runs it has been given, forgotten ones too. */
  long knownRuns() {
    return knownRuns;
  }

  /**
   * Returns this study's own runs where there are few parameters, for an emulator to go on from.
   */
  List<Point> keptPoints() {
    return keptPoints;
  }

  Scoring scoring() {
    return scoring;
  }

  /** Returns the runs of the next fit; and of the last, until more are added. */
  List<Run> runs() {
    return List.copyOf(runs);
  }

  /** Takes a round, and returns the run of each point that is usable. The oldest make room. */
  List<Optional<Run>> learn(List<Point> round) {
    List<Run> usable = scoring.runsOf(round.stream().filter(Point::isUsable).toList());
    knownRuns += usable.size();
    if (keepsPoints) {
      round.stream().filter(Point::isUsable).forEach(keptPoints::add);
    }
    runs.addAll(usable);
    runs.subList(0, Math.max(0, runs.size() - capacity)).clear();
    List<Optional<Run>> byPoint = new ArrayList<>();
    int next = 0;
    for (Point point : round) {
      byPoint.add(point.isUsable() ? Optional.of(usable.get(next++)) : Optional.empty());
    }
    return byPoint;
  }

  /** Fits all the runs, most closely around the central ones. */
  Regression fit(List<Run> central) {
    RunKernel kernel =
        new RunKernel(
            runs.stream().map(Run::scores).toArray(double[][]::new),
            central.stream().map(Run::scores).toList(),
            relevance.variances(),
            runs.stream().mapToDouble(Run::outlierFactor).toArray());
    Regression regression = regress(kernel, central);
    for (int pass = 0; pass < NOISE_PASSES && movesNoise(regression, central); pass++) {
      regression = regress(kernel, central);
    }
    relevance.learnFrom(regression);
    return regression;
  }

  private Regression regress(RunKernel kernel, List<Run> central) {
    scoring = scoring.around(central);
    double[][] residuals = scoring.residuals(runs);
    Components components =
        Components.of(residuals, List.of(scoring.residuals(central)), mostComponents);
    return new Regression(kernel, components, residuals, scoring.map());
  }

  private boolean movesNoise(Regression regression, List<Run> central) {
    if (!scoring.hasNoiseParameters() || regression.components().count() == 0) {
      return false;
    }
    double[] noise = new NoiseLevel(scoring, regression, runs, central).likeliest();
    for (int i = 0; i < noise.length; i++) {
      if (Math.abs(noise[i] - scoring.noise()[i]) > NOTABLE_NOISE_CHANGE) {
        scoring = scoring.at(noise);
        return true;
      }
    }
    return false;
  }
}
