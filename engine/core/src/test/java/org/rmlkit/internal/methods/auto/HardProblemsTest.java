package org.rmlkit.internal.methods.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.spi.Outcome;

/** Where solves mislead or fail, the answer is right or says that it is not. */
class HardProblemsTest {
  /** For each check, if the effective sample size is honest. */
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  /** The largest standard error of a log evidence that is reported. */
  private static final double EVIDENCE_ERROR = 0.045;

  private static final int ESS = 200;

  private static Answer run(String yaml) {
    return KnownProblem.run(FormulaProblem.read(yaml), OptionalInt.empty());
  }

  @ParameterizedTest
  @CsvSource({
    "hard/groups-80-vague, mixture-rml",
    "adversarial/groups-24, mixture-rml",
    "adversarial/rounded-decay, tempered-population"
  })
  void aFallbackGivesTheTruePosterior(String name, String method) {
    KnownProblem problem = KnownProblem.named(name);

    Answer answer = problem.run("ess=" + ESS, "seed=3");

    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(answer.method()).isEqualTo(method);
    assertThat(problem.cdfError(answer))
        .isLessThan(problem.cdfTolerance(answer.assessment().ess(), FALSE_ALARM_RATE));
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(problem.logEvidence(), within(STANDARD_ERRORS * EVIDENCE_ERROR));
  }

  /** At this seed the mixture misses a sixth of the mass, though its weights look healthy. */
  @Test
  void aMixtureAloneGivesNoEvidenceWhereArmsMayHide() {
    Answer answer =
        KnownProblem.named("hard/cauchy-regression")
            .run("method=mixture-rml", "ess=" + ESS, "seed=4");

    assertThat(answer.logEvidence()).isEmpty();
    assertThat(answer.assessment().warnings()).anyMatch(text -> text.contains("thin arms"));
  }

  @Test
  void aMixtureAloneDoubtsAFunnel() {
    Answer answer =
        KnownProblem.named("adversarial/groups-24")
            .run("method=mixture-rml", "ess=60", "max_runs=2000");

    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("funnel"));
  }

  @Test
  void aModelThatDoesNotRepeatItselfHasOneMode() {
    Random noise = new Random(1);

    Answer answer =
        KnownProblem.run(
            PlaneProblem.define(
                1,
                2,
                "ess: " + ESS,
                x ->
                    Outcome.success(
                        10 * x[0] - 5 + noise.nextGaussian() / 2,
                        30 * x[0] - 15 + noise.nextGaussian() / 2)),
            OptionalInt.of(1));

    assertThat(answer.modes()).hasSize(1);
  }

  /** N(0, 1) and 40 ± 0.1 give 4000/101 with the variance 1/101. */
  @Test
  void aNormalPriorReachesDataFortySdsOut() {
    Answer answer =
        run(
            """
            parameters: [{name: a, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{value: 40, sd: 0.1}]
            model: {type: formula, expression: a}
            sampler: {ess: 400}
            """);

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(Arrays.stream(answer.draws().rows()).mapToDouble(x -> x[0]).average().orElseThrow())
        .isCloseTo(4000 / 101.0, within(STANDARD_ERRORS / Math.sqrt(101 * 400)));
  }

  @ParameterizedTest
  @CsvSource({"'lognormal, median: 1, sigma: 0.1', 1000", "'uniform, min: 0, max: 1', 1e30"})
  void dataBeyondThePriorsReachEndAStudyEarly(String prior, double value) {
    Answer answer =
        run(
            """
            parameters: [{name: a, prior: {type: %s}}]
            observations: [{name: far, value: %s, sd: 0.1}]
            model: {type: formula, expression: a}
            """
                .formatted(prior, value));

    assertThat(answer.assessment().reasons()).anyMatch(text -> text.contains("so far from"));
    assertThat(answer.assessment().warnings()).anyMatch(text -> text.contains("'far'"));
    assertThat(answer.runs().modelRuns()).isLessThan(5000);
  }
}
