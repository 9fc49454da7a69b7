package org.rmlkit.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** Signals and real processes are the part of .ci/checks/resuming.sh. */
class ResumingTest extends StudyTestBase {
  private static void assertSameDraws(Answer actual, Answer expected) {
    assertThat(actual.draws().rows()).isDeepEqualTo(expected.draws().rows());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "checked-rml", "augmented-rml", "rml", "pcn"})
  void aLedgerCutAtAnyByteGivesTheUnbrokenDraws(String method) throws IOException {
    String[] settings = {"sampler.method=" + method, "sampler.max_runs=1200"};
    Answer whole = study(settings);
    assertThat(starts.get()).isEqualTo(whole.runs().modelRuns());
    byte[] bytes = Files.readAllBytes(ledger());
    Random random = new Random(1);
    for (int length : new int[] {5, random.nextInt(bytes.length), bytes.length - 1}) {
      Files.write(ledger(), Arrays.copyOf(bytes, length));
      long kept =
          Files.readString(ledger()).lines().filter(line -> line.matches(".*\"ms\".*")).count();
      starts.set(0);
      jobs = 1 + random.nextInt(8);

      Answer resumed = study(settings);
      assertSameDraws(resumed, whole);
      assertThat(resumed.runs().reusedRuns()).isGreaterThanOrEqualTo(kept - 1);
      assertThat(starts.get() + resumed.runs().reusedRuns()).isEqualTo(whole.runs().modelRuns());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "checked-rml", "augmented-rml", "rml", "pcn"})
  void aRisingBudgetWastesNoRunWhereverItRanOut(String method) {
    for (int budget : new int[] {1, 4, 23, 24, 90, 301, 900}) {
      Answer answer = study("sampler.method=" + method, "sampler.max_runs=" + budget);
      assertThat(starts.get()).isEqualTo(answer.runs().modelRuns()).isLessThanOrEqualTo(budget);
    }
  }

  @Test
  void aRisingGoalWastesNoRunAndALowerOneCostsNone() {
    for (int ess : new int[] {30, 100, 400, 50}) {
      Answer answer = study("sampler.ess=" + ess);
      assertThat(starts.get()).isEqualTo(answer.runs().modelRuns());
      assertThat(answer.assessment().ess()).isGreaterThanOrEqualTo(ess);
    }
  }

  @Test
  void eachModelKeepsItsOwnRunsEvenIfAHeaderIsLost() throws IOException {
    Answer first = study();
    fingerprint = "second";
    simulator = (start, x) -> truth(new double[] {x[0] + 1, x[1]});
    assertThat(study().runs().reusedRuns()).isZero();
    List<String> lines = new ArrayList<>(Files.readAllLines(ledger()));
    lines.subList(1, lines.size()).replaceAll(line -> line.contains("format") ? "\0\0\0" : line);
    Files.write(ledger(), lines);

    fingerprint = "first";
    simulator = (start, x) -> truth(x);
    starts.set(0);
    assertSameDraws(study(), first);
    assertThat(starts).hasValue(0);
  }

  @Test
  void anyChangedByteCostsAtMostItsRunsAndNeverChangesTheDraws() throws IOException {
    String[] settings = {"sampler.method=pcn", "sampler.samples=40"};
    Answer whole = study(settings);
    byte[] sound = Files.readAllBytes(ledger());
    int firstRun = Files.readAllLines(ledger()).get(0).length() + 1;
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      byte[] damaged = sound.clone();
      int at = random.nextInt(trial < 15 ? firstRun : sound.length - 1);
      damaged[at] ^= (byte) (1 << random.nextInt(3));
      Files.write(ledger(), damaged);
      starts.set(0);
      messages.clear();

      assertSameDraws(study(settings), whole);
      // A lost line break joins two lines.
      assertThat(starts.get())
          .isLessThanOrEqualTo(at < firstRun - 1 ? 0 : sound[at] == '\n' ? 2 : 1);
      assertThat(messages).anyMatch(line -> line.contains("damaged line"));
    }
  }

  @Test
  void anEarlierRunCannotShowThatTheModelRepeatsItself() {
    Random jitter = new Random(1);
    simulator = (start, x) -> truth(new double[] {x[0] + 0.1 * jitter.nextGaussian(), x[1]});
    jobs = 1;
    study("sampler.max_runs=1");

    assertThat(
            study("sampler.seed=2", "sampler.max_runs=30", "sampler.emulate=false")
                .assessment()
                .warnings())
        .anyMatch(warning -> warning.contains("repeat"));
  }

  @Test
  void aLedgerMayHaveGoneThroughWindows() throws IOException {
    Answer whole = study();
    Files.writeString(ledger(), Files.readString(ledger()).replace("\n", "\r\n"));
    starts.set(0);

    assertSameDraws(study(), whole);
    assertThat(starts).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"my notes\n", "my notes", "{\"format\":3,\"model\":\"m\"}\n"})
  void aFileThatIsNoLedgerOfThisReleaseIsLeftAlone(String text) throws IOException {
    Files.createDirectories(ledger().getParent());
    Files.writeString(ledger(), text);

    assertThatThrownBy(this::study)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("another output folder");
    assertThat(Files.readString(ledger())).isEqualTo(text);
  }

  /** Another seed under the same id is like a build whose sampler asks for other points. */
  @ParameterizedTest
  @ValueSource(strings = {"{type: normal, mean: 2, sd: 0.5}", "{type: normal, mean: 2, sd: 1e-12}"})
  void aLedgerOfAnotherSamplerNeverGivesAWrongResult(String prior) throws IOException {
    String[] narrow = {
      "parameters=[{name: a, prior: %s}, {name: b, prior: %s}]".formatted(prior, prior),
      "sampler.method=pcn",
      "sampler.samples=300",
      "sampler.seed=2"
    };
    // Steep enough to tell apart points that agree to eleven digits.
    double slope = prior.contains("e-12") ? 1e12 : 1;
    simulator = (start, x) -> Outcome.success(3 + slope * (x[0] - 2), 2 + slope * (x[1] - 2));
    study(narrow);
    List<String> lines = new ArrayList<>(Files.readAllLines(ledger()));
    Files.delete(ledger());
    narrow[3] = "sampler.seed=1";
    Answer expected = study(narrow);
    Matcher study = Pattern.compile("\"study\":\"[^\"]*\"").matcher(Files.readString(ledger()));
    assertThat(study.find()).isTrue();
    String lastRound =
        lines.stream().filter(line -> line.contains("\"round\"")).reduce((a, b) -> b).orElseThrow();
    long rounds = lines.stream().filter(line -> line.contains("\"round\"")).count();
    for (long round = rounds; round < rounds + 5; round++) {
      lines.add(lastRound.replaceFirst("\\d+", Long.toString(round)));
    }
    lines.replaceAll(line -> signed(line.replaceAll(study.pattern().pattern(), study.group())));
    Files.write(ledger(), lines);

    assertSameDraws(study(narrow), expected);
    starts.set(0);
    assertSameDraws(study(narrow), expected);
    assertThat(starts).hasValue(0);
  }

  private static String signed(String line) {
    String body = line.substring(0, line.lastIndexOf(",\"crc\""));
    CRC32 checksum = new CRC32();
    checksum.update(body.getBytes(UTF_8));
    return body + ",\"crc\":\"%08x\"}".formatted(checksum.getValue());
  }

  /** The sample must never be written again: it stands for the ledgers that users have. */
  @Test
  void aStoredLedgerOfFormatOneOpensWhole() throws IOException {
    Files.createDirectories(ledger().getParent());
    try (InputStream sample = ResumingTest.class.getResourceAsStream("format-1.jsonl")) {
      Files.copy(sample, ledger());
    }
    String stored = Files.readString(ledger());

    Answer answer = study();
    assertThat(messages)
        .satisfiesExactly(
            first -> assertThat(first).contains("19 earlier runs", "19 are usable"),
            second -> assertThat(second).contains("more model runs"));
    assertThat(answer.runs().reusedRuns()).isPositive();
    assertThat(answer.assessment().ess()).isGreaterThanOrEqualTo(60);
    assertThat(Files.readString(ledger())).startsWith(stored);
  }
}
