package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.PriorSlopes;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.Request.Call;

/** At one point, joins the model's ∂g/∂x to the prior's ∂x/∂z and the likelihood's ∂r/∂(g, x). */
final class ChainRule {
  final Point point;
  final ResidualSlopes residualSlopes;
  private final Prior prior;
  private final ModelInputs inputs;
  private final Likelihood likelihood;
  private final int[] modelCoordinates;
  private final PriorSlopes priorSlopes;

  ChainRule(Point point, Derivatives derivatives) {
    this.point = point;
    prior = derivatives.prior;
    inputs = derivatives.inputs;
    likelihood = derivatives.likelihood;
    modelCoordinates = derivatives.modelCoordinates;
    residualSlopes = likelihood.slopesAt(point);
    priorSlopes = prior.slopesAt(point.position());
  }

  /** Returns the change of x for a change of z. */
  double[] pushForward(double[] direction) {
    return priorSlopes.pushForward(direction);
  }

  private double[] pullBack(double[] byEntry) {
    return priorSlopes.pullBack(byEntry);
  }

  Request tangentRequest(double[] parameterChange) {
    return new Request(
        Call.TANGENT, inputs.select(point.parameters()), inputs.select(parameterChange));
  }

  Request adjointRequest(double[] weights) {
    return new Request(
        Call.ADJOINT, inputs.select(point.parameters()), residualSlopes.outputWeights(weights));
  }

  /** Returns Gᵀu, from the model's answer to the {@link #adjointRequest} for u. */
  double[] gradient(double[] byInput, double[] weights) {
    return pullBack(residualSlopes.withErrorParameters(inputs.spread(byInput), weights));
  }

  /** Returns a column of G, from the fitted outputs' slopes along that coordinate of z. */
  double[] column(int coordinate, double[] fittedSlopes) {
    return residualSlopes.ofFittedChange(
        fittedSlopes,
        likelihood.estimatesNoise()
            ? pushForward(Vectors.unit(prior.dimension(), coordinate))
            : null);
  }

  /** Returns the columns of G that need no call of the model, with null for the others. */
  double[][] freeColumns() {
    double[][] columns = new double[prior.dimension()][];
    for (int j = 0; j < columns.length; j++) {
      if (Arrays.binarySearch(modelCoordinates, j) < 0) {
        columns[j] = column(j, new double[likelihood.fittedCount()]);
      }
    }
    return columns;
  }

  /** Returns the columns of G from the model's flat ∂g/∂x, working along the shorter side. */
  List<double[]> columnsOf(double[] physical) {
    int width = inputs.entries().length;
    int dimension = prior.dimension();
    int[] rows = likelihood.fittedRows();
    List<double[]> columns = new ArrayList<>(dimension);
    for (int j = 0; j < dimension; j++) {
      columns.add(new double[rows.length]);
    }
    if (rows.length < dimension) {
      for (int i = 0; i < rows.length; i++) {
        double[] row = Arrays.copyOfRange(physical, rows[i] * width, (rows[i] + 1) * width);
        double[] pulled = pullBack(inputs.spread(row));
        for (int j = 0; j < dimension; j++) {
          columns.get(j)[i] = pulled[j];
        }
      }
    } else {
      for (int j = 0; j < dimension; j++) {
        double[] direction = inputs.select(pushForward(Vectors.unit(dimension, j)));
        double[] column = columns.get(j);
        for (int input = 0; input < width; input++) {
          for (int i = 0; i < rows.length && direction[input] != 0; i++) {
            column[i] += physical[rows[i] * width + input] * direction[input];
          }
        }
      }
    }
    for (int j = 0; j < dimension; j++) {
      columns.set(j, column(j, columns.get(j)));
    }
    return columns;
  }

  Linearization linearization(List<double[]> columns, double[] physicalJacobian) {
    return new Linearization(
        point, Matrix.ofColumns(likelihood.residualCount(), columns), physicalJacobian);
  }
}
