package org.rmlkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.Outcome;

/**
 * Calibration by simulation: a hierarchy that is drawn here, by its definition, has uniform ranks
 * in the posteriors of the data that it makes. So has its misfit, which the prior would not pass.
 */
class HierarchyCalibrationTest {
  /** Over all the ranks. */
  private static final double FALSE_ALARM_RATE = 1e-3;

  /** A larger number makes a sharper check by hand. */
  private static final int STUDIES = Integer.getInteger("rmlkit.simulations", 40);

  private static final int GROUPS = 3;
  private static final int MEASURES = 5;

  @Test
  void ranksAreUniform() {
    Random random = new Random(1);
    double[][] ranks = new double[MEASURES][STUDIES];
    for (int study = 0; study < STUDIES; study++) {
      double[] truth = new double[2 + GROUPS];
      truth[0] = 2 * random.nextGaussian();
      truth[1] = Math.abs(1.5 * random.nextGaussian());
      double[] data = new double[GROUPS];
      for (int group = 0; group < GROUPS; group++) {
        truth[2 + group] = truth[0] + truth[1] * random.nextGaussian();
        data[group] = truth[2 + group] + random.nextGaussian();
      }
      UnaryOperator<double[]> measures =
          x -> new double[] {x[0], x[1], x[2], (x[3] - x[0]) / x[1], misfit(x, data)};
      double[][] measured =
          Arrays.stream(posterior(data, study).draws()).map(measures).toArray(double[][]::new);
      double[] expected = measures.apply(truth);
      for (int k = 0; k < MEASURES; k++) {
        int measure = k;
        long below =
            Arrays.stream(measured).filter(row -> row[measure] < expected[measure]).count();
        ranks[k][study] = (below + random.nextDouble()) / (measured.length + 1);
      }
    }
    for (double[] each : ranks) {
      assertThat(
              new KolmogorovSmirnovTest()
                  .kolmogorovSmirnovTest(new UniformRealDistribution(), each))
          .isGreaterThan(FALSE_ALARM_RATE / MEASURES);
    }
  }

  private static Posterior posterior(double[] data, int seed) {
    Map<String, ?> common = Map.of("type", "normal", "mean", "mu", "sd", "tau");
    return Problem.builder()
        .parameter("mu", "normal", Map.of("mean", 0, "sd", 2))
        .parameter("tau", "half-normal", Map.of("sd", 1.5))
        .parameter(Map.of("name", "theta", "size", GROUPS, "prior", common))
        .observations(data, 1)
        .model(theta -> Outcome.success(theta))
        .sampler("ess", 100)
        .sampler("seed", seed)
        .build()
        .study()
        .jobs(1)
        .run();
  }

  private static double misfit(double[] x, double[] data) {
    double sum = 0;
    for (int group = 0; group < GROUPS; group++) {
      sum += Math.pow(x[2 + group] - data[group], 2);
    }
    return sum;
  }
}
