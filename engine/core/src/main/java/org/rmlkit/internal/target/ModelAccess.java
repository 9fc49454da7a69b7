package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.runs.Account;
import org.rmlkit.internal.runs.Mishap;
import org.rmlkit.internal.runs.Request;
import org.rmlkit.internal.runs.Request.Call;

/**
 * The model as one task sees it: whitened, as a function of z. A derivative is null if it failed.
 */
public final class ModelAccess {
  private final Prior prior;
  private final ModelInputs inputs;
  private final Likelihood likelihood;
  private final Derivatives derivatives;
  private final RunWatch watch;
  private final FieldOrigins origins;
  private final Account account;

  ModelAccess(Derivatives derivatives, RunWatch watch, FieldOrigins origins, Account account) {
    this.origins = origins;
    this.watch = watch;
    prior = derivatives.prior;
    inputs = derivatives.inputs;
    likelihood = derivatives.likelihood;
    this.derivatives = derivatives;
    this.account = account;
  }

  /** Runs the model at z. */
  public Point evaluate(double[] position) {
    return run(position, prior.toPhysical(position));
  }

  /** Returns the point at z, with no run if the model's inputs there are those of a known point. */
  public Point evaluateNear(Point known, double[] position) {
    double[] parameters = prior.toPhysical(position);
    return sharesOutputs(known, parameters)
        ? watch.note(likelihood.point(position, parameters, known.predicted()))
        : run(position, parameters);
  }

  /** Returns a usable point with its error parameters at their best for its outputs, at no cost. */
  public Point withBestNoise(Point point) {
    return likelihood.estimatesNoise() ? NoiseFit.from(point, derivatives, this) : point;
  }

  private boolean sharesOutputs(Point known, double[] parameters) {
    return known.predicted().length > 0
        && Prior.isPossible(parameters)
        && Arrays.equals(inputs.select(parameters), inputs.select(known.parameters()));
  }

  private Point run(double[] position, double[] parameters) {
    if (!Prior.isPossible(parameters)) {
      return Point.failed(position, parameters);
    }
    Request request = Request.forValues(inputs.select(parameters), origins.of(position));
    return point(position, parameters, account.call(position, request));
  }

  /** Returns the point with its outputs, running the model again if they were not kept. */
  public Point restore(Point point) {
    return point.isUsable() && point.predicted().length == 0 ? evaluate(point.position()) : point;
  }

  /** Runs the model at several z at once. */
  public List<Point> evaluateAll(List<double[]> positions) {
    return evaluateAllNear(null, positions);
  }

  /** Runs the model at those of several z where its inputs are not those of a known point. */
  List<Point> evaluateAllNear(@Nullable Point known, List<double[]> positions) {
    Point[] points = new Point[positions.size()];
    List<Integer> toRun = new ArrayList<>(points.length);
    List<Request> requests = new ArrayList<>(points.length);
    for (int i = 0; i < points.length; i++) {
      double[] parameters = prior.toPhysical(positions.get(i));
      if (!Prior.isPossible(parameters)) {
        points[i] = Point.failed(positions.get(i), parameters);
      } else if (known != null && sharesOutputs(known, parameters)) {
        points[i] = likelihood.point(positions.get(i), parameters, known.predicted());
      } else {
        points[i] = Point.failed(positions.get(i), parameters);
        toRun.add(i);
        requests.add(Request.forValues(inputs.select(parameters), origins.of(positions.get(i))));
      }
    }
    List<double @Nullable []> values =
        account.callAll(toRun.stream().map(positions::get).toList(), requests);
    for (int k = 0; k < toRun.size(); k++) {
      int i = toRun.get(k);
      points[i] = point(positions.get(i), points[i].parameters(), values.get(k));
    }
    return new ArrayList<>(Arrays.asList(points));
  }

  /** Computes G at a usable point. */
  public @Nullable Linearization linearize(Point point) {
    return derivatives.linearize(point, this);
  }

  /** Computes Gᵀu at a usable point, by one adjoint call if the model has that. */
  public double @Nullable [] adjoint(Point point, double[] weights) {
    return derivatives.adjoint(point, weights, this);
  }

  /** Computes Gv at a usable point, by one tangent call or one difference. */
  public double @Nullable [] tangent(Point point, double[] direction) {
    return derivatives.tangent(point, direction, this);
  }

  /** Prepares the second derivatives at a point. */
  public @Nullable SecondDerivatives secondDerivatives(Linearization at) {
    return SecondDerivatives.at(at, derivatives, this);
  }

  /** Returns the model runs of this task so far. */
  public int modelRuns() {
    return account.modelRuns();
  }

  /** Returns the calls of this task so far that failed or were not completed. */
  public int mishaps() {
    return account.mishaps().size();
  }

  Account account() {
    return account;
  }

  /** Makes a call again, and returns its point if it was for values and now has them. */
  Optional<Point> repeat(Mishap mishap) {
    double[] values = account.call(mishap.tag(), mishap.request());
    return values != null && mishap.request().call() == Call.VALUES
        ? Optional.of(point(mishap.tag(), prior.toPhysical(mishap.tag()), values))
        : Optional.empty();
  }

  private Point point(double[] position, double[] parameters, double @Nullable [] values) {
    return values == null
        ? Point.failed(position, parameters)
        : watch.note(likelihood.point(position, parameters, values));
  }
}
