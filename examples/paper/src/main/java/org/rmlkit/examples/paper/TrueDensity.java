package org.rmlkit.examples.paper;

import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.target.Point;

/**
 * The posterior of an example's first parameter, by quadrature along it. In all these examples it
 * is independent of the others.
 *
 * @param points the nodes, evenly spaced in z
 * @param masses the posterior mass of each node
 */
record TrueDensity(List<Point> points, double[] masses) {
  private static final int NODES = 12_001;
  private static final double HALF_WIDTH = 6;

  static TrueDensity of(Example example) {
    int dimension = example.read().prior().dimension();
    List<Point> points =
        example.each(
            NODES,
            (node, model) -> {
              double[] position = new double[dimension];
              position[0] = HALF_WIDTH * (2.0 * node / (NODES - 1) - 1);
              return model.evaluate(position);
            });
    double[] logs = points.stream().mapToDouble(point -> -point.objective()).toArray();
    return new TrueDensity(points, Vectors.normalizedWeights(logs));
  }

  /** Returns the density in physical units at each of these values. */
  double[] at(double[] values) {
    double[] nodes = points.stream().mapToDouble(point -> point.parameters()[0]).toArray();
    return Arrays.stream(values)
        .map(
            value -> {
              int found = Arrays.binarySearch(nodes, value);
              int node = Math.max(1, Math.min(NODES - 2, found < 0 ? -found - 1 : found));
              return 2 * masses[node] / (nodes[node + 1] - nodes[node - 1]);
            })
        .toArray();
  }

  /** Returns the largest gap between the draws' CDF and the true one. */
  double cdfError(double[] draws) {
    double[] sorted = Arrays.stream(draws).sorted().toArray();
    double largest = 0;
    double mass = 0;
    int below = 0;
    for (int node = 0; node < NODES; node++) {
      while (below < sorted.length && sorted[below] <= points.get(node).parameters()[0]) {
        below++;
      }
      largest =
          Math.max(largest, Math.abs((double) below / sorted.length - mass - masses[node] / 2));
      mass += masses[node];
    }
    return largest;
  }

  /** Returns the node at which the CDF passes this level. */
  Point quantile(double level) {
    int node = 0;
    for (double mass = masses[0]; mass < level && node < NODES - 1; mass += masses[node]) {
      node++;
    }
    return points.get(node);
  }
}
