package org.rmlkit.internal.methods.hamiltonian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.BentPlanes;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** The methods for many parameters, against quadrature and the closed form. */
class ManyParametersTest {
  /** For each check, if the effective sample size is honest. */
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  private static final int ESS = 400;
  private static final PlaneProblem PAIR = new PlaneProblem(BentPlanes::residual);

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the model's gradient, 120, 50, true, auto",
    "no force, 42, 2, false, hamiltonian-rml",
    "a surrogate's gradient, 10, 4, false, hamiltonian-rml"
  })
  void chainsMatchTheQuadrature(String force, int size, int data, boolean adjoint, String method) {
    BentPlanes model = new BentPlanes(size, data, adjoint);

    Answer answer = run(model, size, data, "ess: " + ESS + ", method: " + method);

    assertThat(answer.method()).isEqualTo("hamiltonian-rml");
    assertThat(answer.methodReason()).endsWith("Its moves follow " + force + ".");
    assertThat(answer.assessment().reasons()).isEmpty();
    for (int pair = 0; pair < data; pair++) {
      assertThat(PAIR.cdfError(BentPlanes.pairs(answer.draws().rows(), pair)))
          .isLessThan(PlaneProblem.cdfTolerance(ESS, FALSE_ALARM_RATE / data));
    }
  }

  /** The search knows a linear model's mode from anywhere, so its solves end far out. */
  @Test
  void noChainOfALinearModelStartsOutOfReach() {
    ForwardModel model =
        new ForwardModel() {
          @Override
          public Outcome evaluate(double[] x) {
            return Outcome.success(30 * x[0], 30 * (x[0] + x[1]));
          }

          @Override
          public Set<Ability> abilities() {
            return Set.of(Ability.JACOBIAN);
          }

          @Override
          public Outcome jacobian(double[] x) {
            return Outcome.success(30, 0, 30, 30);
          }
        };

    Answer answer = run(model, 2, 2, "ess: 2000, method: hamiltonian-rml");

    assertThat(answer.assessment().reasons()).isEmpty();
  }

  @Test
  void chainsInSeparateModesAreDoubted() {
    Answer answer =
        run(
            x -> Outcome.success(30 * (x[0] * x[0] - 1), x[0] + x[1] / 3),
            2,
            2,
            "ess: 100, max_runs: 3000, method: hamiltonian-rml");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons())
        .anyMatch(reason -> reason.contains("chains disagree"));
  }

  /** Each parameter's mean differs between the two modes by only a tenth of its sd. */
  @Test
  void modesThatNoSingleParameterShowsAreDoubted() {
    ForwardModel model = x -> Outcome.success(10 * (Math.pow(Vectors.sum(x) / 20 - 0.5, 2) - 1));

    Answer answer = run(model, 400, 1, "samples: 800, method: hamiltonian-rml");

    assertThat(answer.assessment().reasons())
        .anyMatch(reason -> reason.contains("chains disagree"));
  }

  /** The datum lies beyond the model's reach, so the slope at both minima is zero. */
  @Test
  void modesWhoseBarrierTheSlopeHidesAreDoubted() {
    ForwardModel model = x -> Outcome.success(50 * Math.pow(x[0] * x[0] - 0.5, 2) + 3, x[1]);

    Answer answer = run(model, 50, 2, "samples: 800, method: hamiltonian-rml");

    boolean seesBoth =
        Arrays.stream(answer.draws().rows()).map(row -> row[0] > 0).distinct().count() == 2;
    assertThat(seesBoth).isTrue();
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
  }

  @Test
  void aBudgetOfAFewJacobiansStillGivesDraws() {
    Answer answer = run(new BentPlanes(100, 5, false), 100, 5, "max_runs: 600");

    assertThat(answer.draws().rows()).isNotEmpty();
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
  }

  @Test
  void aBudgetTooSmallForAnExactMethodGivesWeightedRml() {
    Answer answer = run(new BentPlanes(200, 60, true), 200, 60, "max_runs: 1200, ess: 300");

    assertThat(answer.method()).isEqualTo("weighted-rml");
    assertThat(answer.methodReason()).contains("max_runs");
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
    assertThat(answer.assessment().ess()).isGreaterThan(5);
  }

  /** The sum s of n standard normals, seen as 2s/√n − 3 = 0 with unit noise, is √n N(1.2, 0.2). */
  @ParameterizedTest
  @CsvSource({"auto", "weighted-rml"})
  void aLinearModelMatchesTheClosedForm(String method) {
    int size = 64;
    ForwardModel model = x -> Outcome.success(2 * Vectors.sum(x) / Math.sqrt(size) - 3);

    Answer answer = run(model, size, 1, "ess: " + ESS + ", method: " + method);

    double[] standard =
        Arrays.stream(answer.draws().rows())
            .mapToDouble(row -> (Vectors.sum(row) / Math.sqrt(size) - 1.2) / Math.sqrt(0.2))
            .toArray();
    assertThat(Vectors.sum(standard) / standard.length)
        .isCloseTo(0, within(STANDARD_ERRORS / Math.sqrt(ESS)));
    assertThat(Vectors.squaredNorm(standard) / standard.length)
        .isCloseTo(1, within(STANDARD_ERRORS * Math.sqrt(2.0 / ESS)));
  }

  private static Answer run(ForwardModel model, int size, int data, String sampler) {
    return KnownProblem.run(PlaneProblem.define(size, data, sampler, model), OptionalInt.empty());
  }
}
