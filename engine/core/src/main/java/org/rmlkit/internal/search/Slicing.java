package org.rmlkit.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Cuts a funnel into slices, in each of which its few scales are fixed. The peak of a funnel says
 * nothing of where its mass is, but that of a slice does, as the rest is then nearly Gaussian.
 *
 * @param scales the coordinates of z that set how much room the others have
 * @param rest those others
 */
public record Slicing(int[] scales, int[] rest) {
  /** Each slice factorises a matrix of this order, which takes about ten milliseconds. */
  public static final int LARGEST_DIMENSION = 400;

  /** A few hundred draws from the prior cannot search more scales than these. */
  private static final int MOST_SCALES = 5;

  /** A scale governs several others; a slope that merely changes with its own parameter is none. */
  private static final int LEAST_REST_PER_SCALE = 2;

  /** A scale changes the log of the volume by more than this over one prior sd. */
  private static final double SCALING = 1.5;

  /** A second peak that a tenth of the starts lead to escapes so many one time in thirty. */
  private static final int TEST_SLICES = 32;

  /** Solves that end less than one sd apart have found the same peak. */
  private static final double SAME_PEAK = 1;

  /** Trial steps; a slice that needs more is far from Gaussian, or far from the posterior. */
  private static final int MOST_STEPS = 12;

  /** A solve ends where its next step would gain less; the weights make up for the rest. */
  private static final double SMALLEST_GAIN = 0.05;

  /** A step that gains what was predicted to within this needs no new Jacobian. */
  private static final double LINEAR_SURPRISE = 1e-3;

  /** Returns the slicing at a peak, if it has scales and its slices seem to have one peak each. */
  public static Optional<Slicing> find(Target target, long seed, Point peak) {
    int dimension = target.dimension();
    List<Double> volumes =
        target.each(
            Phase.EXPLORING,
            dimension + 1,
            1 + target.derivatives().worstRunsPerJacobian(),
            (j, model) -> {
              double[] position = peak.position().clone();
              if (j < dimension) {
                position[j] -= Math.copySign(1, position[j]);
              }
              return logVolume(model, model.evaluate(position));
            });
    if (volumes.size() <= dimension) {
      return Optional.empty();
    }
    int[] scales =
        IntStream.range(0, dimension)
            .filter(j -> Math.abs(volumes.get(j) - volumes.get(dimension)) > SCALING)
            .toArray();
    int[] rest =
        IntStream.range(0, dimension).filter(j -> Arrays.binarySearch(scales, j) < 0).toArray();
    boolean isFunnel =
        scales.length > 0
            && scales.length <= MOST_SCALES
            && rest.length >= LEAST_REST_PER_SCALE * scales.length;
    return Optional.of(new Slicing(scales, rest))
        .filter(slicing -> isFunnel && slicing.hasSimpleSlices(target, seed, peak));
  }

  private static double logVolume(ModelAccess model, Point point) {
    Linearization at = point.isUsable() ? model.linearize(point) : null;
    return at == null ? Double.NaN : -precision(at.jacobian()).logDeterminant() / 2;
  }

  private static Cholesky precision(Matrix jacobian) {
    return Cholesky.ofSemidefinite(jacobian.columnGram(), jacobian.columns(), 1);
  }

  /**
   * Solves slices from the peak's down to the prior's centre, each from the centre and at random.
   */
  private boolean hasSimpleSlices(Target target, long seed, Point peak) {
    List<Boolean> agreements =
        target.each(
            Phase.EXPLORING,
            TEST_SLICES,
            2 * worstCaseRuns(target),
            (i, model) -> {
              double[] values =
                  Vectors.scaled(
                      1 - (double) i / TEST_SLICES, Vectors.select(peak.position(), scales));
              double[] start = RandomStream.of(seed, "slice", i).normals(rest.length);
              Gaussian first = solve(model, values);
              Gaussian second = solve(model, values, start);
              return first.squaredDistance(second.mean()) < SAME_PEAK;
            });
    return agreements.size() == TEST_SLICES && !agreements.contains(false);
  }

  /** Returns the most model runs of one solve. */
  public static long worstCaseRuns(Target target) {
    return (MOST_STEPS + 1) * (1 + target.derivatives().worstRunsPerJacobian());
  }

  /** Returns z, given its two parts. */
  public double[] position(double[] scaleValues, double[] restValues) {
    double[] position = new double[scales.length + rest.length];
    IntStream.range(0, scales.length).forEach(i -> position[scales[i]] = scaleValues[i]);
    IntStream.range(0, rest.length).forEach(i -> position[rest[i]] = restValues[i]);
    return position;
  }

  /**
   * Returns a Gaussian for the rest. It depends on the scales alone, so that it can serve as a
   * proposal; where the model fails, it is the prior.
   */
  public Gaussian solve(ModelAccess model, double[] scaleValues) {
    return solve(model, scaleValues, new double[rest.length]);
  }

  /** Gauss-Newton, with steps that halve until they help. */
  private Gaussian solve(ModelAccess model, double[] scaleValues, double[] start) {
    Gaussian shape =
        new Gaussian(
            new double[rest.length],
            Cholesky.ofSemidefinite(new double[rest.length * rest.length], rest.length, 1));
    Point point = model.evaluate(position(scaleValues, start));
    for (int steps = 0; steps < MOST_STEPS && point.isUsable(); ) {
      Linearization at = model.linearize(point);
      if (at == null) {
        break;
      }
      int[] rows = IntStream.range(0, at.jacobian().rows()).toArray();
      Cholesky precision = precision(at.jacobian().select(rows, rest));
      double[] from = Vectors.select(point.position(), rest);
      double[] gradient = Vectors.select(at.gradient(), rest);
      double[] step = precision.solve(gradient);
      double gain = Vectors.dot(step, gradient) / 2;
      shape = new Gaussian(Vectors.minus(from, step), precision);
      if (gain < SMALLEST_GAIN) {
        break;
      }
      Point next = point;
      for (double share = 1;
          steps < MOST_STEPS && next.objective() >= point.objective();
          share /= 2) {
        next = model.evaluate(position(scaleValues, Vectors.plusScaled(from, -share, step)));
        steps++;
      }
      if (Math.abs(point.objective() - next.objective() - gain) < LINEAR_SURPRISE) {
        break;
      }
      point = next;
    }
    return shape;
  }
}
