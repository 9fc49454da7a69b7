package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.Slopes;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.target.Target;

/**
 * The residuals and the forecasts as linear functions of z. A forecast with the slope f then has
 * the variance fᵀ(I + GᵀG)⁻¹f, for the slopes G of whichever data are used.
 */
final class LinearModel {
  /** Each group costs a factorisation of this size; with more, the method's own slopes serve. */
  private static final int MOST_COORDINATES = 300;

  /**
   * One forecast's line.
   *
   * @param along its slope along each of the directions that the data see
   * @param unseenVariance its prior variance in all other directions
   * @param fit how it was regressed on z; absent if the method gave it
   */
  record Line(double[] along, double unseenVariance, Optional<LeastSquares.Fit> fit) {
    double priorSd() {
      return Math.sqrt(unseenVariance + Vectors.squaredNorm(along));
    }
  }

  /**
   * The posterior given some of the data.
   *
   * @param mean in z, where the model was regressed on the draws
   * @param widening a bound on how much wider it is, in any direction, than that given all
   */
  record Posterior(double[] mean, Cholesky precision, double widening) {
    double sdOf(Line line) {
      return Math.sqrt(
          line.unseenVariance() + Vectors.squaredNorm(precision.solveLower(line.along())));
    }
  }

  private final Matrix residuals;
  private final List<Line> lines;
  private final double[] intercepts;
  private final double residualBend;
  private final Posterior givenAll;

  private LinearModel(
      Matrix residuals, double[] intercepts, List<Line> lines, double residualBend) {
    this.intercepts = intercepts;
    this.residuals = residuals;
    this.lines = lines;
    this.residualBend = residualBend;
    givenAll = without(new int[0]);
  }

  /** Takes a method's own regression. */
  static LinearModel of(Slopes slopes, List<double[]> gradients) {
    List<Line> lines = new ArrayList<>();
    for (double[] gradient : gradients) {
      double[] along =
          slopes.directions().stream().mapToDouble(axis -> Vectors.dot(axis, gradient)).toArray();
      double unseen = Vectors.squaredNorm(gradient) - Vectors.squaredNorm(along);
      lines.add(new Line(along, Math.max(0, unseen), Optional.empty()));
    }
    return new LinearModel(
        slopes.residuals(), new double[slopes.residuals().rows()], lines, Double.POSITIVE_INFINITY);
  }

  /** Returns z at each draw, if the draws are enough to regress on it. */
  static Optional<List<double[]>> positionsOf(KnownDraws draws, Prior prior) {
    int dimension = prior.dimension();
    // Where z is longer than x, the draws do not show the slopes along all of it.
    if (dimension > Math.min(MOST_COORDINATES, prior.entryCount()) || !draws.canFit(dimension)) {
      return Optional.empty();
    }
    List<double[]> positions =
        Arrays.stream(draws.parameters()).flatMap(x -> prior.toGaussian(x).stream()).toList();
    return Optional.of(positions).filter(found -> found.size() == draws.size());
  }

  /** Regresses on the draws, at these positions. */
  static Optional<LinearModel> fit(
      Target target, List<double[]> positions, KnownDraws draws, int[] forecastRows) {
    int dimension = target.dimension();
    double[][] residuals = new double[draws.size()][];
    Arrays.setAll(
        residuals,
        i ->
            target
                .likelihood()
                .point(positions.get(i), draws.parameters()[i], draws.outputs()[i])
                .residual());
    LeastSquares regression = new LeastSquares(positions, draws.distinct());
    List<LeastSquares.Fit> fits =
        IntStream.range(0, residuals[0].length)
            .parallel()
            .mapToObj(row -> regression.fit(Moments.column(residuals, row)))
            .toList();
    List<LeastSquares.Fit> ofData = fits.subList(0, target.likelihood().fittedCount());
    double left = ofData.stream().mapToDouble(LeastSquares.Fit::leftVariance).sum();
    double total = ofData.stream().mapToDouble(LeastSquares.Fit::variance).sum();
    Matrix slopes = Matrix.ofRows(dimension, fits.stream().map(LeastSquares.Fit::slopes).toList());
    List<Line> lines =
        Arrays.stream(forecastRows)
            .mapToObj(row -> regression.fit(draws.output(row)))
            .map(fit -> new Line(fit.slopes(), 0, Optional.of(fit)))
            .toList();
    return Double.isFinite(slopes.squaredNorm())
        ? Optional.of(
            new LinearModel(
                slopes,
                fits.stream().mapToDouble(LeastSquares.Fit::intercept).toArray(),
                lines,
                total > 0 ? Math.sqrt(left / total) : 0))
        : Optional.empty();
  }

  /** Returns this with at least so much bend, as an emulator's line may hide what it has missed. */
  LinearModel bentAtLeast(double bend) {
    return new LinearModel(residuals, intercepts, lines, Math.max(residualBend, bend));
  }

  Line line(int forecast) {
    return lines.get(forecast);
  }

  /**
   * Returns the share of its spread over the draws that the line misses, for the forecast or the
   * data, whichever is worse; infinite if that is not known.
   */
  double bend(int forecast) {
    return lines
        .get(forecast)
        .fit()
        .map(fit -> Math.max(residualBend, Math.sqrt(fit.leftVariance() / fit.variance())))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns the line's residuals at a z, where it was regressed on the draws. */
  double[] residualAt(double[] position) {
    return Vectors.plus(intercepts, residuals.times(position));
  }

  Posterior givenAll() {
    return givenAll;
  }

  /** Returns the posterior without the residuals at these increasing places. */
  Posterior without(int[] places) {
    int size = residuals.columns();
    int[] columns = IntStream.range(0, size).toArray();
    int[] others = otherPlaces(places, residuals.rows());
    Matrix kept = residuals.select(others, columns);
    Cholesky precision = precision(kept);
    double[] pull = Vectors.scaled(-1, kept.transposeTimes(Vectors.select(intercepts, others)));
    Matrix dropped = residuals.select(places, columns).transpose();
    double gain =
        IntStream.range(0, places.length)
            .mapToDouble(i -> Vectors.squaredNorm(precision.solveLower(dropped.column(i))))
            .sum();
    return new Posterior(precision.solve(pull), precision, Math.sqrt(1 + gain));
  }

  /** Returns the places below a count that are not among some increasing ones. */
  static int[] otherPlaces(int[] places, int count) {
    return IntStream.range(0, count).filter(i -> Arrays.binarySearch(places, i) < 0).toArray();
  }

  /** Returns about how many multiplications {@link #without} takes. */
  double workPerGroup() {
    return Math.pow(residuals.columns(), 2) * (residuals.rows() + residuals.columns());
  }

  private static Cholesky precision(Matrix slopes) {
    int size = slopes.columns();
    return Cholesky.ofSemidefinite(
        slopes.rows() == 0 ? new double[size * size] : slopes.columnGram(), size, 1);
  }
}
