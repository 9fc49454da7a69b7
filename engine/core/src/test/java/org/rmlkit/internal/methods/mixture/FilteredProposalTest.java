package org.rmlkit.internal.methods.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.Gaussian;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.ScrambledSobol;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.emulation.surrogate.Surrogate;
import org.rmlkit.internal.emulation.surrogate.TrainingRuns;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.methods.proposal.Mixture;
import org.rmlkit.internal.statistics.Weights;
import org.rmlkit.internal.target.Factor;
import org.rmlkit.internal.target.Point;

class FilteredProposalTest {
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  private static final int DRAWS = 6000;

  private static double ridge(double[] z, double shift) {
    return 5 * (z[1] + z[0] * z[0] / 2 - shift);
  }

  private static Surrogate surrogate(double shift) {
    TrainingRuns trainingRuns = new TrainingRuns();
    for (int i = 0; i < 200; i++) {
      double[] z = RandomStream.of(1, "training", i).normals(2);
      double[] residual = {ridge(z, shift)};
      double misfit = residual[0] * residual[0] / 2;
      trainingRuns.add(new Point(z, z, residual, residual, misfit, misfit));
    }
    return trainingRuns.fit(Factor.whole(2, 1)).orElseThrow();
  }

  @Test
  void aSurrogateFollowsASmoothModelAndItsGradient() {
    Surrogate surrogate = surrogate(0);
    double[] z = {0.4, 0.3};

    double residual = ridge(z, 0);
    assertThat(surrogate.misfit(z)).isCloseTo(residual * residual / 2, within(1e-3));
    assertThat(surrogate.gradient(z))
        .containsExactly(new double[] {5 * z[0] * residual, 5 * residual}, within(1e-2));
  }

  @Test
  void weightsAreExactThoughTheSurrogateMissesTheRidgeByThreeSds() {
    FilteredProposal screen =
        FilteredProposal.of(new Mixture(2, List.of(), 1, 0), surrogate(0), 1).orElseThrow();
    PlaneProblem truth = new PlaneProblem(z -> new double[] {ridge(z, 0.6)});

    screen.prepare(DRAWS);
    double[][] points =
        IntStream.range(0, DRAWS)
            .mapToObj(i -> screen.draw(0, new ScrambledSobol(1), i))
            .toArray(double[][]::new);

    double[] logWeights = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      logWeights[i] =
          Gaussian.logStandardDensity(points[i])
              + Gaussian.logStandardDensity(new double[] {ridge(points[i], 0.6)})
              - screen.logDensity(points[i]);
    }
    double[] weights = Vectors.normalizedWeights(logWeights);
    double ess = Weights.ess(weights);
    int[] counts = Weights.resample(weights, 4 * DRAWS, 0.5);
    double[][] rows =
        IntStream.range(0, DRAWS)
            .flatMap(i -> IntStream.range(0, counts[i]).map(copy -> i))
            .mapToObj(i -> points[i])
            .toArray(double[][]::new);
    assertThat(ess).isGreaterThan(DRAWS / 20.0);
    assertThat(truth.cdfError(rows)).isLessThan(PlaneProblem.cdfTolerance(ess, FALSE_ALARM_RATE));
    assertThat(Vectors.logSumExp(logWeights) - Math.log(DRAWS))
        .isCloseTo(truth.logEvidence(), within(STANDARD_ERRORS * Math.sqrt(1 / ess + 1 / 2500.0)));
  }
}
