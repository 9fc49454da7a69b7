package org.rmlkit.internal.methods.proposal;

import org.rmlkit.internal.algebra.Vectors;

/**
 * A weighted sample of one factor's posterior.
 *
 * @param logDensities the normalised posterior at each point
 */
public record WeightedPoints(double[][] points, double[] weights, double[] logDensities) {
  int size() {
    return points.length;
  }

  public double mass() {
    return Vectors.sum(weights);
  }

  public double effectiveSize() {
    return size() == 0 ? 0 : mass() * mass() / Vectors.squaredNorm(weights);
  }

  public WeightedPoints reweighted(double[] factors) {
    return new WeightedPoints(points, Vectors.product(weights, factors), logDensities);
  }

  double[] mean() {
    double[] mean = new double[points[0].length];
    double mass = mass();
    for (int i = 0; i < size(); i++) {
      Vectors.addScaled(mean, weights[i] / mass, points[i]);
    }
    return mean;
  }

  /** Returns the flat matrix of second moments about a centre. */
  double[] scatter(double[] centre) {
    int dimension = centre.length;
    double[] scatter = new double[dimension * dimension];
    double mass = mass();
    for (int i = 0; i < size(); i++) {
      double[] offset = Vectors.minus(points[i], centre);
      for (int j = 0; j < dimension; j++) {
        double scaled = offset[j] * weights[i] / mass;
        for (int k = 0; k <= j; k++) {
          scatter[j * dimension + k] += scaled * offset[k];
        }
      }
    }
    for (int j = 0; j < dimension; j++) {
      for (int k = 0; k < j; k++) {
        scatter[k * dimension + j] = scatter[j * dimension + k];
      }
    }
    return scatter;
  }
}
