package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.spi.Outcome;

/** Studies of a simulator that cannot succeed as they stand. */
class LostCausesTest extends StudyTestBase {
  /** The normal quantile of a false-alarm rate of 1e-4, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  /** Has two equal modes, at b = ±1. */
  private static Outcome twoModes(double[] x) {
    return Outcome.success(2 + x[1] * x[1], x[0]);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mixture-rml", "checked-rml", "rml", "weighted-rml"})
  void aModeHiddenByTimeOutsIsFoundOnceTheyAreLifted(String method) {
    String choice = "sampler.method=" + method;
    simulator = (start, x) -> x[1] > 0.3 ? Outcome.incomplete("timed out") : twoModes(x);
    assertThat(study(choice).assessment().verdict()).isNotEqualTo(Verdict.TRUSTED);

    simulator = (start, x) -> twoModes(x);
    Answer answer = study(choice);

    assertThat(answer.runs().incompleteRuns()).isZero();
    assertThat(KnownProblem.shareBelow(answer.draws().rows(), 1, 0))
        .isCloseTo(0.5, within(STANDARD_ERRORS * 0.5 / Math.sqrt(answer.assessment().ess())));
  }

  @Test
  void timeOutsDoNotDriveAStudyFromItsEmulator() {
    simulator = (start, x) -> x[1] > 0.3 ? Outcome.incomplete("timed out") : twoModes(x);
    Answer first = study();
    simulator = (start, x) -> twoModes(x);
    Answer second = study();

    assertThat(List.of(first.method(), second.method())).containsOnly("emulated-rml");
    assertThat(first.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(second.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
  }

  @Test
  void drawsThatAnEmulatorChoseAreMadeGoodWithoutBeginningAnew() {
    BiFunction<Integer, double[], Outcome> rough =
        (start, x) ->
            Outcome.success(
                x[0] + x[1] + 0.04 * Math.sin(997 * x[0]), x[0] + 0.04 * Math.sin(991 * x[1]));
    simulator =
        (start, x) ->
            start > 400 && Math.floorMod(Arrays.hashCode(x), 20) == 0
                ? Outcome.incomplete("timed out")
                : rough.apply(start, x);
    Answer first = study("sampler.ess=500");
    assertThat(first.runs().incompleteRuns()).isPositive();

    simulator = rough;
    starts.set(0);
    Answer second = study("sampler.ess=500");

    assertThat(second.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(second.methodReason()).contains("which the emulator only chose");
    assertThat((long) starts.get()).isEqualTo(first.runs().incompleteRuns());
  }

  @Test
  void aStudyThatNoiseDefeatsEndsEarlyAndSaysSo() {
    simulator =
        (start, x) -> {
          Random noise = new Random(Arrays.hashCode(x));
          return Outcome.success(
              x[0] + x[1] + 30 * noise.nextGaussian(), x[0] + 30 * noise.nextGaussian());
        };

    Answer answer = unbroken("sampler.ess=1000");

    assertThat(answer.assessment().reasons())
        .anyMatch(text -> text.contains("getting nowhere") && text.contains("noisy"));
    assertThat(answer.runs().modelRuns()).isLessThan(20_000);
  }
}
