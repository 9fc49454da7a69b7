package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.Outcome;

class FailingRunsTest extends StudyTestBase {
  @Test
  void aFailureThatDoesNotRepeatLeavesNoTrace() {
    Answer expected = unbroken();
    Set<String> seen = ConcurrentHashMap.newKeySet();
    simulator = (start, x) -> seen.add(Arrays.toString(x)) ? Outcome.failure("glitch") : truth(x);

    Answer answer = study();
    assertThat(answer.draws().rows()).isDeepEqualTo(expected.draws().rows());
    assertThat(answer.runs().failedRuns()).isZero();
    assertThat(answer.runs().modelRuns()).isEqualTo(expected.runs().modelRuns());
  }

  @Test
  void aRegionOfFailuresHasNoDensityAndIsNotRunAgain() {
    simulator = (start, x) -> x[1] > 0.9 ? Outcome.failure("diverged\nat step 3") : truth(x);

    Answer answer = study();
    assertThat(Arrays.asList(answer.draws().rows())).isNotEmpty().allMatch(row -> row[1] <= 0.9);
    assertThat(answer.runs().failureCounts()).containsOnlyKeys("diverged");
    assertThat(answer.runs().failures()).allMatch(run -> run.parameters()[1] > 0.9);
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    starts.set(0);
    assertThat(study().draws().rows()).isDeepEqualTo(answer.draws().rows());
    assertThat(starts).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40, 111})
  void retriesNeverExceedTheBudget(int budget) {
    simulator = (start, x) -> x[1] > 0.9 ? Outcome.incomplete("timed out") : truth(x);
    study("sampler.max_runs=" + budget);
    assertThat(starts.get()).isLessThanOrEqualTo(budget);
  }

  @Test
  void aModelThatNeverWorksStopsAtOnceAndIsTriedAfreshNextTime() {
    Answer expected = unbroken();
    simulator = (start, x) -> Outcome.failure("exited with status 1\nNo module named numpy");
    assertThatThrownBy(this::study)
        .isInstanceOf(StudyFailedException.class)
        .hasMessageContaining("No module named numpy");
    assertThat(starts.get()).isLessThanOrEqualTo(20);

    simulator = (start, x) -> truth(x);
    assertThat(study().draws().rows()).isDeepEqualTo(expected.draws().rows());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void anOutageIsNoFactAboutTheParameters(int jobCount) {
    jobs = jobCount;
    Answer expected = unbroken();
    for (int share = 1; share <= 3; share++) {
      long working = starts.get() + expected.runs().modelRuns() / 4;
      simulator = (start, x) -> start > working ? Outcome.failure("no licence") : truth(x);
      assertThatThrownBy(this::study).hasMessageContainingAll("in a row", "no licence");
    }

    simulator = (start, x) -> truth(x);
    Answer answer = study();
    assertThat(answer.runs().failedRuns()).isZero();
    assertThat(answer.draws().rows()).isDeepEqualTo(expected.draws().rows());
  }

  @Test
  void failuresJustBeforeAnInterruptionAreRepeated() {
    jobs = 1;
    Answer expected = unbroken();
    simulator =
        (start, x) -> {
          if (start > 32) {
            throw new IllegalStateException("stopped before the streak was long enough");
          }
          return start > 30 ? Outcome.failure("no licence") : truth(x);
        };
    assertThatThrownBy(this::study).isInstanceOf(StudyFailedException.class);
    assertThat(ledger()).content().contains("no licence");

    simulator = (start, x) -> truth(x);
    Answer answer = study();
    assertThat(answer.runs().failedRuns()).isZero();
    assertThat(answer.draws().rows()).isDeepEqualTo(expected.draws().rows());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "pcn", "checked-rml"})
  void incompleteRunsCountAgainstTheVerdictUntilTheyAreMadeGood(String method) {
    String[] settings = {"sampler.method=" + method, "sampler.samples=200"};
    // auto emulates, and so makes only a few dozen runs.
    int period = method.equals("auto") ? 11 : 37;
    simulator =
        (start, x) ->
            Math.floorMod(Arrays.hashCode(x), period) == 1
                ? Outcome.incomplete("timed out")
                : truth(x);
    Answer first = study(settings);
    assertThat(first.runs().incompleteRuns()).isPositive();
    assertThat(first.runs().failedRuns()).isZero();
    assertThat(first.assessment().reasons()).anyMatch(reason -> reason.contains("timed out"));
    assertThat(study(settings).draws().rows()).isDeepEqualTo(first.draws().rows());

    simulator = (start, x) -> truth(x);
    Answer second = study(settings);
    assertThat(second.runs().incompleteRuns()).isZero();
    starts.set(0);
    assertThat(study(settings).draws().rows()).isDeepEqualTo(second.draws().rows());
    assertThat(starts).hasValue(0);
  }

  @Test
  void derivativesThatAreDeclaredButNeverComeStopTheStudy() {
    abilities = Set.of(Ability.JACOBIAN);
    assertThatThrownBy(() -> study("sampler.max_runs=5000", "sampler.emulate=false"))
        .isInstanceOf(StudyFailedException.class)
        .hasMessageContainingAll("finite-differences", "the answer has no jacobian");
    assertThat(starts.get()).isLessThan(500);
    assertThat(study("sampler.derivatives=finite-differences").runs().failedRuns()).isZero();
  }
}
