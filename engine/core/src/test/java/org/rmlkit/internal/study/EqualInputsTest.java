package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;

/** A model with few possible inputs is started once for each. */
class EqualInputsTest extends StudyTestBase {
  private static final String SIX_INPUTS =
      "parameters=[{name: a, prior: {type: integer, min: 1, max: 3}},"
          + " {name: b, prior: {type: integer, min: 0, max: 1}}]";

  @ParameterizedTest
  @ValueSource(strings = {"auto", "pcn"})
  void noInputIsPaidForTwiceAndTheDrawsAreThoseWithoutALedger(String method) throws IOException {
    String[] settings = {SIX_INPUTS, "sampler.method=" + method, "sampler.max_runs=600"};
    Answer expected = unbroken(settings);
    List<String> inputs = new CopyOnWriteArrayList<>();
    simulator =
        (start, x) -> {
          inputs.add(Arrays.toString(x));
          // Long enough for equal requests of one batch to meet.
          LockSupport.parkNanos(5_000_000);
          return truth(x);
        };
    jobs = 8;

    Answer whole = study(settings);
    assertThat(whole.draws().rows()).isDeepEqualTo(expected.draws().rows());
    assertThat(inputs).hasSize((int) inputs.stream().distinct().count() + 1);
    assertThat(whole.runs().reusedRuns()).isPositive();
    assertThat(starts.get() + whole.runs().reusedRuns()).isEqualTo(whole.runs().modelRuns());

    List<String> lines = Files.readAllLines(ledger());
    for (int kept : new int[] {2, 4, 6, lines.size()}) {
      Files.write(ledger(), lines.subList(0, kept));
      long paid = lines.stream().skip(kept).filter(line -> line.contains("\"ms\"")).count();
      starts.set(0);
      jobs = 1 + kept % 3;
      assertThat(study(settings).draws().rows()).isDeepEqualTo(expected.draws().rows());
      assertThat(starts).hasValue((int) paid);
    }
  }

  @Test
  void withContinuousInputsAloneTheModelRunsAreTheSimulatorsStarts() {
    Answer answer = study("sampler.method=hamiltonian-rml");

    assertThat(answer.runs().modelRuns()).isEqualTo(starts.get());
  }

  @Test
  void aModelThatDoesNotRepeatItselfIsRunEachTime() {
    Random noise = new Random(1);
    simulator = (start, x) -> truth(new double[] {x[0] + 0.1 * noise.nextGaussian(), x[1]});
    jobs = 1;
    String[] settings = {SIX_INPUTS, "sampler.method=pcn", "sampler.max_runs=200"};

    Answer answer = study(settings);
    assertThat(answer.runs().reusedRuns()).isZero();
    assertThat(answer.assessment().warnings()).anyMatch(warning -> warning.contains("repeat"));
    assertThat(study(settings).draws().rows()).isDeepEqualTo(answer.draws().rows());
  }
}
