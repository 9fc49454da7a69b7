package org.rmlkit.internal.results;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.internal.results.content.Covariate;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.statistics.Thinning;

/** Works out what an answer of format 1 did not store. Its errors were all Gaussian. */
final class FormatOne {
  /** The limit that its posterior.nc had. */
  private static final int MOST_REPLICATED_VALUES = 2_000_000;

  /** Below this, it had no replicates. */
  private static final int FEWEST_REPLICATES = 100;

  private FormatOne() {}

  /** Takes the groups from a column of text named {@code group}, or else has one. */
  static Groups groups(List<Covariate> covariates, int rowCount) {
    return covariates.stream()
        .filter(column -> column.name().equalsIgnoreCase(Groups.COLUMN))
        .filter(column -> column.kind() == Covariate.Kind.TEXT)
        .map(
            c -> new Groups(c.labels(), Arrays.stream(c.values()).mapToInt(v -> (int) v).toArray()))
        .findFirst()
        .orElseGet(() -> Groups.single(rowCount));
  }

  /**
   * Returns the fit. Its replicates are a sample of their own, laid out like the draws, and so it
   * has no log densities.
   *
   * @param noise the sd of each row's error
   */
  static DataFit fit(ProblemOutline problem, double[] noise, Draws draws, Predictions outputs) {
    int[] fitted = problem.fittedRows();
    if (fitted.length == 0 || outputs.values().length == 0) {
      return DataFit.NONE;
    }
    double[] residuals = new double[fitted.length];
    double[] squares = new double[fitted.length];
    for (int draw = 0; draw < outputs.values().length; draw++) {
      for (int i = 0; i < fitted.length; i++) {
        int row = fitted[i];
        double score = (problem.observed()[row] - outputs.values()[draw][row]) / noise[row];
        residuals[i] += outputs.weights()[draw] * score;
        squares[i] += outputs.weights()[draw] * score * score;
      }
    }
    int affordable = MOST_REPLICATED_VALUES / fitted.length;
    int length =
        affordable < FEWEST_REPLICATES
            ? 0
            : Math.min(affordable, draws.rows().length) / draws.chains();
    int[] sources = Thinning.byWeight(outputs.weights(), length * draws.chains());
    double[][] replicates = new double[sources.length][];
    for (int draw = 0; draw < sources.length; draw++) {
      double[] modelled = outputs.values()[sources[draw]];
      RandomStream random = RandomStream.of(problem.seed(), "data", draw);
      replicates[draw] =
          Arrays.stream(fitted)
              .mapToDouble(row -> modelled[row] + noise[row] * random.normal())
              .toArray();
    }
    return new DataFit(
        residuals,
        squares,
        Arrays.stream(fitted).mapToDouble(row -> noise[row]).toArray(),
        IntStream.range(0, length).toArray(),
        replicates,
        new double[0][]);
  }
}
