package org.rmlkit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Explanation.Basis;
import org.rmlkit.internal.answer.Explanation.Drivers;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.problem.prior.PriorSlopes;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Transform;

/**
 * Writes a forecast over the draws as a sum with one term for each parameter, and shares its
 * variance among them. A tied parameter's part goes to the one that it follows.
 */
final class DriverFinder {
  /** Shares of less than this much of the variance could be overturned by the rest. */
  private static final double LEAST_EXPLAINED = 0.5;

  /** A cubic follows a skewed or a turning response; higher powers chase the tails. */
  private static final int DEGREE = 3;

  /** The regression's work grows with the square of this, and here takes under a second. */
  private static final int MOST_FEATURES = 400;

  /** The slope's roughest part converges last, and hardly moves a sum over a smooth field. */
  private static final int SOLVER_STEPS = 40;

  private final Prior prior;
  private final KnownDraws draws;
  private final int[] entries;
  private final List<String> names = new ArrayList<>();

  /** For each free entry, an index into the names. */
  private final int[] owners;

  private final int degree;
  private @Nullable List<double[]> features;
  private @Nullable LeastSquares regression;

  DriverFinder(Prior prior, KnownDraws draws) {
    this.prior = prior;
    this.draws = draws;
    entries =
        IntStream.range(0, prior.entryCount())
            .filter(entry -> !prior.transforms().get(entry).isConstant() && !prior.isTied(entry))
            .toArray();
    owners = new int[entries.length];
    int next = 0;
    for (Parameter parameter : prior.parameters()) {
      int first = next;
      while (next < entries.length && entries[next] < parameter.offset() + parameter.size()) {
        owners[next++] = names.size();
      }
      if (next > first) {
        names.add(parameter.name());
      }
    }
    degree = canFit(2 * DEGREE * entries.length) ? DEGREE : 1;
  }

  private boolean canFit(int slopes) {
    return slopes <= MOST_FEATURES && draws.canFit(slopes);
  }

  /** Tells whether the draws are enough for {@link #byRegression}. */
  boolean canRegress() {
    return canFit(degree * entries.length);
  }

  Optional<Drivers> byRegression(double[] values, Basis basis) {
    if (regression == null) {
      regression = new LeastSquares(features(), draws.distinct());
    }
    LeastSquares.Fit fit = regression.fit(values);
    return drivers(terms(fit.slopes()), 1 - fit.leftVariance() / fit.variance(), basis);
  }

  /**
   * Takes the terms from a slope in z, and judges them by how well their sum follows the values.
   */
  Optional<Drivers> bySlope(double[] values, double[] gradient) {
    List<double[]> terms = terms(slopesOnScores(gradient));
    double[] sum = Moments.centred(Vectors.mean(terms));
    double[] centred = Moments.centred(values);
    double correlation = Vectors.dot(sum, centred) / Vectors.norm(sum) / Vectors.norm(centred);
    return drivers(terms, correlation * Math.abs(correlation), Basis.REGRESSION);
  }

  private Optional<Drivers> drivers(List<double[]> terms, double explained, Basis basis) {
    return explained >= LEAST_EXPLAINED
        ? Optional.of(new Drivers(VarianceShares.of(names, terms, explained), basis))
        : Optional.empty();
  }

  private List<double[]> terms(double[] slopes) {
    double[][] terms = new double[names.size()][draws.size()];
    for (int draw = 0; draw < draws.size(); draw++) {
      double[] row = features().get(draw);
      for (int feature = 0; feature < slopes.length; feature++) {
        terms[owners[feature % entries.length]][draw] += slopes[feature] * row[feature];
      }
    }
    return Arrays.asList(terms);
  }

  /** Returns for each draw every free entry's normal score about its mean, then their powers. */
  private List<double[]> features() {
    if (features == null) {
      List<double[]> scores = Arrays.stream(draws.parameters()).map(this::scores).toList();
      double[] mean = Vectors.mean(scores);
      for (double[] row : scores) {
        for (int i = 0; i < row.length; i++) {
          row[i] =
              i < entries.length
                  ? row[i] - mean[i]
                  : row[i - entries.length] * row[i % entries.length];
        }
      }
      features = scores;
    }
    return features;
  }

  private double[] scores(double[] parameters) {
    double[] scores = new double[degree * entries.length];
    for (int i = 0; i < entries.length; i++) {
      double score = prior.transforms().get(entries[i]).toGaussian(parameters[entries[i]]);
      scores[i] = Double.isFinite(score) ? score : 0;
    }
    return scores;
  }

  /** Solves Lᵀβ = gradient by conjugate gradients, for the map L from z to the free scores. */
  private double[] slopesOnScores(double[] gradient) {
    PriorSlopes map = prior.slopesAt(new double[gradient.length]);
    double[] scales = new double[prior.entryCount()];
    for (int entry : entries) {
      Transform transform = prior.transforms().get(entry);
      scales[entry] = transform.derivative(0) > 0 ? 1 / transform.derivative(0) : 0;
    }
    double[] solution = new double[scales.length];
    double[] left = Vectors.product(scales, map.pushForward(gradient));
    double[] direction = left;
    double negligible = Math.ulp(Vectors.squaredNorm(left));
    for (int step = 0; step < SOLVER_STEPS && Vectors.squaredNorm(left) > negligible; step++) {
      double[] image = map.pullBack(Vectors.product(scales, direction));
      double before = Vectors.squaredNorm(left);
      double length = before / Vectors.squaredNorm(image);
      Vectors.addScaled(solution, length, direction);
      left = Vectors.plusScaled(left, -length, Vectors.product(scales, map.pushForward(image)));
      direction = Vectors.plusScaled(left, Vectors.squaredNorm(left) / before, direction);
    }
    return Vectors.select(solution, entries);
  }
}
