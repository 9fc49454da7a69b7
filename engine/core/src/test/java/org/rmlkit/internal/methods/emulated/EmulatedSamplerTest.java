package org.rmlkit.internal.methods.emulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;

class EmulatedSamplerTest {
  private static final String METHOD = "method=emulated-rml";
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on both sides. */
  private static final double STANDARD_ERRORS = 3.9;

  /** What the verdict promises of a log evidence. */
  private static final double EVIDENCE_ERROR = 0.15;

  @ParameterizedTest
  @CsvSource({"banana, 100, 1", "two-decays, 400, 2", "errors/unknown-sd, 150, 1"})
  void isRightAndTrustedInFewRuns(String name, int mostRuns, int modes) {
    KnownProblem problem = KnownProblem.named(name);

    Answer answer = problem.run(METHOD);

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.method()).isEqualTo("emulated-rml");
    assertThat(answer.runs().modelRuns()).isLessThan(mostRuns);
    assertThat(problem.cdfError(answer))
        .isLessThan(problem.cdfTolerance(answer.assessment().ess(), FALSE_ALARM_RATE));
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(problem.logEvidence(), within(EVIDENCE_ERROR));
    assertThat(answer.modes()).hasSize(modes);
    assertThat(answer.methodReason()).contains("fresh ones", "solves from random starts");
    assertThat(answer.exhibits().get(0).rows().length)
        .isGreaterThanOrEqualTo(FreshRunTest.FEWEST_RUNS);
  }

  @Test
  void givesAnAnswerAndTheCostOfTrustOnASmallBudget() {
    KnownProblem problem = KnownProblem.named("errors/counts");

    Answer answer = problem.run(METHOD, "max_runs=25");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons())
        .anyMatch(reason -> reason.contains("would probably take about"));
    assertThat(answer.draws().approximation()).contains("emulator");
    // As good as ten real draws for each run.
    assertThat(problem.cdfError(answer)).isLessThan(problem.cdfTolerance(250, FALSE_ALARM_RATE));
  }

  @Test
  void goesOnToExactWeightsAmongManyModes() {
    KnownProblem problem = KnownProblem.named("chirp");

    Answer answer = problem.run(METHOD, "ess=200");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.methodReason()).contains("gave way to exact weights");
    assertThat(problem.cdfError(answer)).isLessThan(problem.cdfTolerance(200, FALSE_ALARM_RATE));
  }

  /** The model's noise is a third of the sd, and no smooth stand-in can follow it. */
  @Test
  void doesNotTrustAnEmulatorOfANoisyModel() {
    Answer answer =
        run(
            """
            parameters: [{name: a, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{value: 0.5, sd: 0.1}]
            model: {type: formula, expression: a + 0.033*sin(1e6*a)}
            sampler: {method: emulated-rml, max_runs: 150}
            """);

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().ess()).isLessThan(200);
  }

  /** Ripples of a tenth of the sd stand for a solver's tolerance, which no emulator can learn. */
  @Test
  void letsAnEmulatorThatStaysRoughChooseExactDraws() {
    PlaneProblem problem =
        new PlaneProblem(
            x ->
                new double[] {
                  3 * (x[0] - 0.5 * x[1] * x[1]) + 0.2 * Math.sin(97 * x[0] + 61 * x[1]),
                  2 * (x[1] - 0.4) + 0.2 * Math.sin(83 * x[0] - 71 * x[1])
                });

    Answer answer =
        KnownProblem.run(problem.define(METHOD.replace("=", ": ")), OptionalInt.empty());

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.methodReason()).contains("which the emulator only chose");
    assertThat(answer.runs().modelRuns()).isLessThan(2000);
    assertThat(problem.cdfError(answer.draws().rows()))
        .isLessThan(PlaneProblem.cdfTolerance(answer.assessment().ess(), FALSE_ALARM_RATE));
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(problem.logEvidence(), within(EVIDENCE_ERROR));
  }

  /** The mean count at t = 30 is about 1e-9, which an emulator easily takes to below 0. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void cutsNoHoleWhereACountsMeanIsAlmostZero(int seed) {
    Answer answer =
        run(
            """
            parameters: [{name: k, prior: {type: uniform, min: 0.1, max: 2}}]
            observations:
              - {t: 1, value: 8, errors: {type: poisson}}
              - {t: 3, value: 1, errors: {type: poisson}}
              - {t: 10, value: 0, errors: {type: poisson}}
              - {t: 30, value: 0, errors: {type: poisson}}
            model: {type: formula, expression: 20*exp(-k*t)}
            sampler: {method: emulated-rml, seed: %d}
            """
                .formatted(seed));

    DoubleUnaryOperator density =
        k ->
            Math.exp(-11 * k - DoubleStream.of(1, 3, 10, 30).map(t -> 20 * Math.exp(-k * t)).sum());
    DoubleUnaryOperator massBelow =
        bound -> new SimpsonIntegrator().integrate(1 << 20, density::applyAsDouble, 0.1, bound);
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    for (double bound : new double[] {0.7, 0.9, 1.1, 1.3}) {
      assertThat(KnownProblem.shareBelow(answer.draws().rows(), 0, bound))
          .isCloseTo(
              massBelow.applyAsDouble(bound) / massBelow.applyAsDouble(2),
              within(STANDARD_ERRORS * 0.5 / Math.sqrt(answer.assessment().ess())));
    }
  }

  @Test
  void namesRoundedOutputsAsWhatHoldsItBack() {
    PlaneProblem problem =
        new PlaneProblem(x -> new double[] {Math.rint(20 * x[0]), Math.rint(20 * x[1])});

    Answer answer =
        KnownProblem.run(problem.define("emulate: true, max_runs: 100"), OptionalInt.empty());

    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("too few digits"));
  }

  /** With a ~ N(0, 1) and the datum n·a ± 0.3, the datum given n is N(0, n² + 0.09). */
  @Test
  void weighsTheValuesOfAnInteger() {
    Answer answer =
        run(
            """
            parameters:
              - {name: n, prior: {type: integer, min: 1, max: 4}}
              - {name: a, prior: {type: normal, mean: 0, sd: 1}}
            observations: [{value: 2, sd: 0.3}]
            model: {type: formula, expression: n*a}
            sampler: {method: emulated-rml}
            """);

    double[] masses =
        IntStream.rangeClosed(1, 4)
            .mapToDouble(n -> n * n + 0.09)
            .map(variance -> Math.exp(-2 / variance) / Math.sqrt(variance))
            .toArray();
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.method()).isEqualTo("emulated-rml");
    for (int n = 1; n < 4; n++) {
      double truth = Arrays.stream(masses, 0, n).sum() / Arrays.stream(masses).sum();
      assertThat(KnownProblem.shareBelow(answer.draws().rows(), 0, n))
          .isCloseTo(truth, within(STANDARD_ERRORS * 0.5 / Math.sqrt(answer.assessment().ess())));
    }
  }

  @Test
  void emulatesForecastsWithinTheirStatedErrorAndWithoutChangingTheDraws() {
    String problem =
        """
        parameters:
          - {name: a, prior: {type: lognormal, median: 2, sigma: 0.5}}
          - {name: k, prior: {type: lognormal, median: 0.5, sigma: 0.5}}
        observations: [%s]
        model: {type: formula, expression: a*exp(-k*t)}
        sampler: {method: emulated-rml, ess: 200}
        """;
    String data =
        IntStream.range(0, 6)
            .mapToObj(t -> "{t: %d, value: %s, sd: 0.1}".formatted(t, 2 * Math.exp(-0.4 * t)))
            .collect(Collectors.joining(", "));

    Answer plain = run(problem.formatted(data));
    Answer forecasting = run(problem.formatted("{name: later, t: 9}, " + data));

    double[][] rows = forecasting.draws().rows();
    assertThat(rows).isDeepEqualTo(plain.draws().rows());
    double[][] forecasts = forecasting.predictions().forecasts();
    double error =
        Math.sqrt(
            IntStream.range(0, rows.length)
                .mapToDouble(
                    i -> Math.pow(forecasts[i][0] - rows[i][0] * Math.exp(-9 * rows[i][1]), 2))
                .average()
                .orElseThrow());
    // The forecast's own sd is 0.02. Errors have a long tail, so twenty tests give only their
    // order.
    assertThat(error)
        .isLessThan(0.002)
        .isLessThan(10 * forecasting.predictions().emulationErrors()[0]);
  }

  private static Answer run(String yaml) {
    return KnownProblem.run(FormulaProblem.read(yaml), OptionalInt.empty());
  }
}
