package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Scores all runs at one value θ of the noise parameters: the coordinates of z that the model never
 * sees.
 *
 * <p>A residual has a row for each datum. Where the likelihood has a part C that is no sum of
 * squares, it has one more, √m + (C − C̄)/√m, whose half square has the slope of C around C̄.
 *
 * @param noise θ
 * @param typicalRest C̄
 */
record Scoring(Target target, ScoreMap map, double[] noise, double typicalRest) {
  /** Beyond this many times its round's median distance, a run is an outlier. */
  private static final double OUTLYING_DISTANCE = 3;

  private static final double[] NONE = {};

  /** Returns the scoring at the median of each noise parameter's prior. */
  static Scoring of(Target target) {
    ScoreMap map = new ScoreMap(target);
    return new Scoring(target, map, new double[map.noiseCoordinates().length], 0);
  }

  boolean hasNoiseParameters() {
    return noise.length > 0;
  }

  Scoring at(double[] otherNoise) {
    return new Scoring(target, map, otherNoise, typicalRest);
  }

  /** Returns the scoring whose C̄ is the mean over these runs. */
  Scoring around(List<Run> central) {
    if (!hasRestRow()) {
      return this;
    }
    double mean =
        central.stream().mapToDouble(run -> rawResidual(run)[dataCount()]).average().orElse(0);
    return new Scoring(target, map, noise, mean);
  }

  int dataCount() {
    return target.likelihood().fittedCount();
  }

  int residualCount() {
    return dataCount() + (hasRestRow() ? 1 : 0);
  }

  private boolean hasRestRow() {
    return target.residualCount() > dataCount();
  }

  /** Returns z with θ in place of its own noise parameters. */
  double[] withNoise(double[] position) {
    if (!hasNoiseParameters()) {
      return position;
    }
    double[] changed = position.clone();
    for (int i = 0; i < noise.length; i++) {
      changed[map.noiseCoordinates()[i]] = noise[i];
    }
    return changed;
  }

  /** Makes a run of each usable point of a round. */
  List<Run> runsOf(List<Point> round) {
    double[][] residuals = round.stream().map(this::rawResidual).toArray(double[][]::new);
    double[] middle = new double[residualCount()];
    Arrays.setAll(middle, row -> Medians.of(Arrays.stream(residuals).mapToDouble(r -> r[row])));
    double[] distances =
        Arrays.stream(residuals).mapToDouble(r -> Vectors.squaredDistance(r, middle)).toArray();
    double limit =
        OUTLYING_DISTANCE * OUTLYING_DISTANCE * (1 + Medians.of(Arrays.stream(distances)));

    return IntStream.range(0, round.size())
        .mapToObj(
            i -> {
              Point point = round.get(i);
              return new Run(
                  map.apply(point.position()),
                  hasNoiseParameters() ? point.position() : NONE,
                  point.predicted(),
                  residuals[i],
                  Math.pow(Math.max(1, distances[i] / limit), 2));
            })
        .toList();
  }

  double[] residual(Run run) {
    double[] residual = rawResidual(run);
    if (hasRestRow()) {
      double root = Math.sqrt(dataCount());
      residual = residual.clone();
      residual[dataCount()] = root + (residual[dataCount()] - typicalRest) / root;
    }
    return residual;
  }

  double[][] residuals(List<Run> runs) {
    return runs.stream().map(this::residual).toArray(double[][]::new);
  }

  /** Returns the sum of the squared residuals of the data. */
  double chiSquare(Run run) {
    return Vectors.squaredNorm(Arrays.copyOf(rawResidual(run), dataCount()));
  }

  private double[] rawResidual(Run run) {
    if (!hasNoiseParameters()) {
      return run.residual();
    }
    Point scored = target.score(withNoise(run.position()), run.predicted());
    return scored.isUsable() ? rawResidual(scored) : run.residual();
  }

  private double[] rawResidual(Point point) {
    if (!hasRestRow()) {
      return point.residual();
    }
    double[] residual = Arrays.copyOf(point.residual(), dataCount() + 1);
    residual[dataCount()] = point.misfit() - point.lackOfFit();
    return residual;
  }
}
