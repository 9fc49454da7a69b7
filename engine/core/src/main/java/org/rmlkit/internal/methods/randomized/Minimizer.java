package org.rmlkit.internal.methods.randomized;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.search.solve.Hessian;
import org.rmlkit.internal.search.solve.Perturbation;
import org.rmlkit.internal.search.solve.Solution;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.SecondDerivatives;

/**
 * An augmented state (z, u), at which the cost for some perturbation has a local minimum.
 *
 * @param slack u = r − e
 * @param logDeterminant log det H, where H = I + GᵀG + Σ u_i ∇²r_i is the Jacobian determinant of
 *     the map from (z, u) back to the perturbation
 */
public record Minimizer(
    Linearization at, SecondDerivatives second, double[] slack, double logDeterminant) {
  /** Above this, the n × n second derivatives at each minimiser take too long to factorise. */
  private static final int LARGEST_DIMENSION = 1000;

  /** Returns the state at which a solve ended, or null unless that is a proper minimum. */
  public static @Nullable Minimizer of(
      Perturbation perturbation, Solution solution, ModelAccess model) {
    Linearization at = solution.linear();
    if (solution.stop() != Solution.Stop.CONVERGED || at == null) {
      return null;
    }
    SecondDerivatives second = model.secondDerivatives(at);
    return second == null ? null : of(at, second, stationarySlack(perturbation, at), model);
  }

  /** Returns the state (z, u), or null unless H is positive definite there. */
  public static @Nullable Minimizer of(
      Linearization at, SecondDerivatives second, double[] slack, ModelAccess model) {
    double[] curvature = second.weightedBy(slack, model);
    Cholesky factor =
        curvature == null
            ? null
            : Cholesky.of(
                Vectors.plus(at.jacobian().columnGram(), curvature), at.jacobian().columns(), 1);
    return factor == null ? null : new Minimizer(at, second, slack, factor.logDeterminant());
  }

  /** Returns the perturbation z₀ = z + Gᵀu, e = r − u, for which (z, u) is stationary. */
  public static Perturbation inverse(Linearization at, double[] slack) {
    return new Perturbation(
        Vectors.plus(at.point().position(), at.jacobian().transposeTimes(slack)),
        Vectors.minus(at.point().residual(), slack));
  }

  /**
   * Returns u after one more, linearised step. A well-informed direction magnifies the solve's
   * small error in u into a large one in z + Gᵀu, and this removes it at no cost.
   */
  public static double[] stationarySlack(Perturbation perturbation, Linearization at) {
    double[] slack = perturbation.slack(at.point());
    double[] step = Hessian.gaussNewton(at.jacobian()).solve(perturbation.descent(at, slack));
    Vectors.addScaled(slack, 1, at.jacobian().times(step));
    return slack;
  }

  /** Says why a method that needs minimisers cannot take a problem, if it cannot. */
  public static Optional<String> refusal(ProblemDefinition problem) {
    int dimension = problem.prior().dimension();
    return dimension <= LARGEST_DIMENSION
        ? Optional.empty()
        : Optional.of(
            "needs all second derivatives and so takes at most "
                + LARGEST_DIMENSION
                + " unknowns, but there are "
                + dimension);
  }

  /**
   * Returns the same for a method whose state holds the perturbed data. The rows that an error
   * model adds to r are no data, and are far too large to be perturbed as such.
   */
  public static Optional<String> refusalWithPerturbedData(ProblemDefinition problem) {
    return problem.observations().errorGroups().stream()
        .findFirst()
        .map(
            group ->
                "needs Gaussian errors with a known sd and no censored value, and cannot take the "
                    + group.type()
                    + " errors of "
                    + quote(problem.observations().names().get(group.rows()[0])))
        .or(() -> refusal(problem));
  }
}
