package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
  private final Likelihood likelihood;
  private final Derivatives derivatives;
  private final Account account;

  ModelAccess(Prior prior, Likelihood likelihood, Derivatives derivatives, Account account) {
    this.prior = prior;
    this.likelihood = likelihood;
    this.derivatives = derivatives;
    this.account = account;
  }

  /** Runs the model at z. */
  public Point evaluate(double[] position) {
    Request request = new Request(Call.VALUES, prior.toPhysical(position));
    return point(position, request, account.call(position, request));
  }

  /** Returns the point with its outputs, running the model again if they were not kept. */
  public Point restore(Point point) {
    return point.isUsable() && point.predicted().length == 0 ? evaluate(point.position()) : point;
  }

  /** Runs the model at several z at once. */
  public List<Point> evaluateAll(List<double[]> positions) {
    List<Request> requests = new ArrayList<>(positions.size());
    for (double[] position : positions) {
      requests.add(new Request(Call.VALUES, prior.toPhysical(position)));
    }
    List<double @Nullable []> values = account.callAll(positions, requests);
    List<Point> points = new ArrayList<>(positions.size());
    for (int i = 0; i < positions.size(); i++) {
      points.add(point(positions.get(i), requests.get(i), values.get(i)));
    }
    return points;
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
        ? Optional.of(point(mishap.tag(), mishap.request(), values))
        : Optional.empty();
  }

  private Point point(double[] position, Request request, double @Nullable [] values) {
    return values == null
        ? Point.failed(position, request.parameters())
        : likelihood.point(position, request.parameters(), values);
  }
}
