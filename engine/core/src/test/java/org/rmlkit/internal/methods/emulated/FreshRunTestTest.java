package org.rmlkit.internal.methods.emulated;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.target.Point;

/** The emulated posterior is N(0, 1) here, and the true one differs from it by a known factor. */
class FreshRunTestTest {
  private static final int TRIALS = 400;

  /** A limit that fails 5% of the time fails more of the trials than this once in 10,000 seeds. */
  private static final int MOST_FAILURES = 38;

  /** The factor exp(0.05z) shifts the posterior by 0.05 sds, the usual error of 400 draws' mean. */
  @Test
  void seldomCreditsAShiftedPosteriorWithMoreThanItIsWorth() {
    // For the CDF, the shift is worth the mean of p(1 − p) over that of (0.05φ)², at the deciles.
    double truth = 0.1833 / (0.0025 * 0.1016);

    long overrated =
        IntStream.range(0, TRIALS)
            .filter(trial -> test(trial, 20, z -> 0.05 * z).worth() > truth)
            .count();

    assertThat(overrated).isLessThanOrEqualTo(MOST_FAILURES);
  }

  @Test
  void limitsTheSpreadFromAbove() {
    long tooLow =
        IntStream.range(0, TRIALS)
            .filter(trial -> test(trial, 20, z -> 0.05 * z).spreadLimit() < 0.05)
            .count();

    assertThat(tooLow).isLessThanOrEqualTo(MOST_FAILURES);
    assertThat(test(0, 2000, z -> 0.05 * z).spreadLimit()).isBetween(0.045, 0.06);
  }

  @Test
  void creditsAFewPerfectRunsWithLittle() {
    assertThat(test(0, 8, z -> 0).worth()).isLessThan(20);
    assertThat(test(0, 20, z -> 0).worth()).isGreaterThan(1e6);
  }

  @Test
  void countsMassThatTheModelRulesOutAsAnError() {
    assertThat(test(0, 200, z -> z > 1 ? Double.NEGATIVE_INFINITY : 0).worth()).isLessThan(50);
  }

  private static FreshRunTest test(int trial, int runs, DoubleUnaryOperator logRatio) {
    FreshRunTest test = new FreshRunTest(null);
    for (double z : RandomStream.of(1, "test", trial).normals(runs)) {
      test.add(new EmulatedDraws.TestDraw(point(z, 0), 1), point(z, -logRatio.applyAsDouble(z)));
    }
    return test;
  }

  private static Point point(double z, double misfit) {
    return new Point(
        new double[] {z}, new double[] {z}, new double[0], new double[0], misfit, misfit);
  }
}
