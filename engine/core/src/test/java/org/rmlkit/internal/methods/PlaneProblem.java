package org.rmlkit.internal.methods;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/**
 * Standard normal priors and a residual that depends on two coordinates, so that a grid gives the
 * true posterior. A residual that is NaN stands for a failed run.
 */
public final class PlaneProblem {
  private static final int CELLS = 1200;
  private static final double REACH = 6;
  private static final double WIDTH = 2 * REACH / CELLS;

  private final UnaryOperator<double[]> residual;
  private final double[][] marginals = new double[2][CELLS];
  private double evidence;

  public PlaneProblem(UnaryOperator<double[]> residual) {
    this.residual = residual;
    for (int i = 0; i < CELLS; i++) {
      for (int j = 0; j < CELLS; j++) {
        double[] at = {(i + 0.5) * WIDTH - REACH, (j + 0.5) * WIDTH - REACH};
        double squares = at[0] * at[0] + at[1] * at[1];
        for (double entry : residual.apply(at)) {
          squares += entry * entry;
        }
        double mass = squares < 200 ? Math.exp(-squares / 2) * WIDTH * WIDTH : 0;
        marginals[0][i] += mass;
        marginals[1][j] += mass;
        evidence += mass;
      }
    }
  }

  public int dataCount() {
    return residual.apply(new double[2]).length;
  }

  /** Returns the problem in two dimensions, with sampler settings such as {@code ess: 500}. */
  public ProblemDefinition define(String sampler) {
    return define(
        2,
        dataCount(),
        sampler,
        x -> {
          double[] values = residual.apply(x);
          return Arrays.stream(values).anyMatch(Double::isNaN)
              ? Outcome.failure("outside the domain")
              : Outcome.success(values);
        });
  }

  /** Returns a problem of standard normal priors and of data that are 0 with unit noise. */
  public static ProblemDefinition define(int size, int data, String sampler, ForwardModel model) {
    String rows =
        IntStream.range(0, data)
            .mapToObj(i -> "{name: d" + i + ", value: 0, sd: 1}")
            .collect(Collectors.joining(", "));
    ProblemDefinition read =
        FormulaProblem.read(
            """
            parameters: [{name: x, size: %d, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [%s]
            model: {type: formula, expression: "x[0]"}
            sampler: {%s}
            """
                .formatted(size, rows, sampler));
    return new ProblemDefinition(
        read.name(), read.prior(), read.observations(), (folder, log) -> model, read.sampler());
  }

  public double logEvidence() {
    return Math.log(evidence) - (2 + dataCount()) * Math.log(2 * Math.PI) / 2;
  }

  /** Returns the largest gap between the CDF of the rows' two coordinates and the true one. */
  public double cdfError(double[][] rows) {
    double worst = 0;
    for (int axis = 0; axis < 2; axis++) {
      double below = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        below += marginals[axis][cell] / evidence;
        double drawn = KnownProblem.shareBelow(rows, axis, (cell + 1) * WIDTH - REACH);
        worst = Math.max(worst, Math.abs(drawn - below));
      }
    }
    return worst;
  }

  /** The Dvoretzky-Kiefer-Wolfowitz bound on {@link #cdfError}, summed over both coordinates. */
  public static double cdfTolerance(double ess, double falseAlarmRate) {
    return Math.sqrt(Math.log(4 / falseAlarmRate) / (2 * ess));
  }
}
