package org.rmlkit.internal.target;

import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.Observations;

/**
 * Scores the model's outputs against the data, and carries vectors between outputs and residuals.
 */
public final class Likelihood {
  /** Past this the density is zero to any precision, and products of residuals would overflow. */
  private static final double LARGEST_MISFIT = 1e100;

  private final Observations observations;
  private final int[] fittedRows;

  public Likelihood(Observations observations) {
    this.observations = observations;
    fittedRows = observations.fittedRows();
  }

  int residualCount() {
    return fittedRows.length;
  }

  int outputCount() {
    return observations.values().length;
  }

  int[] fittedRows() {
    return fittedRows;
  }

  public Point point(double[] position, double[] parameters, double[] predicted) {
    double[] residual = new double[fittedRows.length];
    for (int i = 0; i < residual.length; i++) {
      residual[i] = predicted[fittedRows[i]] - observations.values()[fittedRows[i]];
    }
    observations.noise().whiten(residual);
    double misfit = Vectors.squaredNorm(residual) / 2;
    return new Point(
        position,
        parameters,
        predicted,
        residual,
        misfit < LARGEST_MISFIT ? misfit : Double.POSITIVE_INFINITY);
  }

  /** Returns the change of r for a change of the outputs. */
  public double[] ofChange(double[] outputChange) {
    return ofFittedChange(Vectors.select(outputChange, fittedRows));
  }

  /** Replaces a change of the fitted outputs by the change of r, and returns it. */
  public double[] ofFittedChange(double[] fittedChange) {
    observations.noise().whiten(fittedChange);
    return fittedChange;
  }

  /** Returns the weights w on the outputs for which wᵀg is uᵀr but for a constant. */
  public double[] outputWeights(double[] residualWeights) {
    double[] fitted = residualWeights.clone();
    observations.noise().whitenTransposed(fitted);
    double[] weights = new double[outputCount()];
    for (int i = 0; i < fitted.length; i++) {
      weights[fittedRows[i]] = fitted[i];
    }
    return weights;
  }

  /** Returns the logarithm of the factor that normalises the likelihood exp(−½|r|²). */
  double logNormalizer() {
    return -observations.noise().logDeterminant() - residualCount() * Math.log(2 * Math.PI) / 2;
  }
}
