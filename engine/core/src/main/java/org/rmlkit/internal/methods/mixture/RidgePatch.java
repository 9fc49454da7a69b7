package org.rmlkit.internal.methods.mixture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.methods.proposal.Component;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.methods.proposal.Splitting;
import org.rmlkit.internal.methods.proposal.WeightedPoints;

/**
 * A density that bends with a ridge. It draws the coordinates t along the ridge freely, and those
 * across it, s, around the surrogate's best s for that t. So its density is q(t) q(s | t), exactly,
 * wherever that search for s may end.
 *
 * @param along orthonormal directions for t
 * @param across the others, for s
 * @param start the s from which each search starts
 */
record RidgePatch(Surrogate surrogate, Matrix along, Matrix across, double[] start, Mixture free) {
  /** A direction is across the ridge if the data add more than this to the prior's precision. */
  private static final double STIFF = 40;

  /** Along the ridge a new patch is a little narrower than the prior, as the ridge bends away. */
  private static final double FIRST_PRECISION = 1.5;

  /** Gauss-Newton reaches a nearby ridge in two or three. */
  private static final int MOST_STEPS = 5;

  /** In prior sds; a longer one would leave the ground that the surrogate knows. */
  private static final double LONGEST_STEP = 0.7;

  /** Fewer effective draws have no spread to speak of. */
  private static final int FEWEST_DRAWS = 3;

  /** So many draws weigh as much as the old shape, which damps the noise of a small pilot. */
  private static final int DRAWS_PER_DIMENSION_TO_MOVE = 4;

  /** Returns the patch around a point near a ridge, in two or more dimensions. */
  static RidgePatch at(double[] point, Surrogate surrogate) {
    int dimension = point.length;
    Spectrum information =
        Spectrum.of(
            surrogate.linearize(point).jacobian().columnGram(),
            dimension,
            Double.NEGATIVE_INFINITY);
    double[] values = information.values();
    long stiff = Arrays.stream(values).filter(value -> value > STIFF).count();
    int split = (int) Math.max(1, Math.min(dimension - 1, stiff));
    Matrix across = columns(information.vectors(), 0, split);
    Matrix along = columns(information.vectors(), split, dimension);
    int free = dimension - split;
    double[] precision = new double[free * free];
    for (int i = 0; i < free; i++) {
      precision[i * free + i] = Math.max(0, values[split + i]) / 2;
    }
    Gaussian shape =
        new Gaussian(
            along.transposeTimes(point), Cholesky.ofSemidefinite(precision, free, FIRST_PRECISION));
    Mixture mixture = new Mixture(free, List.of(new Component(shape, 1, 0)), 1, 0);
    return new RidgePatch(surrogate, along, across, across.transposeTimes(point), mixture);
  }

  private static Matrix columns(Matrix matrix, int from, int to) {
    return Matrix.ofColumns(
        matrix.rows(), IntStream.range(from, to).mapToObj(matrix::column).toList());
  }

  double[] draw(RandomStream random) {
    double[] t = free.draw(random);
    return position(t, section(t).draw(random));
  }

  double logDensity(double[] point) {
    double[] t = along.transposeTimes(point);
    return free.logDensity(t) + section(t).logDensity(across.transposeTimes(point));
  }

  /** Returns the patch with q(t) moved toward weighted points. */
  RidgePatch refitted(WeightedPoints members) {
    double size = members.effectiveSize();
    if (size < FEWEST_DRAWS) {
      return this;
    }
    double[][] projected =
        Arrays.stream(members.points()).map(along::transposeTimes).toArray(double[][]::new);
    Gaussian shape =
        Splitting.blend(
            free.components().get(0).shape(),
            new WeightedPoints(projected, members.weights(), members.logDensities()),
            size / (size + DRAWS_PER_DIMENSION_TO_MOVE * along.columns()));
    return new RidgePatch(
        surrogate, along, across, start, free.with(List.of(new Component(shape, 1, 0))));
  }

  /** Returns q(s | t), by Gauss-Newton steps on the surrogate. */
  private Mixture section(double[] t) {
    double[] s = start;
    for (int taken = 1; ; taken++) {
      Surrogate.Linear linear = surrogate.linearize(position(t, s));
      Matrix slopes = linear.jacobian().times(across);
      Cholesky precision = Cholesky.ofSemidefinite(slopes.columnGram(), s.length, 1);
      double[] gradient = Vectors.plus(s, slopes.transposeTimes(linear.residual()));
      double[] step = precision.solve(gradient);
      s = Vectors.plusScaled(s, -Math.min(1, LONGEST_STEP / Vectors.norm(step)), step);
      if (taken == MOST_STEPS || Vectors.dot(step, gradient) < 1) {
        return new Mixture(
            s.length, List.of(new Component(new Gaussian(s, precision), 1, 0)), 1, 0);
      }
    }
  }

  private double[] position(double[] t, double[] s) {
    return Vectors.plus(along.times(t), across.times(s));
  }
}
