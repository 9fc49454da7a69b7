package org.rmlkit.internal.target;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.target.ErrorTerm.Score;

/** How one error group's rows of r change with the outputs and the error parameters, at a point. */
final class GroupSlopes {
  private final ResidualGroup group;
  private final @Nullable ErrorCorrelation correlation;
  private final RowSlope[] byOutput;
  private final Score[] byEntry;
  private final double[] restRowSlopes;

  /** Takes a point where the group's likelihood is above zero. */
  GroupSlopes(ResidualGroup group, double[] parameters, double[] predicted) {
    this.group = group;
    ErrorTerm term = group.at(parameters);
    Score here = term == null ? null : term.score(predicted);
    if (term == null || here == null) {
      throw new IllegalArgumentException("A point of zero density has no slopes.");
    }
    correlation = term.correlation();
    byOutput = new RowSlope[group.places().length];
    Arrays.setAll(byOutput, i -> term.slopeOf(i, predicted));
    byEntry =
        Arrays.stream(group.errors().entries())
            .mapToObj(entry -> slopeAlong(entry, here, parameters, predicted))
            .toArray(Score[]::new);
    restRowSlopes = group.restRows().map(rows -> rows.slopes(here.rest())).orElse(new double[0]);
  }

  /** A central difference, or a one-sided one beside a setting's bound. */
  private Score slopeAlong(int entry, Score here, double[] parameters, double[] predicted) {
    double value = parameters[entry];
    double step = RowSlope.STEP * (Math.abs(value) >= Double.MIN_NORMAL ? Math.abs(value) : 1);
    Score above = group.score(Derivatives.moved(parameters, entry, step), predicted);
    Score below = group.score(Derivatives.moved(parameters, entry, -step), predicted);
    Score high = above == null ? here : above;
    Score low = below == null ? here : below;
    double width = above == null || below == null ? step : 2 * step;
    return new Score(
        Vectors.scaled(1 / width, Vectors.minus(high.residuals(), low.residuals())),
        (high.rest() - low.rest()) / width);
  }

  /** Writes the group's rows of the change of r, for changes of the fitted outputs and of x. */
  void pushForward(double[] fittedChange, double @Nullable [] parameterChange, double[] change) {
    int[] places = group.places();
    double[] residuals = new double[places.length];
    double rest = 0;
    for (int i = 0; i < places.length; i++) {
      residuals[i] = byOutput[i].residual() * fittedChange[places[i]];
      rest += byOutput[i].rest() * fittedChange[places[i]];
    }
    if (correlation != null) {
      correlation.solve(residuals);
    }
    for (int k = 0; parameterChange != null && k < byEntry.length; k++) {
      double move = parameterChange[group.errors().entries()[k]];
      if (move != 0) {
        Vectors.addScaled(residuals, move, byEntry[k].residuals());
        rest += move * byEntry[k].rest();
      }
    }
    group.put(residuals, change);
    for (int k = 0; k < restRowSlopes.length; k++) {
      change[group.firstRestRow() + k] = restRowSlopes[k] * rest;
    }
  }

  /** Writes, at the group's fitted rows, the derivatives of uᵀr with respect to the outputs. */
  void pullBackToOutputs(double[] weights, double[] fittedWeights) {
    double[] own = Vectors.select(weights, group.places());
    if (correlation != null) {
      correlation.solveTransposed(own);
    }
    double onRest = weightOnRest(weights);
    Arrays.setAll(own, i -> own[i] * byOutput[i].residual() + onRest * byOutput[i].rest());
    group.put(own, fittedWeights);
  }

  /** Adds the derivatives of the group's part of uᵀr with respect to x, for fixed outputs. */
  void pullBackToParameters(double[] weights, double[] gradient) {
    double[] own = Vectors.select(weights, group.places());
    double onRest = weightOnRest(weights);
    for (int k = 0; k < byEntry.length; k++) {
      gradient[group.errors().entries()[k]] +=
          Vectors.dot(own, byEntry[k].residuals()) + onRest * byEntry[k].rest();
    }
  }

  private double weightOnRest(double[] weights) {
    double sum = 0;
    for (int k = 0; k < restRowSlopes.length; k++) {
      sum += weights[group.firstRestRow() + k] * restRowSlopes[k];
    }
    return sum;
  }
}
