package org.rmlkit.internal.methods.hamiltonian;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.LowRankGaussian;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.search.Curvature;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** Estimates of the Gaussian that trajectories circle. */
final class References {
  /** The kicks deal with weaker information at no loss, and each direction kept costs memory. */
  private static final double SMALLEST_INFORMATION = 0.02;

  /** Keeps the precision finite where no chain has moved. */
  private static final double SMALLEST_VARIANCE = 1e-14;

  private References() {}

  /** Averages the Gauss-Newton models at points; empty if there are derivatives at none. */
  static Optional<LowRankGaussian> fromCurvature(Target target, List<Point> points) {
    List<Curvature> models =
        target
            .each(
                Phase.TUNING,
                points.size(),
                target.derivatives().worstRunsPerJacobian(),
                (i, model) ->
                    Optional.ofNullable(model.linearize(points.get(i))).map(Curvature::at))
            .stream()
            .flatMap(Optional::stream)
            .toList();
    return models.isEmpty()
        ? Optional.empty()
        : Optional.of(Curvature.posterior(models, SMALLEST_INFORMATION));
  }

  static LowRankGaussian prior(int dimension) {
    return new LowRankGaussian(
        new double[dimension], new Spectrum(new double[0], Matrix.ofColumns(dimension, List.of())));
  }

  /**
   * Moves a reference toward the moments of the chains' positions, which span a curved ridge as no
   * curvature does.
   *
   * @param basis orthonormal columns that span the reference's informed directions
   * @param visited the positions' coordinates in that basis
   * @param worth the number of independent draws that they are worth
   */
  static LowRankGaussian fromPositions(
      LowRankGaussian before, Matrix basis, List<double[]> visited, double worth) {
    int rank = basis.columns();
    double share = worth / (worth + 2.0 * rank);
    double[] oldMean = basis.transposeTimes(before.mean());
    double[] mean =
        Vectors.plusScaled(oldMean, share, Vectors.minus(Vectors.mean(visited), oldMean));
    List<double[]> offsets = visited.stream().map(at -> Vectors.minus(at, mean)).toList();
    double[] covariance =
        Vectors.scaled(share / visited.size(), Matrix.ofRows(rank, offsets).columnGram());
    double[] oldCovariance =
        IntStream.range(0, rank)
            .mapToObj(j -> basis.transposeTimes(before.covarianceTimes(basis.column(j))))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    Vectors.addScaled(covariance, 1 - share, oldCovariance);
    Spectrum variances = Spectrum.of(covariance, rank, Double.NEGATIVE_INFINITY);
    double[] excess =
        Arrays.stream(variances.values())
            .map(v -> 1 / Math.max(SMALLEST_VARIANCE, v) - 1)
            .toArray();
    return new LowRankGaussian(
        basis.times(mean), new Spectrum(excess, basis.times(variances.vectors())));
  }
}
