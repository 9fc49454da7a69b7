package org.rmlkit.internal.target;

import java.util.Arrays;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.IndependentNoise;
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

  /** Returns each fitted row's measured minus modelled value as a standard normal score. */
  public double[] standardized(double[] parameters, double[] predicted) {
    double[] scores = errorSds(parameters, predicted);
    Arrays.setAll(
        scores, i -> (observations.values()[fittedRows[i]] - predicted[fittedRows[i]]) / scores[i]);
    return scores;
  }

  /** Returns the sd of each fitted row's error. */
  public double[] errorSds(double[] parameters, double[] predicted) {
    double[] sds = new double[fittedRows.length];
    Arrays.setAll(sds, observations.noise()::standardDeviation);
    return sds;
  }

  /** Returns each fitted row's log density, as if the errors were independent. */
  public double[] logDensities(double[] parameters, double[] predicted) {
    double[] sds = errorSds(parameters, predicted);
    double[] logs = standardized(parameters, predicted);
    Arrays.setAll(logs, i -> -logs[i] * logs[i] / 2 - Math.log(sds[i] * Math.sqrt(2 * Math.PI)));
    return logs;
  }

  /** Returns the joint log density of some fitted rows; NaN if errors are correlated. */
  public double logDensityOf(int[] fittedIndices, double[] parameters, double[] predicted) {
    return observations.noise() instanceof IndependentNoise
        ? Vectors.sum(Vectors.select(logDensities(parameters, predicted), fittedIndices))
        : Double.NaN;
  }

  /** Simulates a measurement of each fitted row, as if the errors were independent. */
  public double[] replicate(double[] parameters, double[] predicted, RandomStream random) {
    double[] errors =
        Vectors.product(errorSds(parameters, predicted), random.normals(fittedRows.length));
    return Vectors.plus(Vectors.select(predicted, fittedRows), errors);
  }
}
