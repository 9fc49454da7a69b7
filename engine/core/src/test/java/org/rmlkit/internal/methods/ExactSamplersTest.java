package org.rmlkit.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;

/** Every exact method against posteriors that were computed without rmlkit. */
class ExactSamplersTest {
  private static final int ESS = 2000;

  /**
   * As many independent draws exceed this at most 2 exp(−10) of the time, so an honest effective
   * sample size gives a false alarm on one parameter in 10,000.
   */
  private static final double LARGEST_CDF_ERROR = 0.05;

  @ParameterizedTest(name = "{0} on {1}")
  @CsvSource({
    "auto, real/oude-korendijk",
    "auto, real/misra1a",
    "auto, real/rat42",
    "checked-rml, paper-1",
    "checked-rml, paper-2",
    "checked-rml, paper-3",
    "checked-rml, chirp",
    "checked-rml, cubic",
    "checked-rml, banana",
    "checked-rml, two-decays",
    "checked-rml, linear",
    "checked-rml, real/oude-korendijk",
    "checked-rml, real/misra1a",
    "checked-rml, real/rat42",
    "marginal-rml, cubic",
    "marginal-rml, chirp",
    "pcn, paper-1",
    "pcn, paper-3",
    "pcn, banana",
  })
  void matchesTheKnownPosterior(String method, String name) {
    assertMatches(name, "method=" + method, "ess=" + ESS);
  }

  /** Second differences are dear here, so the proposals are screened. */
  @Test
  void checkedRmlMatchesWithFiniteDifferencesAmongThousandsOfModes() {
    assertMatches("chirp-4", "method=checked-rml", "derivatives=finite-differences", "ess=" + ESS);
  }

  private static void assertMatches(String name, String... settings) {
    KnownProblem problem = KnownProblem.named(name);

    Answer answer = problem.run(settings);

    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.assessment().ess()).isGreaterThanOrEqualTo(ESS);
    assertThat(problem.cdfError(answer)).isLessThanOrEqualTo(LARGEST_CDF_ERROR);
  }
}
