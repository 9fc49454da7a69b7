package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.Request.Call;
import org.rmlkit.spi.Ability;

/** Gets first derivatives in z by the cheapest means that the model offers, and knows the cost. */
public final class Derivatives {
  private static final double[] NONE = {};

  /** Past this, products of a Jacobian's entries would overflow. */
  private static final double LARGEST_SQUARED_NORM = 1e120;

  private enum Source {
    JACOBIAN,
    ADJOINTS,
    TANGENTS,
    DIFFERENCES
  }

  final Prior prior;
  final Likelihood likelihood;
  private final Set<Ability> abilities;
  private final Precision precision;
  private final Source source;

  private Derivatives(
      Prior prior, Likelihood likelihood, Set<Ability> abilities, Precision precision) {
    this.prior = prior;
    this.likelihood = likelihood;
    this.abilities = abilities;
    this.precision = precision;
    if (has(Ability.JACOBIAN)) {
      source = Source.JACOBIAN;
    } else if (has(Ability.ADJOINT) && likelihood.residualCount() <= prior.dimension()) {
      source = Source.ADJOINTS;
    } else {
      source = has(Ability.TANGENT) ? Source.TANGENTS : Source.DIFFERENCES;
    }
  }

  /** Returns the means that a problem allows of those that its model offers. */
  public static Derivatives of(
      ProblemDefinition problem, Likelihood likelihood, Set<Ability> offered) {
    Set<Ability> used = problem.sampler().finiteDifferences() ? Set.of() : Set.copyOf(offered);
    return new Derivatives(problem.prior(), likelihood, used, Precision.EXACT);
  }

  Derivatives with(Precision measured) {
    return new Derivatives(prior, likelihood, abilities, measured);
  }

  public boolean has(Ability ability) {
    return abilities.contains(ability);
  }

  /** Tells whether Jacobians come from the model and not from differences. */
  public boolean areSupplied() {
    return source != Source.DIFFERENCES;
  }

  public Precision precision() {
    return precision;
  }

  /** Returns the usual number of calls of any kind for one Jacobian. */
  public int callsPerJacobian() {
    return switch (source) {
      case JACOBIAN -> 1;
      case ADJOINTS -> likelihood.residualCount();
      case TANGENTS, DIFFERENCES -> prior.dimension();
    };
  }

  /** Returns the usual number of calls of any kind for one product Gᵀu. */
  public int callsPerGradient() {
    return has(Ability.ADJOINT) ? 1 : callsPerJacobian();
  }

  /** Returns the most model runs for one product Gᵀu. */
  public long worstRunsPerGradient() {
    return has(Ability.ADJOINT) ? 0 : worstRunsPerJacobian();
  }

  /** Returns the most model runs for one Jacobian: a difference may be taken on both sides. */
  public long worstRunsPerJacobian() {
    return areSupplied() ? 0 : 2L * prior.dimension();
  }

  /** Returns the model runs for the second derivatives at one point. */
  public long runsPerSecondDerivatives() {
    return areSupplied() ? 0 : prior.dimension() * (prior.dimension() + 3L) / 2;
  }

  @Nullable Linearization linearize(Point point, ModelAccess model) {
    Linearization linear =
        source == Source.DIFFERENCES ? byDifferences(point, model) : supplied(point, model);
    return linear != null && linear.jacobian().squaredNorm() < LARGEST_SQUARED_NORM ? linear : null;
  }

  double @Nullable [] adjoint(Point point, double[] weights, ModelAccess model) {
    if (!has(Ability.ADJOINT)) {
      Linearization linear = linearize(point, model);
      return linear == null ? null : linear.jacobian().transposeTimes(weights);
    }
    double[] physical = model.account().call(point.position(), adjointRequest(point, weights));
    return physical == null ? null : pullBack(physical, prior.slopes(point.position()));
  }

  double @Nullable [] tangent(Point point, double[] direction, ModelAccess model) {
    if (!has(Ability.TANGENT)) {
      double step = precision.firstStep() / Vectors.norm(direction);
      Point moved = model.evaluate(Vectors.plusScaled(point.position(), step, direction));
      return moved.isUsable() ? slope(point, moved, step) : null;
    }
    double[] physical = pushForward(direction, prior.slopes(point.position()));
    double[] change =
        model
            .account()
            .call(point.position(), new Request(Call.TANGENT, point.parameters(), physical));
    return change == null ? null : likelihood.ofChange(change);
  }

  /** Computes the model's own derivatives, for which the point needs no values. */
  @Nullable Linearization supplied(Point point, ModelAccess model) {
    double[] slopes = prior.slopes(point.position());
    if (source == Source.JACOBIAN) {
      double[] physical =
          model.account().call(point.position(), new Request(Call.JACOBIAN, point.parameters()));
      return physical == null
          ? null
          : new Linearization(
              point,
              chainRule(physical, slopes),
              has(Ability.SECOND_DERIVATIVES) ? physical : NONE);
    }
    int count = callsPerJacobian();
    boolean byRows = source == Source.ADJOINTS;
    List<Request> requests = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] unit = Vectors.unit(count, i);
      requests.add(
          byRows
              ? adjointRequest(point, unit)
              : new Request(Call.TANGENT, point.parameters(), pushForward(unit, slopes)));
    }
    List<double[]> lines = new ArrayList<>();
    for (double[] values :
        model.account().callAll(Collections.nCopies(count, point.position()), requests)) {
      if (values == null) {
        return null;
      }
      lines.add(byRows ? pullBack(values, slopes) : likelihood.ofChange(values));
    }
    Matrix jacobian =
        byRows
            ? Matrix.ofRows(prior.dimension(), lines)
            : Matrix.ofColumns(likelihood.residualCount(), lines);
    return new Linearization(point, jacobian, NONE);
  }

  /** Turns ∂g/∂x into ∂r/∂z, working along whichever side is shorter. */
  private Matrix chainRule(double[] physical, double[] slopes) {
    int entries = slopes.length;
    int dimension = prior.dimension();
    int[] rows = likelihood.fittedRows();
    List<double[]> columns = new ArrayList<>(dimension);
    for (int j = 0; j < dimension; j++) {
      columns.add(new double[rows.length]);
    }
    if (rows.length < dimension) {
      for (int i = 0; i < rows.length; i++) {
        double[] row = Arrays.copyOfRange(physical, rows[i] * entries, (rows[i] + 1) * entries);
        double[] pulled = pullBack(row, slopes);
        for (int j = 0; j < dimension; j++) {
          columns.get(j)[i] = pulled[j];
        }
      }
    } else {
      for (int j = 0; j < dimension; j++) {
        double[] direction = pushForward(Vectors.unit(dimension, j), slopes);
        double[] column = columns.get(j);
        for (int entry = 0; entry < entries; entry++) {
          for (int i = 0; i < rows.length && direction[entry] != 0; i++) {
            column[i] += physical[rows[i] * entries + entry] * direction[entry];
          }
        }
      }
    }
    columns.forEach(likelihood::ofFittedChange);
    return Matrix.ofColumns(rows.length, columns);
  }

  private @Nullable Linearization byDifferences(Point point, ModelAccess model) {
    int dimension = prior.dimension();
    double step = precision.firstStep();
    List<double[]> columns = new ArrayList<>(dimension);
    // In slices, since n positions of length n need not fit in memory.
    int slice = Math.max(64, 4_000_000 / dimension);
    for (int from = 0; from < dimension; from += slice) {
      List<double[]> positions = new ArrayList<>();
      for (int j = from; j < Math.min(dimension, from + slice); j++) {
        positions.add(moved(point.position(), j, step));
      }
      for (Point ahead : model.evaluateAll(positions)) {
        Point other =
            ahead.isUsable()
                ? ahead
                : model.evaluate(moved(point.position(), columns.size(), -step));
        if (!other.isUsable()) {
          return null;
        }
        columns.add(slope(point, other, ahead.isUsable() ? step : -step));
      }
    }
    return new Linearization(point, Matrix.ofColumns(likelihood.residualCount(), columns), NONE);
  }

  /** Differences the outputs, not the residuals, which lose small outputs beside large data. */
  private double[] slope(Point from, Point to, double step) {
    double[] slope = likelihood.ofChange(Vectors.minus(to.predicted(), from.predicted()));
    for (int i = 0; i < slope.length; i++) {
      slope[i] /= step;
    }
    return slope;
  }

  static double[] moved(double[] position, int coordinate, double step) {
    double[] moved = position.clone();
    moved[coordinate] += step;
    return moved;
  }

  private Request adjointRequest(Point point, double[] weights) {
    return new Request(Call.ADJOINT, point.parameters(), likelihood.outputWeights(weights));
  }

  private double[] pullBack(double[] physical, double[] slopes) {
    return prior.gaussianMap().applyTransposed(Vectors.product(physical, slopes));
  }

  private double[] pushForward(double[] direction, double[] slopes) {
    return Vectors.product(prior.gaussianMap().apply(direction), slopes);
  }
}
