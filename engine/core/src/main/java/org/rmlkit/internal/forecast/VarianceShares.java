package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Spectrum;
import org.rmlkit.internal.algebra.Vectors;

/**
 * Divides the variance of a sum among its terms. With their covariance C, term j gets the square of
 * the j-th entry of C^½·1. The shares are not negative and add up to the sum's variance. They are
 * the terms' own variances if those are independent, and small for terms that cancel each other.
 */
final class VarianceShares {
  /** The lesser terms count as one, as the work grows with the cube, and nobody reads further. */
  private static final int MOST_TERMS = 30;

  private VarianceShares() {}

  /**
   * Returns the shares by name, largest first.
   *
   * @param terms each one's value at every draw
   * @param total what all shares add up to
   */
  static Map<String, Double> of(List<String> names, List<double[]> terms, double total) {
    double[] variances = terms.stream().mapToDouble(Moments::variance).toArray();
    List<Integer> order = largestFirst(variances, variances.length);
    int listed = Math.min(MOST_TERMS, order.size());
    int drawCount = terms.get(0).length;
    List<double[]> columns = new ArrayList<>();
    order.subList(0, listed).forEach(term -> columns.add(Moments.centred(terms.get(term))));
    double[] rest = new double[drawCount];
    order.subList(listed, order.size()).forEach(t -> Vectors.addScaled(rest, 1, terms.get(t)));
    columns.add(Moments.centred(rest));

    Spectrum spectrum =
        Spectrum.of(Matrix.ofColumns(drawCount, columns).columnGram(), columns.size(), 0);
    double[] roots = new double[columns.size()];
    for (int i = 0; i < spectrum.values().length; i++) {
      double[] axis = spectrum.vectors().column(i);
      Vectors.addScaled(roots, Math.sqrt(spectrum.values()[i]) * Vectors.sum(axis), axis);
    }
    double[] shares =
        Vectors.scaled(total / Vectors.squaredNorm(roots), Vectors.product(roots, roots));
    Map<String, Double> byName = new LinkedHashMap<>();
    largestFirst(shares, listed).forEach(i -> byName.put(names.get(order.get(i)), shares[i]));
    return byName;
  }

  private static List<Integer> largestFirst(double[] sizes, int count) {
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -sizes[i]))
        .toList();
  }
}
