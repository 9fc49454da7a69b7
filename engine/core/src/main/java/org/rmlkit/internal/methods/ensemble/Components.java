package org.rmlkit.internal.methods.ensemble;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Products;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The leading principal components of the runs' residuals, found with no m × m matrix.
 *
 * @param centre the residual from which the runs' differences are taken
 * @param axes k orthonormal vectors of the length of r
 * @param runWeights for each axis, the weights of the runs' differences that add up to it
 */
record Components(double[] centre, double[][] axes, double[][] runWeights) {
  /** A component whose sd over the runs is this share of the errors' tells next to nothing. */
  private static final double SMALLEST_SD = 0.05;

  /** What is left of a vector below this share of its length is rounding. */
  private static final double ROUNDING = 1e-10;

  /**
   * Finds the components around the mean of the central residuals.
   *
   * @param most how many to find at most
   */
  static Components of(double[][] residuals, List<double[]> central, int most) {
    double[] centre = Vectors.mean(central);
    double spread =
        central.stream().mapToDouble(each -> Vectors.squaredDistance(each, centre)).sum()
            / central.size();
    double[][] rows = new double[residuals.length][];
    double[] scales = new double[rows.length];
    for (int run = 0; run < rows.length; run++) {
      double[] difference = Vectors.minus(residuals[run], centre);
      // Far runs count by their direction, not by their size.
      scales[run] = Math.sqrt((1 + spread) / (1 + spread + Vectors.squaredNorm(difference)));
      rows[run] = Vectors.scaled(scales[run], difference);
    }
    double[][] span = span(rows, Math.min(most, Math.min(rows.length, centre.length)));
    double[][] scores = Products.dots(span, rows);
    double[][] rotation =
        eigenvectors(
            Products.symmetricDots(scores, scores),
            SMALLEST_SD * SMALLEST_SD * Vectors.squaredNorm(scales));
    double[][] runWeights =
        Arrays.stream(Products.combinations(rotation, scores, rows.length))
            .map(
                along ->
                    Vectors.scaled(1 / Vectors.squaredNorm(along), Vectors.product(along, scales)))
            .toArray(double[][]::new);
    return new Components(centre, Products.combinations(rotation, span, centre.length), runWeights);
  }

  /** Returns an orthonormal basis of random combinations of the rows, which favour the largest. */
  private static double[][] span(double[][] rows, int size) {
    RandomStream random = RandomStream.of(0, "components", 0);
    double[][] weights = new double[size][];
    Arrays.setAll(weights, unused -> random.normals(rows.length));
    List<double[]> basis = new ArrayList<>();
    for (double[] vector : Products.combinations(weights, rows, rows[0].length)) {
      double length = Vectors.norm(vector);
      basis.forEach(earlier -> Vectors.addScaled(vector, -Vectors.dot(earlier, vector), earlier));
      if (Vectors.norm(vector) > ROUNDING * length) {
        basis.add(Vectors.scaled(1 / Vectors.norm(vector), vector));
      }
    }
    return basis.toArray(double[][]::new);
  }

  private static double[][] eigenvectors(double[][] symmetric, double floor) {
    if (symmetric.length == 0) {
      return symmetric;
    }
    Spectrum spectrum = Spectrum.of(Products.flat(symmetric), symmetric.length, floor);
    double[][] vectors = new double[spectrum.values().length][];
    Arrays.setAll(vectors, spectrum.vectors()::column);
    return vectors;
  }

  int count() {
    return axes.length;
  }

  /** Returns the components of each residual. */
  double[][] project(double[][] residuals) {
    return Products.dots(residuals, axes);
  }

  /** Returns the residual that has these components, and is otherwise the centre. */
  double[] residualAt(double[] components) {
    double[] residual = centre.clone();
    for (int c = 0; c < axes.length; c++) {
      Vectors.addScaled(residual, components[c] - Vectors.dot(axes[c], centre), axes[c]);
    }
    return residual;
  }
}
