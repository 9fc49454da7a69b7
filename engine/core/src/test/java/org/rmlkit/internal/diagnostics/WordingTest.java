package org.rmlkit.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.SearchFindings;

/** What a study says of its end and of its priors is true. */
class WordingTest {
  private static Assessment assess(String prior, double datum, double sd) {
    ProblemDefinition problem =
        FormulaProblem.read(
            """
        parameters: [{name: v, prior: %s}]
        observations: [{value: %s, sd: %s}]
        model: {type: formula, expression: v}
        sampler: {ess: 500}
        """
                .formatted(prior, datum, sd));
    return KnownProblem.run(problem, OptionalInt.empty()).assessment();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {type: uniform, min: 0, max: 1000}       | 5      | 0.1
      {type: uniform, min: 0, max: 1000}       | 999.5  | 0.01
      {type: loguniform, min: 1, max: 1000000} | 1.01   | 0.0001
      {type: exponential, mean: 1000}          | 1      | 0.01
      """)
  void aBoundThatIsManySdsAwayIsNotPressed(String prior, double datum, double sd) {
    assertThat(assess(prior, datum, sd).warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {type: uniform, min: 0, max: 1000} | -0.1 | presses against its prior's lower bound, 0.
      {type: normal, mean: 0, sd: 1}     | 3.6  | lies far in its prior's upper tail.
      """)
  void aPriorThatHoldsThePosteriorBackIsNamed(String prior, double datum, String words) {
    assertThat(assess(prior, datum, 0.1).warnings()).anyMatch(text -> text.contains(words));
  }

  @Test
  void aBudgetThatIsMostlyLeftIsNotCalledUsedUp() {
    assertThat(reasonAfter(16, false))
        .contains("stopped after 16 model runs")
        .doesNotContain("used up");
    assertThat(reasonAfter(300, false)).contains("The budget of 300 model runs was used up");
  }

  @Test
  void theSameCommandGoesOnOnlyFromALedger() {
    assertThat(reasonAfter(300, true)).contains("same command");
    assertThat(reasonAfter(300, false)).doesNotContain("same command");
  }

  @Test
  void aSmallBudgetIsNotSentToADearerMethod() {
    Answer answer = KnownProblem.named("paper-2").run("max_runs=300");

    assertThat(answer.assessment().reasons())
        .isNotEmpty()
        .noneMatch(text -> text.contains("checked-rml"));
  }

  private static String reasonAfter(long runs, boolean hasLedger) {
    RunTally tally = new RunTally(runs, 0, 0, 0, 0, Map.of(), Map.of(), List.of());
    Sample none =
        new Sample(
            Methods.BUNDLED.all().get(0),
            Map.of(),
            Sample.Body.empty(1),
            SearchFindings.unlisted(0, 0));
    Circumstances study = new Circumstances(tally, Circumstances.Ending.OUT_OF_BUDGET, hasLedger);
    return SizeRule.judge(none, 0, new Goal(1000, 0, 300), study).doubts().get(0);
  }
}
