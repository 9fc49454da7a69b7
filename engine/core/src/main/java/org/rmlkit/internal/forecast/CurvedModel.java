package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Estimate;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;

/**
 * Samples the posterior of fewer data with a polynomial in place of the model. That posterior
 * reaches beyond the draws, so it is sampled again with a lower degree, and believed only where the
 * two agree.
 */
final class CurvedModel {
  /** Higher powers follow a smooth model hardly further, and lose digits. */
  private static final int HIGHEST_DEGREE = 5;

  /** A quadratic in 15 parameters, or a cubic in 7; each group then takes a moment. */
  private static final int MOST_TERMS = 135;

  /** Even at an efficiency of a tenth, these give an sd to 4%. */
  private static final int SAMPLES = 3000;

  /** The proposal's tails, heavy enough for a posterior that is wider than the line's. */
  private static final int DEGREES_OF_FREEDOM = 4;

  /** The lower degree is the less exact, so the higher one is then mostly within this too. */
  private static final double LARGEST_DISAGREEMENT = 0.1;

  /** A fit that misses more of a forecast, even among the draws, has met a kink or noise. */
  private static final double LARGEST_MISS = 0.05;

  private final Prior prior;
  private final int degree;
  private final List<Polynomial> higherAndLower;

  private CurvedModel(Prior prior, int degree, List<double[]> positions, KnownDraws draws) {
    this.prior = prior;
    this.degree = degree;
    // Around a point of symmetry every second power is idle, so one degree less may test nothing.
    int lower = degree > 3 ? degree - 2 : degree - 1;
    higherAndLower =
        List.of(new Polynomial(degree, positions, draws), new Polynomial(lower, positions, draws));
  }

  /**
   * Fits the highest degree that the draws allow, if that is 2 or more.
   *
   * @param mostWork the multiplications that the fit may take
   */
  static Optional<CurvedModel> fit(
      Prior prior, List<double[]> positions, KnownDraws draws, double mostWork) {
    double workPerTerm = 4.0 * draws.size() * draws.outputs()[0].length;
    return IntStream.iterate(HIGHEST_DEGREE, degree -> degree >= 2, degree -> degree - 1)
        .filter(
            degree -> {
              long terms = Polynomial.termCount(prior.dimension(), degree);
              return terms <= Math.min(MOST_TERMS, mostWork / workPerTerm)
                  && draws.canFit((int) terms);
            })
        .mapToObj(degree -> new CurvedModel(prior, degree, positions, draws))
        .findFirst();
  }

  /** Returns about how many multiplications {@link #given} takes for each output. */
  double workPerOutput() {
    return 2.0 * SAMPLES * Polynomial.termCount(prior.dimension(), degree);
  }

  /**
   * Returns each forecast's sd given other data, by its place among the rows.
   *
   * @param guess the linear model's posterior for those data
   * @param priorRuns whole runs at draws of the priors, which must not refute the polynomial
   */
  IntFunction<Optional<Estimate>> given(
      Likelihood data,
      LinearModel.Posterior guess,
      List<Point> priorRuns,
      int[] rows,
      Basis basis) {
    Polynomial best = higherAndLower.get(0);
    FarRuns far =
        new FarRuns(
            priorRuns.stream()
                .map(run -> data.point(run.position(), run.parameters(), run.predicted()))
                .map(FarRuns.Run::of)
                .toList(),
            guess.mean(),
            new FarRuns.StandIn(z -> residualAt(z, best, data), degree + 1));
    List<IntFunction<Optional<Estimate>>> byDegree = new ArrayList<>();
    higherAndLower.forEach(
        polynomial -> byDegree.add(sample(polynomial, data, guess, rows, basis)));
    return forecast ->
        byDegree
            .get(0)
            .apply(forecast)
            .filter(unused -> best.miss(rows[forecast]) <= LARGEST_MISS)
            .filter(sd -> far.allow(sd, rows[forecast], z -> best.outputAt(z, rows[forecast])))
            .flatMap(
                higher ->
                    byDegree.get(1).apply(forecast).flatMap(lower -> ifAgreed(higher, lower)));
  }

  private double[] residualAt(double[] position, Polynomial polynomial, Likelihood data) {
    double[] parameters = prior.toPhysical(position);
    return Prior.isPossible(parameters)
        ? data.point(position, parameters, polynomial.outputsAt(position)).residual()
        : new double[0];
  }

  private static Optional<Estimate> ifAgreed(Estimate higher, Estimate lower) {
    double gap = Math.abs(higher.sd() - lower.sd());
    return gap <= LARGEST_DISAGREEMENT * higher.sd()
        ? Optional.of(new Estimate(higher.sd(), Math.hypot(higher.error(), gap), higher.basis()))
        : Optional.empty();
  }

  /** Weighs draws of a t distribution around the guess, the same ones on every call. */
  private IntFunction<Optional<Estimate>> sample(
      Polynomial polynomial,
      Likelihood data,
      LinearModel.Posterior guess,
      int[] rows,
      Basis basis) {
    int dimension = prior.dimension();
    RandomStream random = RandomStream.of(0, "fewer data", 0);
    double[][] forecasts = new double[SAMPLES][];
    double[] logWeights = new double[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      double scale =
          Math.sqrt(DEGREES_OF_FREEDOM) / Vectors.norm(random.normals(DEGREES_OF_FREEDOM));
      double[] step = Vectors.scaled(scale, random.normals(dimension));
      double[] position = Vectors.plus(guess.mean(), guess.precision().solveUpper(step));
      double[] parameters = prior.toPhysical(position);
      double[] outputs = polynomial.outputsAt(position);
      forecasts[i] = Vectors.select(outputs, rows);
      double logProposal =
          -(DEGREES_OF_FREEDOM + dimension)
              / 2.0
              * Math.log1p(Vectors.squaredNorm(step) / DEGREES_OF_FREEDOM);
      logWeights[i] =
          Prior.isPossible(parameters)
              ? -data.point(position, parameters, outputs).objective() - logProposal
              : Double.NEGATIVE_INFINITY;
    }
    Optional<Reweighting> weights =
        Arrays.stream(logWeights).anyMatch(Double::isFinite)
            ? Reweighting.of(() -> logWeights, SAMPLES)
            : Optional.empty();
    return forecast ->
        weights.flatMap(each -> each.sdOf(Moments.column(forecasts, forecast), basis));
  }
}
