package org.rmlkit.internal.emulation.surrogate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns.Run;

/** An interpolation of the whitened residual, with its error on runs that it was not fitted to. */
public final class Surrogate {
  /** The kernel lengths tried, in units of the centres' spread. */
  private static final double[] LENGTHS = {0.3, 1, 3, 9};

  /** Just above rounding, so that the system can be solved. */
  private static final double LEAST_SMOOTHING = 1e-13;

  /** For outputs with about five digits, and with about two. */
  private static final double[] MORE_SMOOTHING = {1e-9, 1e-5};

  /** A fit costs the cube of its centres, so lengths and smoothings are compared on fewer. */
  private static final int MOST_TRIAL_CENTRES = 400;

  /** A few rounds of fitting, and of running where the fit leads. */
  private static final double LEAST_RUNS_TO_LEARN = 1000;

  /** Four runs for each of a quadratic's n²/2 terms. */
  private static final double RUNS_PER_SQUARED_DIMENSION = 2;

  /** In noise sds; smoothing could gain nothing that the weights would notice. */
  private static final double GOOD_ERROR = 0.1;

  private final Frame frame;
  private final Interpolant interpolant;
  private final double length;
  private final double smoothing;
  private final double error;

  private Surrogate(
      Frame frame, Interpolant interpolant, double length, double smoothing, double error) {
    this.frame = frame;
    this.interpolant = interpolant;
    this.length = length;
    this.smoothing = smoothing;
    this.error = error;
  }

  /**
   * Coordinates halfway between z, in which models are about equally smooth in all directions, and
   * whitened ones, in which the runs are about equally spread.
   */
  private record Frame(double[] centre, Matrix scaling) {
    static Frame of(List<Run> runs) {
      int dimension = runs.get(0).position().length;
      double[] centre = Vectors.mean(runs.stream().map(Run::position).toList());
      List<double[]> offsets = runs.stream().map(r -> Vectors.minus(r.position(), centre)).toList();
      Spectrum spread = Spectrum.ofGram(Matrix.ofRows(dimension, offsets), 0);
      double total = Arrays.stream(spread.values()).map(Math::sqrt).sum() / runs.size();
      List<double[]> rows = new ArrayList<>();
      for (int i = 0; i < spread.values().length; i++) {
        double scale = 1 / Math.sqrt(Math.sqrt(spread.values()[i]) * total);
        rows.add(Vectors.scaled(scale, spread.vectors().column(i)));
      }
      return new Frame(centre, Matrix.ofRows(dimension, rows));
    }

    double[] enter(double[] position) {
      return scaling.times(Vectors.minus(position, centre));
    }
  }

  /** What is the same for all lengths and smoothings. */
  private record Task(
      Frame frame, ResidualBasis basis, double[][] centres, double[][] values, List<Run> tests) {
    Task withFirst(int most) {
      int count = Math.min(most, centres.length);
      return new Task(
          frame, basis, Arrays.copyOf(centres, count), Arrays.copyOf(values, count), tests);
    }

    Optional<Surrogate> fit(double length, double smoothing) {
      return Interpolant.fit(centres, values, length, smoothing)
          .map(fitted -> new Surrogate(frame, fitted, length, smoothing, error(fitted)));
    }

    /** Returns the upper quartile: a few wild misses are caught by the weights. */
    private double error(Interpolant fitted) {
      double[] errors =
          tests.stream()
              .mapToDouble(
                  run ->
                      Vectors.squaredDistance(
                          fitted.at(frame.enter(run.position())), basis.compress(run.residual())))
              .sorted()
              .toArray();
      return Math.sqrt(errors[errors.length * 3 / 4]);
    }
  }

  /**
   * Returns the runs from which a surrogate, or a mixture, has learned what it can in n dimensions.
   */
  public static double runsToLearn(int dimension) {
    return LEAST_RUNS_TO_LEARN + RUNS_PER_SQUARED_DIMENSION * dimension * dimension;
  }

  /** Fits several to the training runs, and returns the one that predicts the tests best. */
  static Optional<Surrogate> fit(List<Run> training, List<Run> tests) {
    if (training.size() < 2) {
      return Optional.empty();
    }
    Frame frame = Frame.of(training);
    ResidualBasis basis = new ResidualBasis(training.stream().map(Run::residual).toList());
    Task task =
        new Task(
            frame,
            basis,
            training.stream().map(run -> frame.enter(run.position())).toArray(double[][]::new),
            training.stream().map(run -> basis.compress(run.residual())).toArray(double[][]::new),
            tests);
    Task trial = task.withFirst(MOST_TRIAL_CENTRES);
    return best(DoubleStream.of(LENGTHS).mapToObj(l -> trial.fit(l, LEAST_SMOOTHING)).parallel())
        .flatMap(
            exact -> exact.error > GOOD_ERROR ? smoothedIfBetter(exact, trial) : Optional.of(exact))
        .flatMap(
            chosen ->
                training.size() > MOST_TRIAL_CENTRES
                    ? task.fit(chosen.length, chosen.smoothing)
                    : Optional.of(chosen));
  }

  private static Optional<Surrogate> smoothedIfBetter(Surrogate exact, Task task) {
    return best(
        Stream.concat(
            Stream.of(Optional.of(exact)),
            DoubleStream.of(MORE_SMOOTHING)
                .mapToObj(smoothing -> task.fit(exact.length, smoothing))));
  }

  private static Optional<Surrogate> best(Stream<Optional<Surrogate>> candidates) {
    return candidates.toList().stream()
        .flatMap(Optional::stream)
        .filter(candidate -> Double.isFinite(candidate.error))
        .min(Comparator.comparingDouble(Surrogate::error));
  }

  /** Returns the estimate of ½|r|². */
  public double misfit(double[] position) {
    return Vectors.squaredNorm(interpolant.at(frame.enter(position))) / 2;
  }

  /** Returns the gradient of that estimate. */
  public double[] gradient(double[] position) {
    return frame.scaling.transposeTimes(interpolant.gradient(frame.enter(position)));
  }

  /** The compressed residual and its Jacobian, both over the root of {@link #noiseVariance}. */
  public record Linear(double[] residual, Matrix jacobian) {}

  public Linear linearize(double[] position) {
    double scale = 1 / Math.sqrt(noiseVariance());
    List<double[]> all =
        interpolant.withSlopes(frame.enter(position)).stream()
            .map(v -> Vectors.scaled(scale, v))
            .toList();
    Matrix slopes = Matrix.ofColumns(all.get(0).length, all.subList(1, all.size()));
    return new Linear(all.get(0), slopes.times(frame.scaling));
  }

  /** Returns the variance of the noise, 1, plus an allowance for the surrogate's error. */
  public double noiseVariance() {
    return 1 + error * error / 2;
  }

  /** Returns the usual length of the error in r near the posterior, in noise sds. */
  public double error() {
    return error;
  }
}
