package org.rmlkit.internal.study.folder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rmlkit.internal.study.folder.Samples.at;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.study.StudyListener;

/** New results replace old ones only where they are a substitute for them. */
class EarlierResultsTest {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());
  private static final String PROBLEM =
      """
      parameters:
        - {name: a, prior: {type: normal, mean: 0, sd: 1}}
        - {name: b, prior: {type: normal, mean: 0, sd: 1}}
      observations: {file: data.csv, sd: 0.5}
      model: {type: linear}
      """;
  private static final Answer OLD = Samples.answer(Verdict.TRUSTED, "old", at(1, 2), at(3, 4));
  private static final Answer NEW = Samples.answer(Verdict.TRUSTED, "new", at(5, 6), at(7, 8));
  private static final String OLD_DRAWS = "a,b\n1.0,2.0\n3.0,4.0\n";

  @TempDir Path scratch;
  private final List<String> messages = new ArrayList<>();
  private String model = "first";
  private Path out;

  @BeforeEach
  void runTheFirstStudy() throws IOException {
    out = scratch.resolve("out");
    Files.writeString(scratch.resolve("problem.yaml"), PROBLEM);
    Files.writeString(scratch.resolve("data.csv"), "t,value\n1,1\n2,2\n");
    run(OLD);
  }

  private void run(Answer answer, String... settings) {
    StudyListener listener =
        new StudyListener() {
          @Override
          public void message(String line) {
            messages.add(line);
          }
        };
    FolderStudy.run(
        ProblemReader.read(scratch.resolve("problem.yaml"), List.of(settings), PLUGINS),
        new FolderStudy.Options(out, OptionalInt.empty(), false, listener),
        (problem, options) -> {
          options.listener().modelIdentified(model);
          return answer;
        });
  }

  private void assertOldResultsAreKept(String reason) {
    assertThat(out.resolve("earlier-1/draws.csv")).hasContent(OLD_DRAWS);
    assertThat(FolderStudy.stored(out.resolve("earlier-1")).column(0)).containsExactly(1, 3);
    assertThat(messages).singleElement().asString().contains(reason, "earlier-1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"observations.sd=0.4", "parameters[0].prior.sd=2", "name=other"})
  void thoseOfAnotherProblemAreKept(String change) {
    run(NEW, change);
    assertOldResultsAreKept("earlier problem");
    assertThat(FolderStudy.stored(out).column(0)).containsExactly(5, 7);
  }

  @Test
  void thoseOfOtherDataAreKept() throws IOException {
    Files.writeString(scratch.resolve("data.csv"), "t,value\n1,1\n3,2\n");
    run(NEW);
    assertOldResultsAreKept("earlier problem");
  }

  @Test
  void thoseOfAnotherSimulatorAreKept() {
    model = "second";
    run(NEW);
    assertOldResultsAreKept("earlier model");
  }

  @Test
  void thoseOfAnUnknownSimulatorAreNotSaidToBeOfAnother() throws IOException {
    Files.writeString(
        out.resolve(".rmlkit/written"),
        "rmlkit wrote these files (format 1)\nanswer.bin\ndraws.csv\nproposals.csv\nsummary.json\n");
    FolderStudy.report(out);
    run(NEW);
    assertOldResultsAreKept("Kept the earlier results");
  }

  @Test
  void aTrustedAnswerIsNotLostToAWorseOne() {
    run(Samples.answer(Verdict.DOUBTFUL, "short", at(9, 9)), "sampler.max_runs=3");
    assertOldResultsAreKept("trusted");
  }

  @Test
  void anotherGoalOrSeedSimplyReplacesThem() {
    run(NEW, "sampler.ess=5000", "sampler.seed=2");
    run(OLD, "sampler={}");
    assertThat(messages).isEmpty();
    assertThat(out.resolve("earlier-1")).doesNotExist();
  }

  @Test
  void anEditedFileIsKeptAloneAndEachTime() throws IOException {
    Files.writeString(out.resolve("draws.csv"), "my first edit");
    run(OLD);
    Files.writeString(out.resolve("summary.json"), "my second edit");
    FolderStudy.report(out, messages::add);

    assertThat(out.resolve("draws.csv")).hasContent(OLD_DRAWS);
    assertThat(out.resolve("earlier-1/draws.csv")).hasContent("my first edit");
    try (Stream<Path> kept = Files.list(out.resolve("earlier-2"))) {
      assertThat(kept)
          .singleElement()
          .satisfies(file -> assertThat(file).hasContent("my second edit"));
    }
    assertThat(messages).hasSize(2).allMatch(line -> line.contains("edited"));
  }

  @Test
  void aFolderOfFormatOneLosesNeitherEditsNorResults() throws IOException {
    Files.writeString(
        out.resolve(".rmlkit/written"),
        "rmlkit wrote these files (format 1)\nanswer.bin\ndraws.csv\nproposals.csv\nsummary.json\n");
    Path edited = Files.writeString(out.resolve("summary.json"), "mine");
    Files.setLastModifiedTime(edited, FileTime.from(Instant.now().plusSeconds(60)));

    run(NEW);
    assertOldResultsAreKept("summary.json, which had been edited");
    assertThat(out.resolve("earlier-1/summary.json")).hasContent("mine");
  }
}
