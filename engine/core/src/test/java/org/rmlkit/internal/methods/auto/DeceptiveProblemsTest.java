package org.rmlkit.internal.methods.auto;

import static java.lang.Math.abs;
import static java.lang.Math.exp;
import static java.lang.Math.max;
import static java.lang.Math.sin;
import static java.lang.Math.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.spi.Outcome;

/** Problems made to fool the default method, against quadrature. */
class DeceptiveProblemsTest {
  /** For each check, if the effective sample size is honest. */
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  private static final int ESS = 1000;

  private static Named<UnaryOperator<double[]>> of(String name, UnaryOperator<double[]> residual) {
    return named(name, residual);
  }

  private static double[] residuals(double... values) {
    return values;
  }

  private static double bump(double[] x, double first, double second, double width) {
    return exp(-((x[0] - first) * (x[0] - first) + (x[1] - second) * (x[1] - second)) / width);
  }

  static Stream<Named<UnaryOperator<double[]>>> problems() {
    return Stream.of(
        of(
            "a narrow far mode",
            x -> residuals(2 * (x[0] + x[1]), 3.8 * (1 - bump(x, 1.8, -1.6, 0.04)))),
        of(
            "a far mode with a small basin",
            x ->
                residuals(10 * x[0] * (x[0] - 2.6), 10 * x[1] - 3 * x[0] * x[0], (x[0] - 3) / 1.1)),
        of("a ring", x -> residuals(25 * (x[0] * x[0] + x[1] * x[1] - 2))),
        of("a long winding ridge", x -> residuals(25 * (x[1] - sin(3 * x[0])))),
        of("a funnel", x -> residuals(10 * x[0] * exp(1.5 * x[1]) - 1)),
        of("kinks", x -> residuals(12 * (abs(x[0]) + abs(x[1] - 0.3) - 1))),
        of("a staircase", x -> residuals(10 * (Math.floor(2 * x[0]) / 2 + 0.3 * x[1] - 0.5))),
        of(
            "flat over most of the prior",
            x -> residuals(12 * max(0, x[0] - 2) - 6, 12 * max(0, x[1] - 1) - 4)),
        of("a lone hill on a plain", x -> residuals(7 * (bump(x, 1.5, 1, 0.1) - 0.7))),
        of(
            "coupled modes",
            x -> residuals(7 * sin(5 * x[0] + x[1]) - 1, 7 * sin(4 * x[1] - x[0] * x[0]) - 1)),
        of(
            "failing over most of the prior",
            x -> residuals(7 * Math.log(x[0] - 1.2) + 3, 7 * (x[0] * x[1] - 1))));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void getsThePosteriorAndTheEvidenceRight(UnaryOperator<double[]> residual) {
    PlaneProblem problem = new PlaneProblem(residual);

    Answer answer = KnownProblem.run(problem.define("ess: " + ESS), OptionalInt.empty());

    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(problem.cdfError(answer.draws().rows()))
        .isLessThan(PlaneProblem.cdfTolerance(ESS, FALSE_ALARM_RATE));
    assertThat(abs(answer.logEvidence().orElseThrow() - problem.logEvidence()))
        .isLessThan(STANDARD_ERRORS / sqrt(ESS));
  }

  /** The first solves mostly end in one mode, and see nothing of the other mode's direction. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void findsAModeOutsideTheDirectionsThatSeemedInformed(int seed) {
    UnaryOperator<double[]> residual = x -> residuals(10 * (max(x[0], x[1] - 0.9) - 2));

    Answer answer =
        KnownProblem.run(
            PlaneProblem.define(
                50, 1, "ess: 2000, seed: " + seed, x -> Outcome.success(residual.apply(x))),
            OptionalInt.empty());

    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(answer.modes()).hasSize(2);
    assertThat(new PlaneProblem(residual).cdfError(answer.draws().rows()))
        .isLessThan(PlaneProblem.cdfTolerance(2000, FALSE_ALARM_RATE));
  }

  @Test
  void doubtsAnAnswerThatFailuresShape() {
    PlaneProblem problem = new PlaneProblem(x -> residuals(5 * (sqrt(x[0] + 0.5) + x[1] - 1)));

    Answer answer = KnownProblem.run(problem.define("ess: " + ESS), OptionalInt.empty());

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons())
        .singleElement()
        .asString()
        .contains("outside the domain");
    assertThat(problem.cdfError(answer.draws().rows()))
        .isLessThan(PlaneProblem.cdfTolerance(ESS, FALSE_ALARM_RATE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "checked-rml"})
  void doubtsManyModesOfWhichNoneFits(String method) {
    PlaneProblem problem =
        new PlaneProblem(
            x ->
                residuals(
                    5 * sin(7 * x[0] + x[1]),
                    5 * sin(7 * x[1] + x[0]),
                    20 * (1 - bump(x, 2, 1, 1e-8))));

    Answer answer =
        KnownProblem.run(problem.define("ess: 100, method: " + method), OptionalInt.empty());

    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("Nothing fits"));
  }

  @Test
  void doubtsAPlainOnWhichNothingFits() {
    PlaneProblem problem = new PlaneProblem(x -> residuals(9 * (1 - bump(x, 1.5, 1, 1e-8))));

    Answer answer = KnownProblem.run(problem.define("ess: 200"), OptionalInt.empty());

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("Nothing fits"));
  }
}
