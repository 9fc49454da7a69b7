package org.rmlkit.internal.emulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;

/**
 * A Gaussian process with a linear trend through given sites, ready for any values at them. Its
 * covariance is 1/√(1 + d²) at the distance d, which is smooth and yet forgives uneven spacing.
 */
final class Interpolation {
  /** Keeps the trend solvable where the sites lie in a plane, and is too small to bend it. */
  private static final double TREND_RIDGE = 1e-10;

  /**
   * The interpolant of one quantity.
   *
   * @param weights of the {@link #terms}
   * @param variance the process's variance that these values suggest; infinite if too few to tell
   */
  record Curve(double[] weights, double variance) {}

  private final double[][] sites;
  private final Cholesky covariance;

  /** L⁻¹H, where the columns of H are the trend's terms at the sites. */
  private final Matrix trend;

  private final Cholesky trendPrecision;

  /**
   * Prepares the interpolation.
   *
   * @param nugget the share of the variance that is taken for noise
   */
  Interpolation(double[][] sites, double nugget) {
    this.sites = sites;
    int count = sites.length;
    double[] matrix = new double[count * count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i * count + j] = kernel(sites[i], sites[j]);
        matrix[j * count + i] = matrix[i * count + j];
      }
    }
    Cholesky factor = Cholesky.ofSemidefinite(matrix, count, nugget);
    covariance = factor;
    int size = sites[0].length + 1;
    List<double[]> columns =
        IntStream.range(0, size)
            .mapToObj(
                j -> Arrays.stream(sites).mapToDouble(site -> j == 0 ? 1 : site[j - 1]).toArray())
            .map(factor::solveLower)
            .toList();
    trend = Matrix.ofColumns(count, columns);
    double[] gram = trend.columnGram();
    for (int j = 0; j < size; j++) {
      double diagonal = gram[j * size + j];
      gram[j * size + j] = diagonal > 0 ? diagonal * (1 + TREND_RIDGE) : TREND_RIDGE;
    }
    trendPrecision = Cholesky.ofSemidefinite(gram, size, 0);
  }

  private static double kernel(double[] one, double[] other) {
    return 1 / Math.sqrt(1 + Vectors.squaredDistance(one, other));
  }

  /** Returns the curve through one value for each site. */
  Curve through(double[] values) {
    double[] whitened = covariance.solveLower(values);
    double[] slopes = trendPrecision.solve(trend.transposeTimes(whitened));
    double[] rest = Vectors.minus(whitened, trend.times(slopes));
    double[] weights = Arrays.copyOf(covariance.solveUpper(rest), sites.length + slopes.length);
    System.arraycopy(slopes, 0, weights, sites.length, slopes.length);
    int spare = sites.length - slopes.length;
    return new Curve(
        weights, spare > 1 ? Vectors.squaredNorm(rest) / (spare - 1) : Double.POSITIVE_INFINITY);
  }

  /** Returns what a curve's weights multiply at a place: a kernel for each site, then the trend. */
  double[] terms(double[] place) {
    double[] terms = new double[sites.length + 1 + place.length];
    for (int i = 0; i < sites.length; i++) {
      terms[i] = kernel(place, sites[i]);
    }
    terms[sites.length] = 1;
    System.arraycopy(place, 0, terms, sites.length + 1, place.length);
    return terms;
  }

  /** Returns the share of the process's variance that the sites leave open at a place. */
  double openShare(double[] place) {
    double[] terms = terms(place);
    double[] whitened = covariance.solveLower(Arrays.copyOf(terms, sites.length));
    double[] beyond =
        Vectors.minus(
            Arrays.copyOfRange(terms, sites.length, terms.length), trend.transposeTimes(whitened));
    return Math.max(0, 1 - Vectors.squaredNorm(whitened))
        + Vectors.squaredNorm(trendPrecision.solveLower(beyond));
  }

  /** Returns a curve's weight at a site over its miss there, were the site left out. */
  double precisionAt(int site) {
    double[] unit = covariance.solveLower(Vectors.unit(sites.length, site));
    return Vectors.squaredNorm(unit)
        - Vectors.squaredNorm(trendPrecision.solveLower(trend.transposeTimes(unit)));
  }

  /** Returns by how much the curves would miss a site's values, in norm, were it left out. */
  double missWithout(int site, List<Curve> curves) {
    double precision = precisionAt(site);
    double squares = 0;
    for (Curve curve : curves) {
      squares += curve.weights[site] * curve.weights[site];
    }
    return precision > 0 ? Math.sqrt(squares) / precision : Double.POSITIVE_INFINITY;
  }
}
