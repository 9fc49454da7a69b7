package org.rmlkit.internal.study;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.methods.DrawOutputs;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.statistics.Thinning;
import org.rmlkit.internal.target.Likelihood;

/** Asks the error model, while it is at hand, for all that the results will show of it. */
final class DataFits {
  /** Each of two tables then takes 24 MB, and holds 300 draws of 10,000 data. */
  private static final int MOST_NUMBERS = 3_000_000;

  /** More draws than this sharpen no check of the fit. */
  private static final int MOST_REPLICATES = 100_000;

  /** With fewer, leave-one-out has no tail to judge. */
  private static final int FEWEST_REPLICATES = 100;

  /** A mean residual is then known to a thirtieth of its spread. */
  private static final int DRAWS_AVERAGED = 1000;

  private final Likelihood likelihood;
  private final Draws draws;
  private final DrawOutputs outputs;
  private final int chainLength;

  private DataFits(Likelihood likelihood, Draws draws, DrawOutputs outputs) {
    this.likelihood = likelihood;
    this.draws = draws;
    this.outputs = outputs;
    chainLength = draws.rows().length / draws.chains();
  }

  static DataFit of(
      ProblemDefinition problem, Likelihood likelihood, Draws draws, DrawOutputs outputs) {
    int dataCount = problem.observations().fittedRows().length;
    return dataCount == 0 || outputs.predictions().values().length == 0
        ? DataFit.NONE
        : new DataFits(likelihood, draws, outputs).measure(dataCount, problem.sampler().seed());
  }

  private DataFit measure(int dataCount, long seed) {
    int affordable = Math.min(MOST_REPLICATES, MOST_NUMBERS / dataCount);
    int[] averaged =
        Thinning.of(
            IntStream.range(0, draws.rows().length).filter(this::isKnown).toArray(),
            Math.min(DRAWS_AVERAGED, Math.max(FEWEST_REPLICATES, affordable)));
    double[] residuals = new double[dataCount];
    double[] squares = new double[dataCount];
    double[] errorSds = new double[dataCount];
    double share = 1.0 / averaged.length;
    for (int draw : averaged) {
      double[] scores =
          Vectors.scaled(-1, fitted(likelihood.residuals(draws.rows()[draw], outputsAt(draw))));
      Vectors.addScaled(residuals, share, scores);
      Vectors.addScaled(squares, share, Vectors.product(scores, scores));
      Vectors.addScaled(errorSds, share, fitted(likelihood.deviations(draws.rows()[draw])));
    }
    int[] steps = steps(affordable);
    int[] replicated = drawsAt(steps).toArray();
    double[][] replicates = new double[replicated.length][];
    double[][] logDensities = new double[replicated.length][];
    for (int i = 0; i < replicated.length; i++) {
      int draw = replicated[i];
      double[] parameters = draws.rows()[draw];
      replicates[i] =
          fitted(likelihood.draw(parameters, outputsAt(draw), RandomStream.of(seed, "data", draw)));
      boolean repeats = i > 0 && Arrays.equals(parameters, draws.rows()[replicated[i - 1]]);
      logDensities[i] =
          repeats
              ? logDensities[i - 1]
              : fitted(likelihood.logDensities(parameters, outputsAt(draw)));
    }
    return new DataFit(residuals, squares, errorSds, steps, replicates, logDensities);
  }

  /** Chooses the steps at which every chain has its outputs: all if they fit, or else a part. */
  private int[] steps(int affordable) {
    int[] known =
        IntStream.range(0, chainLength)
            .filter(step -> isKnown(step) && drawsAt(step).allMatch(this::isKnown))
            .toArray();
    int[] steps = Thinning.of(known, affordable / draws.chains());
    boolean enough =
        steps.length == chainLength || steps.length * draws.chains() >= FEWEST_REPLICATES;
    return enough ? steps : new int[0];
  }

  private IntStream drawsAt(int... steps) {
    return IntStream.range(0, draws.chains())
        .flatMap(chain -> Arrays.stream(steps).map(step -> chain * chainLength + step));
  }

  private boolean isKnown(int draw) {
    return outputs.valuesOfDraw()[draw] != DrawOutputs.NOT_KEPT;
  }

  private double[] outputsAt(int draw) {
    return outputs.predictions().values()[outputs.valuesOfDraw()[draw]];
  }

  private double[] fitted(double[] byOutput) {
    return Vectors.select(byOutput, likelihood.fittedRows());
  }
}
