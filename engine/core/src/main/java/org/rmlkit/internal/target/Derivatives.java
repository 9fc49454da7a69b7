package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ModelInputs;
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

  /** Differences are run in slices of positions that fit in 32 MB, and yet keep many slots busy. */
  private static final int NUMBERS_AT_ONCE = 4_000_000;

  private static final int FEWEST_RUNS_AT_ONCE = 64;

  private enum Source {
    JACOBIAN,
    ADJOINTS,
    TANGENTS,
    DIFFERENCES
  }

  final Prior prior;
  final ModelInputs inputs;
  final Likelihood likelihood;

  /** The coordinates of z that can change the model's inputs. */
  final int[] modelCoordinates;

  private final ProblemDefinition problem;
  private final Set<Ability> abilities;
  private final Precision precision;
  private final Source source;

  private Derivatives(
      ProblemDefinition problem,
      Likelihood likelihood,
      Set<Ability> abilities,
      Precision precision) {
    this.problem = problem;
    this.likelihood = likelihood;
    this.abilities = abilities;
    this.precision = precision;
    prior = problem.prior();
    inputs = problem.inputs();
    modelCoordinates = problem.modelCoordinates();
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
    return new Derivatives(problem, likelihood, used, Precision.EXACT);
  }

  Derivatives with(Precision measured) {
    return new Derivatives(problem, likelihood, abilities, measured);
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
      case TANGENTS, DIFFERENCES -> modelCoordinates.length;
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
    return areSupplied() ? 0 : 2L * modelCoordinates.length;
  }

  /** Returns the model runs for the second derivatives at one point. */
  public long runsPerSecondDerivatives() {
    long count = modelCoordinates.length;
    if (areSupplied()) {
      return likelihood.isKnownGaussian() ? 0 : count;
    }
    return count * (count + 3) / 2;
  }

  @Nullable Linearization linearize(Point point, ModelAccess model) {
    Linearization linear =
        source == Source.DIFFERENCES ? byDifferences(point, model) : supplied(point, model);
    return ifFinite(linear);
  }

  /** Completes slopes of the outputs, ∂g/∂z, to those of r. */
  @Nullable Linearization linearize(Point point, Matrix outputSlopes) {
    ChainRule chain = new ChainRule(point, this);
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < prior.dimension(); j++) {
      columns.add(chain.column(j, Vectors.select(outputSlopes.column(j), likelihood.fittedRows())));
    }
    return ifFinite(chain.linearization(columns, NONE));
  }

  private static @Nullable Linearization ifFinite(@Nullable Linearization linear) {
    return linear != null && linear.jacobian().squaredNorm() < LARGEST_SQUARED_NORM ? linear : null;
  }

  double @Nullable [] adjoint(Point point, double[] weights, ModelAccess model) {
    if (!has(Ability.ADJOINT)) {
      Linearization linear = linearize(point, model);
      return linear == null ? null : linear.jacobian().transposeTimes(weights);
    }
    ChainRule chain = new ChainRule(point, this);
    double[] physical = model.account().call(point.position(), chain.adjointRequest(weights));
    return physical == null ? null : chain.gradient(physical, weights);
  }

  double @Nullable [] tangent(Point point, double[] direction, ModelAccess model) {
    if (!has(Ability.TANGENT)) {
      double step = precision.firstStep() / Vectors.norm(direction);
      Point moved =
          model.evaluateNear(point, Vectors.plusScaled(point.position(), step, direction));
      return moved.isUsable() ? slope(likelihood.slopesAt(point), point, moved, step) : null;
    }
    ChainRule chain = new ChainRule(point, this);
    double[] parameterChange = chain.pushForward(direction);
    double[] change = model.account().call(point.position(), chain.tangentRequest(parameterChange));
    return change == null
        ? null
        : chain.residualSlopes.ofFittedChange(
            Vectors.select(change, likelihood.fittedRows()), parameterChange);
  }

  /** Computes the model's own derivatives. With known Gaussian errors the point needs no values. */
  @Nullable Linearization supplied(Point point, ModelAccess model) {
    ChainRule chain = new ChainRule(point, this);
    if (source != Source.JACOBIAN) {
      return source == Source.ADJOINTS ? byAdjoints(chain, model) : byTangents(chain, model);
    }
    Request request = new Request(Call.JACOBIAN, inputs.select(point.parameters()));
    double[] physical = model.account().call(point.position(), request);
    return physical == null
        ? null
        : chain.linearization(
            chain.columnsOf(physical), has(Ability.SECOND_DERIVATIVES) ? physical : NONE);
  }

  private @Nullable Linearization byAdjoints(ChainRule chain, ModelAccess model) {
    int count = likelihood.residualCount();
    List<Request> requests =
        IntStream.range(0, count)
            .mapToObj(i -> chain.adjointRequest(Vectors.unit(count, i)))
            .toList();
    List<double[]> rows = new ArrayList<>();
    for (double[] values : callAll(chain.point, requests, model)) {
      if (values == null) {
        return null;
      }
      rows.add(chain.gradient(values, Vectors.unit(count, rows.size())));
    }
    return new Linearization(chain.point, Matrix.ofRows(prior.dimension(), rows), NONE);
  }

  private @Nullable Linearization byTangents(ChainRule chain, ModelAccess model) {
    List<Request> requests =
        Arrays.stream(modelCoordinates)
            .mapToObj(
                j -> chain.tangentRequest(chain.pushForward(Vectors.unit(prior.dimension(), j))))
            .toList();
    List<double @Nullable []> changes = callAll(chain.point, requests, model);
    double[][] columns = chain.freeColumns();
    for (int k = 0; k < modelCoordinates.length; k++) {
      double[] change = changes.get(k);
      if (change == null) {
        return null;
      }
      int j = modelCoordinates[k];
      columns[j] = chain.column(j, Vectors.select(change, likelihood.fittedRows()));
    }
    return chain.linearization(Arrays.asList(columns), NONE);
  }

  private static List<double @Nullable []> callAll(
      Point at, List<Request> requests, ModelAccess model) {
    return model.account().callAll(Collections.nCopies(requests.size(), at.position()), requests);
  }

  private @Nullable Linearization byDifferences(Point point, ModelAccess model) {
    ChainRule chain = new ChainRule(point, this);
    double step = precision.firstStep();
    double[][] columns = chain.freeColumns();
    int slice = Math.max(FEWEST_RUNS_AT_ONCE, NUMBERS_AT_ONCE / prior.dimension());
    for (int from = 0; from < modelCoordinates.length; from += slice) {
      int[] coordinates =
          Arrays.copyOfRange(
              modelCoordinates, from, Math.min(modelCoordinates.length, from + slice));
      List<Point> aheads =
          model.evaluateAllNear(
              point,
              Arrays.stream(coordinates).mapToObj(j -> moved(point.position(), j, step)).toList());
      for (int k = 0; k < coordinates.length; k++) {
        Point ahead = aheads.get(k);
        Point other =
            ahead.isUsable()
                ? ahead
                : model.evaluate(moved(point.position(), coordinates[k], -step));
        if (!other.isUsable()) {
          return null;
        }
        columns[coordinates[k]] =
            slope(chain.residualSlopes, point, other, ahead.isUsable() ? step : -step);
      }
    }
    return chain.linearization(Arrays.asList(columns), NONE);
  }

  /** Differences the outputs, not the residuals, which lose small outputs beside large data. */
  private double[] slope(ResidualSlopes residualSlopes, Point from, Point to, double step) {
    double[] slope =
        residualSlopes.ofFittedChange(
            Vectors.select(
                Vectors.minus(to.predicted(), from.predicted()), likelihood.fittedRows()),
            likelihood.estimatesNoise() ? Vectors.minus(to.parameters(), from.parameters()) : null);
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
}
