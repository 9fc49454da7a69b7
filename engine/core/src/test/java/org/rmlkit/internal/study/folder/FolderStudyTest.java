package org.rmlkit.internal.study.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.rmlkit.internal.study.folder.Samples.at;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

class FolderStudyTest {
  private static final ProblemDefinition PROBLEM = Samples.problem("x");
  private static final Answer OLD = Samples.answer(Verdict.TRUSTED, "old", at(1, 2), at(3, 4));
  private static final Answer NEW = Samples.answer(Verdict.TRUSTED, "new", at(5, 6), at(7, 8));
  private static final Answer SO_FAR = Samples.answer(Verdict.DOUBTFUL, "so far", at(9, 9));

  @TempDir Path scratch;
  private Path folder;

  @BeforeEach
  void nameFolder() {
    folder = scratch.resolve("my results.out");
  }

  private static void run(Path target, boolean report, Function<StudyListener, Answer> study) {
    FolderStudy.run(
        PROBLEM,
        new FolderStudy.Options(target, OptionalInt.empty(), report, new StudyListener() {}),
        (problem, options) -> study.apply(options.listener()));
  }

  private void run(Answer answer) {
    run(folder, true, listener -> answer);
  }

  private void interrupt(Answer... interims) {
    assertThatThrownBy(
            () ->
                run(
                    folder,
                    true,
                    listener -> {
                      Stream.of(interims).forEach(listener::interim);
                      throw new CancellationException();
                    }))
        .isInstanceOf(CancellationException.class);
  }

  /** Returns the text of each visible file, and for a binary one a text that stands for it. */
  private static Map<String, String> contents(Path directory) {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String name = file.getFileName().toString();
        // HDF5 may hold the time of writing.
        contents.put(name, name.endsWith(".nc") ? "" : new String(Files.readAllBytes(file), UTF_8));
      }
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return contents;
  }

  @Test
  void aRunReplacesItsOwnFilesAndKeepsAllOthers() throws IOException {
    run(OLD);
    assertThat(contents(folder))
        .containsOnlyKeys(
            "answer.bin",
            "draws.csv",
            "proposals.csv",
            "predictions.csv",
            "forecasts.csv",
            "posterior.nc",
            "report.html",
            "summary.json");
    Files.writeString(folder.resolve("notes.txt"), "mine");

    run(folder, false, listener -> NEW);
    assertThat(contents(folder))
        .containsOnlyKeys("answer.bin", "draws.csv", "proposals.csv", "summary.json", "notes.txt")
        .containsEntry("draws.csv", "x1,x2\n5.0,6.0\n7.0,8.0\n");
  }

  @Test
  void someoneElsesFileIsRefusedBeforeAnyModelRun() throws IOException {
    Files.writeString(Files.createDirectory(folder).resolve("draws.csv"), "mine");
    assertThatThrownBy(
            () ->
                run(
                    folder,
                    true,
                    listener -> {
                      throw new AssertionError("The study began.");
                    }))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("draws.csv", "will not overwrite");
    assertThat(contents(folder)).isEqualTo(Map.of("draws.csv", "mine"));
  }

  @Test
  void aSecondRunInTheSameFolderIsRefused() {
    run(
        folder,
        false,
        listener -> {
          assertThatThrownBy(() -> run(OLD)).hasMessageContaining("Another rmlkit run");
          return NEW;
        });
    assertThat(contents(folder).get("draws.csv")).contains("5.0");
  }

  @Test
  void aFaultInWritingLeavesTheOldResultsWholeAndKeepsTheNewAnswer() throws IOException {
    run(OLD);
    Map<String, String> before = contents(folder);
    Path obstacle = Files.writeString(folder.resolve(".rmlkit/staging"), "");
    assertThatThrownBy(() -> run(NEW))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("Cannot write the results");
    assertThat(contents(folder)).isEqualTo(before);

    Files.delete(obstacle);
    assertThat(FolderStudy.report(folder).finished()).isTrue();
    assertThat(contents(folder).get("draws.csv")).contains("5.0");
  }

  @Test
  void aFaultInOneFileLetsNoOtherThrough() {
    run(OLD);
    Map<String, String> before = contents(folder);
    // Only summary.json trips over the third entry, which has no name.
    Answer unwritable = Samples.answer(Verdict.TRUSTED, "", at(5, 6, 0), at(7, 8, 0));
    assertThatThrownBy(() -> run(unwritable)).isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(contents(folder)).isEqualTo(before);
    assertThat(folder.resolve(".rmlkit/staging")).doesNotExist();
  }

  @Test
  void aCrashAfterAnyRenameIsFinishedByTheNextCommand() throws IOException {
    Path reference = scratch.resolve("reference");
    run(reference, true, listener -> NEW);
    List<ResultFile> files = List.of(ResultFile.values());
    for (int moved = 0; moved <= files.size(); moved++) {
      run(OLD);
      Path ready = Files.createDirectory(folder.resolve(".rmlkit/ready"));
      Files.copy(reference.resolve(".rmlkit/written"), ready.resolve("written"));
      for (int i = 0; i < files.size(); i++) {
        Path target = files.get(i).in(i < moved ? folder : ready);
        Files.write(target, Files.readAllBytes(files.get(i).in(reference)));
      }
      FolderStudy.report(folder);
      assertThat(contents(folder)).as("after %d renames", moved).isEqualTo(contents(reference));
      assertThat(ready).doesNotExist();
    }
  }

  @Test
  void anInterruptedStudyLeavesTheOldResultsUntilReportAsksForItsOwn() {
    run(OLD);
    Map<String, String> before = contents(folder);
    interrupt(SO_FAR);
    assertThat(contents(folder)).isEqualTo(before);

    assertThat(FolderStudy.report(folder).finished()).isFalse();
    assertThat(contents(folder).get("summary.json"))
        .contains("\"verdict\": \"doubtful\"", "\"finished\": false");
    assertThat(contents(folder).get("report.html")).contains("Interim");

    run(NEW);
    assertThat(FolderStudy.hasAnswerSoFar(folder)).isFalse();
    assertThat(FolderStudy.report(folder).column(0)).containsExactly(5, 7);
  }

  @Test
  void oldResultsAreKnownNotToBeThoseOfALaterStudy() {
    run(OLD);
    assertThat(FolderStudy.isUnfinished(folder)).isFalse();
    interrupt();
    assertThat(FolderStudy.report(folder).column(0)).containsExactly(1, 3);
    assertThat(FolderStudy.isUnfinished(folder)).isTrue();
  }

  @Test
  void duringItsFirstRoundAStudyReportsHowFarItIs() {
    run(
        folder,
        true,
        listener -> {
          assertThatThrownBy(() -> FolderStudy.report(folder))
              .hasMessageContaining("no answer yet");
          listener.progress(
              new StudyListener.Progress("exploring", 17, 0, 60, OptionalDouble.empty()));
          FolderStudy.report(folder);
          assertThat(contents(folder).get("summary.json"))
              .contains("\"verdict\": \"doubtful\"", "\"model_runs\": 17", "\"mean\": null");
          return NEW;
        });
    assertThat(contents(folder).get("summary.json")).contains("\"verdict\": \"trusted\"");
  }

  @Test
  void aRealStudyIsDoubtfulWhileItRunsAndOnceInterrupted() throws Exception {
    ForwardModel slow =
        x -> {
          LockSupport.parkNanos(100_000);
          return Outcome.success(x[0]);
        };
    Map<String, ?> endless =
        Map.of(
            "parameters", Map.of("name", "x", "prior", Map.of("type", "exponential", "mean", 1)),
            "observations", Map.of("value", 1, "sd", 1),
            "model", slow,
            "sampler", Map.of("ess", 10_000_000));
    CountDownLatch stored = new CountDownLatch(1);
    StudyListener listener =
        new StudyListener() {
          @Override
          public void interim(Answer answer) {
            if (answer.draws().rows().length > 0) {
              stored.countDown();
            }
          }
        };
    FutureTask<Results> study =
        new FutureTask<>(
            () ->
                FolderStudy.run(
                    ProblemReader.read(endless, scratch, PluginRegistry.load(List.of())),
                    new FolderStudy.Options(folder, OptionalInt.of(2), true, listener)));
    Thread thread = new Thread(study);
    thread.start();
    try {
      assertThat(stored.await(120, SECONDS)).isTrue();
      assertIsDoubtfulWithDraws(FolderStudy.report(folder));
    } finally {
      thread.interrupt();
      thread.join();
    }
    assertThatThrownBy(study::get).hasCauseInstanceOf(CancellationException.class);
    assertIsDoubtfulWithDraws(FolderStudy.report(folder));
  }

  private static void assertIsDoubtfulWithDraws(Results results) {
    assertThat(results.answer().assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(results.answer().assessment().reasons()).isNotEmpty();
    assertThat(results.drawCount()).isPositive();
  }

  @Test
  void aRefusedStudyLeavesNoNewFolder() {
    assertThatThrownBy(
            () ->
                run(
                    folder,
                    true,
                    listener -> {
                      throw new InvalidInputException("unsuitable");
                    }))
        .hasMessage("unsuitable");
    assertThat(folder).doesNotExist();
  }
}
