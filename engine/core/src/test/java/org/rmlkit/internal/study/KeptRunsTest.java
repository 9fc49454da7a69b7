package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.InvalidInputException;

/** What {@code --keep-runs} keeps when the model has changed. */
class KeptRunsTest extends ChangingStudyBase {
  @Test
  void runsAreKeptForGoodIfThreeRepeatedOnesAgree() {
    Answer first = study();
    files.put("run.sh", "with a comment");
    keepRuns = true;
    assertThat(study().draws().rows()).isDeepEqualTo(first.draws().rows());
    assertThat(starts).hasValue(3);
    assertThat(questions).isEmpty();

    keepRuns = false;
    rows.add(Map.of("name", "forecast", "t", 10.0));
    study();
    assertThat(starts).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "pcn", "checked-rml"})
  void aMendedCrashLeavesNoTraceInTheKeptStudy(String method) {
    sampler.put("method", method);
    Answer sound =
        Calibration.run(problem(), new StudyOptions(OptionalInt.of(3), Optional.empty(), this));
    lowestWorkingA = 0.9;
    assertThat(study().runs().failedRuns()).isPositive();
    lowestWorkingA = Double.NEGATIVE_INFINITY;
    files.put("run.sh", "mended");
    keepRuns = true;

    Answer mended = study();
    assertThat(mended.runs().failedRuns()).isZero();
    assertThat(mended.runs().reusedRuns()).isPositive();
    assertThat(mended.draws().rows()).isDeepEqualTo(sound.draws().rows());
    assertThat(study().draws().rows()).isDeepEqualTo(sound.draws().rows());
    assertThat(starts).hasValue(0);
  }

  @Test
  void aHarmlessChangeCostsOnlyTheFailuresOnce() {
    lowestWorkingA = 0.9;
    Answer first = study();
    files.put("run.sh", "with a comment");
    keepRuns = true;

    Answer kept = study();
    assertThat(kept.draws().rows()).isDeepEqualTo(first.draws().rows());
    assertThat(kept.runs().modelRuns() - kept.runs().reusedRuns())
        .isPositive()
        .isEqualTo(first.runs().failedRuns());
    study();
    assertThat(starts).hasValue(0);
  }

  @Test
  void theFailuresOfAReleasedLedgerAreNotKeptEither() throws IOException {
    Files.writeString(
        ledger(),
        """
        {"format":1,"model":"old","study":"s"}
        {"at":"0.0.0","model":"old","call":"values","x":[1.0,1.0],"failed":"crashed","attempts":2}
        {"at":"1.0.0","model":"old","call":"values","x":[2.0,1.0],"values":[3.0,4.0],"attempts":1}
        """);
    keepRuns = true;
    assertThat(study().runs().failedRuns()).isZero();
    assertThat(messages).anyMatch(line -> line.startsWith("Keeping the 1 run"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRowThatTheRepeatsDidNotCompareIsNotTakenFromTheOldModel(boolean oldRunsHadIt) {
    Map<String, Object> forecast = Map.of("name", "forecast", "t", 10.0);
    if (oldRunsHadIt) {
      rows.add(forecast);
    }
    study();
    rows.remove(forecast);
    files.put("run.sh", DOUBLES_LATE_VALUES);
    keepRuns = true;
    study();
    keepRuns = false;
    rows.add(forecast);

    assertThat(Arrays.asList(study().predictions().values()))
        .isNotEmpty()
        .allSatisfy(g -> assertThat(g[2]).isCloseTo(2 * (g[0] + 9 * (g[1] - g[0])), within(1e-9)));
    assertThat(messages).anyMatch(line -> line.contains("'forecast' was"));
    study();
    assertThat(starts).hasValue(0);
  }

  @Test
  void reorderedParametersAreMatchedByName() {
    long paid = study().runs().modelRuns();
    isSwapped = true;
    agreesToPay = false;
    assertThatThrownBy(this::study).isInstanceOf(InvalidInputException.class);
    assertThat(messages).anyMatch(line -> line.contains("changed: the order of the parameters"));

    keepRuns = true;
    assertThat(earlierRuns(problem()))
        .hasSize((int) paid)
        .allSatisfy(
            point -> {
              double[] x = point.parameters();
              assertThat(point.predicted()).containsExactly(x[1] + x[0], x[1] + 2 * x[0]);
            });
    assertThat(starts).hasValue(3);
  }

  @Test
  void aRenamedParameterIsMatchedByItsPlace() {
    study();
    nameOfB = "slope";
    keepRuns = true;
    study();
    assertThat(starts).hasValue(3);
  }

  @Test
  void parametersThatMatchNeitherWayAreNotRepeated() {
    study();
    nameOfB = "slope";
    isSwapped = true;
    keepRuns = true;
    assertThat(earlierRuns(problem())).isEmpty();
    assertThat(starts).hasValue(0);
    assertThat(messages).anyMatch(line -> line.contains("other parameters"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01})
  void runsAreKeptOnlyIfTheirDerivativesAgreeToo(double oldSlope) {
    abilities = Set.of(Ability.JACOBIAN);
    sampler.put("method", "rml");
    slopeByA = oldSlope;
    study();
    slopeByA = 1;
    files.put("run.sh", "edited");
    keepRuns = true;

    earlierRuns(problem());
    assertThat(messages.get(0)).contains(oldSlope == 1 ? "Keeping" : "a derivative was 1.01");
  }

  @Test
  void runsAreNotKeptIfTheResultsDiffer() {
    long paid = study().runs().modelRuns();
    files.put("deck.dat", "2");
    offset = 1e-7;
    keepRuns = true;
    sampler.put("seed", 2);

    assertThat(earlierRuns(problem())).hasSize(3);
    assertThat(messages)
        .anyMatch(
            line -> line.startsWith("Cannot keep the " + paid) && line.contains("'early' was"));
    assertThat(questions).hasSize(1);
  }
}
