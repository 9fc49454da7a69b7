package org.rmlkit.internal.methods.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.spi.Outcome;

/**
 * Parameters drawn from the prior have uniform ranks in the posteriors of the data that they make.
 * So does their misfit, which a posterior that ignored the data would not pass.
 */
class CalibrationBySimulationTest {
  /** For each model, over its three ranks. */
  private static final double FALSE_ALARM_RATE = 1e-3;

  /** A larger number makes a sharper check by hand. */
  private static final int STUDIES = Integer.getInteger("rmlkit.simulations", 100);

  @Test
  void withSeveralModes() {
    assertUniformRanks(x -> new double[] {4 * Math.sin(3 * x[0]), 3 * (x[1] * x[1] + x[0])});
  }

  @Test
  void withASaturatingDecay() {
    assertUniformRanks(
        x ->
            Arrays.stream(new double[] {0.3, 1, 3})
                .map(time -> 10 * Math.exp(x[0] / 2 - time * Math.exp(x[1])))
                .toArray());
  }

  private static void assertUniformRanks(UnaryOperator<double[]> model) {
    Random random = new Random(1);
    double[][] ranks = new double[3][STUDIES];
    for (int study = 0; study < STUDIES; study++) {
      double[] truth = {random.nextGaussian(), random.nextGaussian()};
      double[] data =
          Arrays.stream(model.apply(truth)).map(g -> g + random.nextGaussian()).toArray();
      UnaryOperator<double[]> measures =
          x -> new double[] {x[0], x[1], Vectors.squaredDistance(model.apply(x), data)};
      double[][] rows =
          KnownProblem.run(
                  PlaneProblem.define(
                      2,
                      data.length,
                      "ess: 150, seed: " + study,
                      x -> Outcome.success(Vectors.minus(model.apply(x), data))),
                  OptionalInt.of(1))
              .draws()
              .rows();
      double[][] measured = Arrays.stream(rows).map(measures).toArray(double[][]::new);
      for (int k = 0; k < ranks.length; k++) {
        double below = KnownProblem.shareBelow(measured, k, measures.apply(truth)[k]) * rows.length;
        ranks[k][study] = (below + random.nextDouble()) / (rows.length + 1);
      }
    }
    for (double[] each : ranks) {
      assertThat(
              new KolmogorovSmirnovTest()
                  .kolmogorovSmirnovTest(new UniformRealDistribution(), each))
          .isGreaterThan(FALSE_ALARM_RATE / ranks.length);
    }
  }
}
