package org.rmlkit.internal.methods.randomized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.spi.InvalidInputException;

/**
 * The figures of Oliver's paper, and the limits of its methods. The tolerances on acceptance allow
 * for the paper's own sampling error and its other solver; each is over five standard errors of
 * ours.
 */
class PaperFiguresTest {
  /** Example 3's published 0.74 holds if its noise of 0.36 is an sd; the file takes a variance. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "paper-1,       0.65,  0.01,  0.63",
    "paper-2,       0.995, 0.005, 0.873",
    "paper-2-sharp, 0.995, 0.005, 0.886",
    "paper-3,       0.25,  0.01,  0.65"
  })
  void algorithm2AcceptsAsPublished(String name, double rho, double gamma, double acceptance) {
    KnownProblem problem = KnownProblem.named(name);

    Answer answer =
        problem.run("method=augmented-rml", "samples=40000", "rho=" + rho, "gamma=" + gamma);

    assertThat(answer.acceptance().orElseThrow()).isCloseTo(acceptance, within(0.025));
    assertThat(problem.cdfError(answer)).isLessThanOrEqualTo(0.03);
    assertThat(answer.proposals().rows()).hasSize(40_000);
  }

  @Test
  void aProposalCostsNoMoreThanInThePaper() {
    Answer answer =
        KnownProblem.named("paper-2")
            .run("method=augmented-rml", "samples=4000", "derivatives=finite-differences");

    assertThat(answer.runs().modelRuns()).isLessThanOrEqualTo(20 * 4000);
    assertThat(answer.runs().gradientRuns()).isZero();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"paper-1, 0.63", "paper-2, 0.873", "paper-3, 0.65"})
  void chosenRhoAndGammaDoAsWellAsThePapersAtNoCost(String name, double acceptance) {
    KnownProblem problem = KnownProblem.named(name);

    Answer chosen = problem.run("method=augmented-rml", "samples=10000");
    Answer given = problem.run("method=augmented-rml", "samples=10000", "rho=0.5", "gamma=0.5");

    assertThat(chosen.acceptance().orElseThrow()).isGreaterThan(acceptance - 0.04);
    assertThat(chosen.runs().modelRuns()).isEqualTo(given.runs().modelRuns());
    assertThat(given.tuning()).containsEntry("rho", 0.5).containsEntry("gamma", 0.5);
  }

  @Test
  void algorithm2IsWrongOnUnequalBasinsAndIsNotTrusted() {
    Answer answer = KnownProblem.named("chirp").run("method=augmented-rml", "samples=10000");

    assertThat(answer.acceptance().orElseThrow()).as("looks healthy").isGreaterThan(0.3);
    assertThat(KnownProblem.shareBelow(answer.draws().rows(), 0, 0.25))
        .as("truly 0.605")
        .isGreaterThan(0.75);
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
  }

  @Test
  void manyDataDefeatAlgorithm2ButNotCheckedRml() {
    KnownProblem problem = KnownProblem.named("linear");

    assertThat(problem.run("method=augmented-rml", "samples=1000").acceptance().orElseThrow())
        .isLessThan(0.1);
    assertThat(problem.run("method=checked-rml", "samples=1000").acceptance().orElseThrow())
        .isGreaterThan(0.99);
  }

  @Test
  void algorithm1AcceptsAsPublished() {
    KnownProblem problem = KnownProblem.named("paper-1");

    Answer answer = problem.run("method=marginal-rml", "samples=25000");

    assertThat(answer.acceptance().orElseThrow()).isCloseTo(0.76, within(0.03));
    assertThat(problem.cdfError(answer)).isLessThanOrEqualTo(0.02);
  }

  @Test
  void algorithm1RefusesMoreThanTwoData() {
    assertThatThrownBy(() -> KnownProblem.named("chirp-4").run("method=marginal-rml"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("at most two", "there are 4", "Use auto");
  }

  /**
   * The published rates are met by the effective draws per proposal. The acceptance is higher: it
   * is E min(L, L′) / E L for the likelihoods of two prior draws, here from 4 million pairs in
   * NumPy.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource({"paper-2, 0.0557, 0.022, 0.003", "paper-2-sharp, 0.0131, 0.0057, 0.0015"})
  void pcnIsAsEfficientAsPublished(String name, double acceptance, double rate, double tolerance) {
    int proposals = 300_000;

    Answer answer = KnownProblem.named(name).run("method=pcn", "beta=1", "samples=" + proposals);

    assertThat(answer.acceptance().orElseThrow()).isCloseTo(acceptance, within(tolerance));
    assertThat(answer.assessment().ess() / proposals).isCloseTo(rate, within(tolerance));
  }

  @Test
  void plainRmlIsExactOnlyForALinearModel() {
    KnownProblem linear = KnownProblem.named("linear");
    KnownProblem curved = KnownProblem.named("paper-1");

    Answer biased = curved.run("method=rml", "ess=4000");

    assertThat(linear.cdfError(linear.run("method=rml", "ess=4000")))
        .isLessThan(linear.cdfTolerance(4000, 1e-4));
    assertThat(curved.cdfError(biased)).isGreaterThan(2 * curved.cdfTolerance(4000, 1e-4));
    assertThat(biased.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
  }
}
