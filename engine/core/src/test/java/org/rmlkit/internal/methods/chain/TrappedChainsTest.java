package org.rmlkit.internal.methods.chain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;

/** Chains that cannot reach the whole posterior must not be trusted. */
class TrappedChainsTest {
  @Test
  void smallPcnStepsAmongManyModes() {
    Answer answer = KnownProblem.named("paper-2").run("method=pcn", "beta=0.055", "samples=20000");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("R-hat"));
  }

  /**
   * The modes at −0.2 and 1.2 have the basins 69% and 31% of the prior. So all 32 chains start in
   * one for 7 seeds in a million, where 8 chains would for 5 in a hundred.
   */
  @Test
  void pcnInTwoSharpModes() {
    for (int seed = 1; seed <= 20; seed++) {
      Answer answer =
          run("(x + 0.2)*(x - 1.2)", 1e-4, "method: pcn, samples: 6000, beta: 0.02, seed: " + seed);

      assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    }
  }

  @Test
  void tunedPcnJumpsWhereThatMovesFarther() {
    assertThat(
            KnownProblem.named("paper-2").run("method=pcn", "ess=1000", "max_runs=80000").tuning())
        .containsEntry("beta", 1.0);
  }

  @Test
  void tunedPcnTakesSmallStepsInANarrowPosterior() {
    Answer answer = run("x", 1e-4, "method: pcn");

    assertThat(answer.acceptance().orElseThrow()).isBetween(0.15, 0.4);
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"checked-rml", "marginal-rml"})
  void solvesThatEndOnAKink(String method) {
    Answer answer = run("abs(x - 0.3) + 0.1", 0.2, "samples: 500, method: " + method);

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("kink"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"checked-rml", "marginal-rml", "pcn"})
  void aModelThatFailsWithinThePosterior(String method) {
    Answer answer = run("x + 0*log(x + 0.1)", 0.2, "samples: 2000, method: " + method);

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("runs failed"));
  }

  @Test
  void aSmoothModelWithRoundCoefficientsIsNotTakenForARoundedOne() {
    Answer answer =
        run("x^2 + x", 0.5, "ess: 200, method: checked-rml, derivatives: finite-differences");

    assertThat(answer.assessment().reasons()).isEmpty();
  }

  private static Answer run(String expression, double sd, String sampler) {
    return KnownProblem.run(
        FormulaProblem.read(
            """
            parameters: [{name: x, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{name: d, value: 0, sd: %s}]
            model: {type: formula, expression: %s}
            sampler: {%s}
            """
                .formatted(sd, expression, sampler)),
        OptionalInt.empty());
  }
}
