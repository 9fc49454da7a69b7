package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/** The model's outputs as polynomials in z, fitted over the draws. */
final class Polynomial {
  /** A term: an earlier one, or 1 if that is negative, times a coordinate. */
  private record Term(int earlier, int coordinate) {}

  private final double[] centre;
  private final Cholesky covariance;
  private final List<Term> terms = new ArrayList<>();
  private final double[] intercepts;
  private final double[] misses;
  private final Matrix slopes;

  /**
   * Fits every output.
   *
   * @param positions z at each of the draws
   */
  Polynomial(int degree, List<double[]> positions, KnownDraws draws) {
    centre = Vectors.mean(positions);
    // Powers of whitened coordinates stay well conditioned on a thin ridge.
    Matrix offsets =
        Matrix.ofRows(
            centre.length, positions.stream().map(z -> Vectors.minus(z, centre)).toList());
    covariance =
        Cholesky.ofSemidefinite(
            Vectors.scaled(1.0 / positions.size(), offsets.columnGram()), centre.length, 0);
    IntStream.range(0, centre.length).forEach(i -> terms.add(new Term(-1, i)));
    for (int earlier = 0; earlier < termCount(centre.length, degree - 1); earlier++) {
      for (int i = terms.get(earlier).coordinate(); i < centre.length; i++) {
        terms.add(new Term(earlier, i));
      }
    }
    LeastSquares regression =
        new LeastSquares(positions.stream().map(this::features).toList(), draws.distinct());
    List<LeastSquares.Fit> fits =
        IntStream.range(0, draws.outputs()[0].length)
            .mapToObj(row -> regression.fit(draws.output(row)))
            .toList();
    intercepts = fits.stream().mapToDouble(LeastSquares.Fit::intercept).toArray();
    misses =
        fits.stream().mapToDouble(fit -> Math.sqrt(fit.leftVariance() / fit.variance())).toArray();
    slopes = Matrix.ofRows(terms.size(), fits.stream().map(LeastSquares.Fit::slopes).toList());
  }

  /** Returns the number of terms up to a degree, without the constant. */
  static long termCount(int dimension, int degree) {
    long count = 1;
    for (int i = 1; i <= degree; i++) {
      count = count * (dimension + i) / i;
    }
    return count - 1;
  }

  /** Returns the share of an output's spread over the draws that its fit misses. */
  double miss(int row) {
    return misses[row];
  }

  double[] outputsAt(double[] position) {
    return Vectors.plus(intercepts, slopes.times(features(position)));
  }

  double outputAt(double[] position, int row) {
    double[] features = features(position);
    return intercepts[row]
        + IntStream.range(0, features.length)
            .mapToDouble(i -> slopes.get(row, i) * features[i])
            .sum();
  }

  private double[] features(double[] position) {
    double[] whitened = covariance.solveLower(Vectors.minus(position, centre));
    double[] features = new double[terms.size()];
    Arrays.setAll(
        features,
        i -> {
          Term term = terms.get(i);
          return (term.earlier < 0 ? 1 : features[term.earlier]) * whitened[term.coordinate];
        });
    return features;
  }
}
