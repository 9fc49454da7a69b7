package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.Noise;

/**
 * The linear map from changes of the outputs g, and of the error parameters, to changes of r. For
 * known Gaussian errors it is the same at every point.
 */
public final class ResidualSlopes {
  private final Noise noise;
  private final int[] fittedRows;
  private final int outputCount;
  private final int residualCount;
  private final List<GroupSlopes> groups;

  ResidualSlopes(
      Noise noise, int[] fittedRows, int outputCount, int residualCount, List<GroupSlopes> groups) {
    this.noise = noise;
    this.fittedRows = fittedRows;
    this.outputCount = outputCount;
    this.residualCount = residualCount;
    this.groups = groups;
  }

  /** Returns the change of r for a change of the outputs alone. */
  public double[] ofChange(double[] outputChange) {
    return ofFittedChange(Vectors.select(outputChange, fittedRows), null);
  }

  /**
   * Returns the change of r for a change of the fitted outputs, whose array it may use for that.
   *
   * @param parameterChange the change of x, if the errors may depend on it
   */
  double[] ofFittedChange(double[] fittedChange, double @Nullable [] parameterChange) {
    double[] change = groups.isEmpty() ? fittedChange : Arrays.copyOf(fittedChange, residualCount);
    noise.whiten(change);
    for (GroupSlopes group : groups) {
      group.pushForward(fittedChange, parameterChange, change);
    }
    return change;
  }

  /** Returns the derivatives of uᵀr with respect to the outputs. */
  public double[] outputWeights(double[] residualWeights) {
    double[] fitted = Arrays.copyOf(residualWeights, fittedRows.length);
    noise.whitenTransposed(fitted);
    for (GroupSlopes group : groups) {
      group.pullBackToOutputs(residualWeights, fitted);
    }
    double[] weights = new double[outputCount];
    for (int i = 0; i < fitted.length; i++) {
      weights[fittedRows[i]] = fitted[i];
    }
    return weights;
  }

  /** Returns a gradient in x, with that of uᵀr through the error parameters added. */
  double[] withErrorParameters(double[] gradient, double[] residualWeights) {
    double[] whole = groups.isEmpty() ? gradient : gradient.clone();
    for (GroupSlopes group : groups) {
      group.pullBackToParameters(residualWeights, whole);
    }
    return whole;
  }
}
