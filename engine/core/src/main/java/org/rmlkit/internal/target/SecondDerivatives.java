package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.runs.Request;

/** The residual's second derivatives at one point. Differences are made once and serve any u. */
public abstract class SecondDerivatives {
  /** The slopes of error models and links are differences, too rough for a shorter step. */
  private static final double SHORTEST_STEP_OVER_DIFFERENCES = 2e-4;

  private SecondDerivatives() {}

  /** Returns the flat n × n matrix Σ u_i ∇²r_i, or null if the model failed. */
  public abstract double @Nullable [] weightedBy(double[] weights, ModelAccess model);

  static @Nullable SecondDerivatives at(
      Linearization at, Derivatives derivatives, ModelAccess model) {
    boolean isLinearInOutputs = derivatives.likelihood.isKnownGaussian();
    if (isLinearInOutputs && at.physicalJacobian().length > 0) {
      return new Supplied(at, derivatives);
    }
    boolean hasExactSlopes = isLinearInOutputs && derivatives.prior.links().inOrder().isEmpty();
    double shortest = hasExactSlopes ? 0 : SHORTEST_STEP_OVER_DIFFERENCES;
    Precision precision = derivatives.precision();
    return derivatives.areSupplied()
        ? FromJacobians.make(at, Math.max(shortest, precision.firstStep()), derivatives, model)
        : FromValues.make(
            at.point(), Math.max(shortest, precision.secondStep()), derivatives, model);
  }

  /** The model's own, carried through the transforms by the chain rule. */
  private static final class Supplied extends SecondDerivatives {
    private final Linearization at;
    private final Derivatives derivatives;

    Supplied(Linearization at, Derivatives derivatives) {
      this.at = at;
      this.derivatives = derivatives;
    }

    @Override
    public double @Nullable [] weightedBy(double[] weights, ModelAccess model) {
      double[] position = at.point().position();
      double[] outputWeights = derivatives.likelihood.typicalSlopes().outputWeights(weights);
      ModelInputs inputs = derivatives.inputs;
      Request request =
          new Request(
              Request.Call.SECOND_DERIVATIVES,
              inputs.select(at.point().parameters()),
              outputWeights);
      double[] byInputs = model.account().call(position, request);
      if (byInputs == null) {
        return null;
      }
      int width = inputs.entries().length;
      double[] gradient = new double[width];
      for (int i = 0; i < at.physicalJacobian().length; i++) {
        gradient[i % width] += outputWeights[i / width] * at.physicalJacobian()[i];
      }
      return derivatives
          .prior
          .slopesAt(position)
          .secondDerivatives(inputs.spread(gradient), inputs.spreadSquare(byInputs));
    }
  }

  /** Forward differences of the model's own first derivatives. */
  private static final class FromJacobians extends SecondDerivatives {
    private final Matrix centre;
    private final List<Matrix> ahead;
    private final double step;

    private FromJacobians(Matrix centre, List<Matrix> ahead, double step) {
      this.centre = centre;
      this.ahead = ahead;
      this.step = step;
    }

    static @Nullable SecondDerivatives make(
        Linearization at, double step, Derivatives derivatives, ModelAccess model) {
      List<Matrix> ahead = new ArrayList<>();
      for (int j = 0; j < at.jacobian().columns(); j++) {
        double[] position = Derivatives.moved(at.point().position(), j, step);
        boolean needsValues = !derivatives.likelihood.isKnownGaussian();
        Point point =
            needsValues
                ? model.evaluateNear(at.point(), position)
                : Point.failed(position, derivatives.prior.toPhysical(position));
        Linearization moved =
            needsValues && !point.isUsable() ? null : derivatives.supplied(point, model);
        if (moved == null) {
          return null;
        }
        ahead.add(moved.jacobian());
      }
      return new FromJacobians(at.jacobian(), ahead, step);
    }

    @Override
    public double[] weightedBy(double[] weights, ModelAccess model) {
      int dimension = ahead.size();
      double[] here = centre.transposeTimes(weights);
      double[] result = new double[dimension * dimension];
      for (int j = 0; j < dimension; j++) {
        double[] there = ahead.get(j).transposeTimes(weights);
        for (int k = 0; k < dimension; k++) {
          double half = (there[k] - here[k]) / (2 * step);
          result[j * dimension + k] += half;
          result[k * dimension + j] += half;
        }
      }
      return result;
    }
  }

  /** Second differences of the values: a step each way on each axis, and one for each pair. */
  private static final class FromValues extends SecondDerivatives {
    private final List<double[]> changes;
    private final int dimension;
    private final double step;

    private FromValues(List<double[]> changes, int dimension, double step) {
      this.changes = changes;
      this.dimension = dimension;
      this.step = step;
    }

    static @Nullable SecondDerivatives make(
        Point centre, double step, Derivatives derivatives, ModelAccess model) {
      int dimension = centre.position().length;
      boolean[] reachesModel = new boolean[dimension];
      Arrays.stream(derivatives.modelCoordinates).forEach(j -> reachesModel[j] = true);
      List<double[]> stencil = new ArrayList<>();
      for (int j = 0; j < dimension; j++) {
        stencil.add(Derivatives.moved(centre.position(), j, step));
        stencil.add(Derivatives.moved(centre.position(), j, -step));
      }
      for (int j = 0; j < dimension; j++) {
        for (int k = 0; k < j; k++) {
          if (reachesModel[j] && reachesModel[k]) {
            stencil.add(Derivatives.moved(stencil.get(2 * j), k, step));
          }
        }
      }
      List<Point> run = model.evaluateAllNear(centre, stencil);
      List<Point> points = new ArrayList<>(run.subList(0, 2 * dimension));
      if (!points.stream().allMatch(Point::isUsable)) {
        return null;
      }
      for (int j = 0, next = 2 * dimension; j < dimension; j++) {
        for (int k = 0; k < j; k++) {
          points.add(
              reachesModel[j] && reachesModel[k]
                  ? run.get(next++)
                  : model.evaluateNear(
                      run.get(2 * (reachesModel[j] ? j : k)),
                      Derivatives.moved(stencil.get(2 * j), k, step)));
        }
      }
      List<double[]> changes = new ArrayList<>();
      for (Point point : points) {
        if (!point.isUsable()) {
          return null;
        }
        changes.add(Vectors.minus(point.residual(), centre.residual()));
      }
      return new FromValues(changes, dimension, step);
    }

    @Override
    public double[] weightedBy(double[] weights, ModelAccess model) {
      double[] change = new double[changes.size()];
      for (int i = 0; i < change.length; i++) {
        change[i] = Vectors.dot(changes.get(i), weights) / (step * step);
      }
      double[] result = new double[dimension * dimension];
      int pair = 2 * dimension;
      for (int j = 0; j < dimension; j++) {
        result[j * dimension + j] = change[2 * j] + change[2 * j + 1];
        for (int k = 0; k < j; k++) {
          result[j * dimension + k] = change[pair++] - change[2 * j] - change[2 * k];
          result[k * dimension + j] = result[j * dimension + k];
        }
      }
      return result;
    }
  }
}
