package org.rmlkit.internal.target;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.observations.ErrorGroup;
import org.rmlkit.internal.problem.observations.Noise;
import org.rmlkit.internal.problem.observations.Observations;

/**
 * Scores the model's outputs against the data, with no run and on any thread. Its methods take the
 * whole of x and of g.
 *
 * <p>The log likelihood is a constant minus ½|r|². r has a row for each fitted observation, and
 * then the {@link RestRows} of each error group.
 */
public final class Likelihood {
  /** Past this the density is zero to any precision, and products of residuals would overflow. */
  private static final double LARGEST_MISFIT = 1e100;

  private final Observations observations;
  private final Noise noise;
  private final double[] typical;
  private final int[] fittedRows;
  private final List<ResidualGroup> groups = new ArrayList<>();
  private final int residualCount;
  private final boolean estimatesNoise;
  private final double logNormalizer;
  private final ResidualSlopes typicalSlopes;
  private final FitTest fitTest;

  private Likelihood(Observations observations, double[] typical) {
    this.observations = observations;
    this.typical = typical;
    noise = observations.noise();
    fittedRows = observations.fittedRows();
    int rows = fittedRows.length;
    double constant = -noise.logDeterminant() - rows * Math.log(2 * Math.PI) / 2;
    for (ErrorGroup errors : observations.errorGroups()) {
      ResidualGroup group = ResidualGroup.of(observations, errors, fittedRows, rows, typical);
      groups.add(group);
      rows += group.restRows().isPresent() ? RestRows.ROWS : 0;
      constant += group.restRows().map(RestRows::constant).orElse(0.0);
      for (int place : group.places()) {
        // The group's own densities are normalised already.
        constant += Math.log(noise.standardDeviation(place)) + Math.log(2 * Math.PI) / 2;
      }
    }
    residualCount = rows;
    estimatesNoise = groups.stream().anyMatch(group -> group.errors().entries().length > 0);
    logNormalizer = constant;
    typicalSlopes =
        new ResidualSlopes(noise, fittedRows, outputCount(), fittedRows.length, List.of());
    fitTest = FitTest.of(fittedRows.length, groups, typical);
  }

  public static Likelihood of(ProblemDefinition problem) {
    double[] medians = problem.prior().toPhysical(new double[problem.prior().dimension()]);
    return new Likelihood(problem.observations(), medians);
  }

  /** Returns the likelihood of the other rows, had these rows of the outputs not been measured. */
  public Likelihood without(BitSet rows) {
    return new Likelihood(observations.without(rows), typical);
  }

  /** Tells whether all errors are Gaussian with a known sd, so that r is linear in g. */
  public boolean isKnownGaussian() {
    return groups.isEmpty();
  }

  /** Tells whether the errors depend on parameters, which can then explain a poor fit away. */
  public boolean estimatesNoise() {
    return estimatesNoise;
  }

  /** Returns the length of r. */
  public int residualCount() {
    return residualCount;
  }

  /** Returns the number of rows that have a value. They come first in r. */
  public int fittedCount() {
    return fittedRows.length;
  }

  /** Returns the indices of those rows among the outputs. */
  public int[] fittedRows() {
    return fittedRows;
  }

  int outputCount() {
    return observations.values().length;
  }

  /** Returns the logarithm of the factor that normalises the likelihood exp(−½|r|²). */
  double logNormalizer() {
    return logNormalizer;
  }

  /** Scores outputs at a z and its x. */
  public Point point(double[] position, double[] parameters, double[] predicted) {
    double[] residual = Arrays.copyOf(differences(predicted), residualCount);
    noise.whiten(residual);
    for (ResidualGroup group : groups) {
      ErrorTerm.Score score = group.score(parameters, predicted);
      if (score == null) {
        return Point.impossible(position, parameters, predicted);
      }
      group.put(score.residuals(), residual);
      group.restRows().ifPresent(rows -> rows.write(score.rest(), residual, group.firstRestRow()));
    }
    double misfit = Vectors.squaredNorm(residual) / 2;
    if (!(misfit < LARGEST_MISFIT)) {
      misfit = Double.POSITIVE_INFINITY;
    }
    double lackOfFit =
        residualCount == fittedCount()
            ? misfit
            : Vectors.squaredNorm(Arrays.copyOf(residual, fittedCount())) / 2;
    return new Point(position, parameters, predicted, residual, misfit, lackOfFit);
  }

  /** Tells whether a {@link Point#lackOfFit} is far above what the errors allow. */
  public boolean isPoorFit(double lackOfFit) {
    return fitTest.isPoor(lackOfFit);
  }

  /** Returns how r changes at a usable point that has its outputs. */
  public ResidualSlopes slopesAt(Point point) {
    if (isKnownGaussian()) {
      return typicalSlopes;
    }
    return new ResidualSlopes(
        noise,
        fittedRows,
        outputCount(),
        residualCount,
        groups.stream()
            .map(group -> new GroupSlopes(group, point.parameters(), point.predicted()))
            .toList());
  }

  /** Returns a fixed whitening of the fitted outputs, by the typical size of their errors. */
  public ResidualSlopes typicalSlopes() {
    return typicalSlopes;
  }

  /** Returns log p(y | g, x). */
  public double logDensity(double[] parameters, double[] predicted) {
    return logNormalizer - point(new double[0], parameters, predicted).misfit();
  }

  /**
   * Returns the log likelihood of each output row, given the other rows; 0 for a row without a
   * value. Unless errors are correlated, they add up to {@link #logDensity}.
   */
  public double[] logDensities(double[] parameters, double[] predicted) {
    double[] gaussian = noise.logDensities(differences(predicted));
    return byOutputRow(gaussian, parameters, term -> term.logDensities(predicted), 0);
  }

  /** Simulates a measurement for each output row; NaN for a row without a value. */
  public double[] draw(double[] parameters, double[] predicted, RandomStream random) {
    double[] gaussian =
        Vectors.plus(
            Vectors.select(predicted, fittedRows), noise.colour(random.normals(fittedCount())));
    return byOutputRow(gaussian, parameters, term -> term.draw(predicted, random), Double.NaN);
  }

  /**
   * Returns how far each prediction lies above its measurement, on a scale on which errors are
   * about standard normal, with their correlation left in; NaN for a row without a value.
   */
  public double[] residuals(double[] parameters, double[] predicted) {
    double[] gaussian = differences(predicted);
    Arrays.setAll(gaussian, i -> gaussian[i] / noise.standardDeviation(i));
    return byOutputRow(gaussian, parameters, term -> term.residuals(predicted), Double.NaN);
  }

  /** Returns the size of each row's error, near its value; NaN for a row without one. */
  public double[] deviations(double[] parameters) {
    double[] gaussian = noise.standardDeviations().clone();
    return byOutputRow(gaussian, parameters, ErrorTerm::widths, Double.NaN);
  }

  /** Names a row whose prediction cannot give its measurement, if there is one. */
  public Optional<String> whyImpossible(double[] parameters, double[] predicted) {
    for (ResidualGroup group : groups) {
      ErrorTerm term = group.at(parameters);
      int[] rows = group.errors().rows();
      for (int i = 0; term != null && i < rows.length; i++) {
        if (!term.scoreOf(i, predicted).isPossible()) {
          return Optional.of(
              "With %s errors, the prediction %s for '%s' cannot give its value %s."
                  .formatted(
                      group.errors().type(),
                      (float) predicted[rows[i]],
                      observations.names().get(rows[i]),
                      observations.values()[rows[i]]));
        }
      }
    }
    return Optional.empty();
  }

  private double[] differences(double[] predicted) {
    double[] differences = new double[fittedRows.length];
    for (int i = 0; i < differences.length; i++) {
      differences[i] = predicted[fittedRows[i]] - observations.values()[fittedRows[i]];
    }
    return differences;
  }

  /** Replaces each group's rows of a vector by fitted row, and spreads it over the outputs. */
  private double[] byOutputRow(
      double[] fitted, double[] parameters, Function<ErrorTerm, double[]> ofGroup, double absent) {
    for (ResidualGroup group : groups) {
      ErrorTerm term = group.at(parameters);
      if (term == null) {
        Arrays.stream(group.places()).forEach(place -> fitted[place] = Double.NaN);
      } else {
        group.put(ofGroup.apply(term), fitted);
      }
    }
    double[] all = new double[outputCount()];
    Arrays.fill(all, absent);
    for (int i = 0; i < fitted.length; i++) {
      all[fittedRows[i]] = fitted[i];
    }
    return all;
  }
}
