package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.spi.ForwardModel;

/** What makes a model the same model. */
class FingerprintTest extends ModelTestBase {
  private static final List<Object> COMMON =
      List.of(
          "command",
          Map.of("shell", ". ./model.sh"),
          "environment",
          Map.of("MODE", "fine"),
          "files",
          List.of("deck"),
          "links",
          List.of("big"));
  private static final List<Object> FILES =
      List.of(
          "inputs",
          List.of(Map.of("template", "deck.tpl", "file", "in")),
          "scaling",
          Map.of("a", Map.of("scale", 2)),
          "outputs",
          List.of(
              Map.of("file", "out.csv", "column", "h", "at", "t"),
              Map.of("file", "out", "instructions", "out.ins")));

  @BeforeEach
  void writeModel() throws IOException {
    context = context.withCovariate("t", 1, 2);
    write("model.sh", "true\n");
    write("deck/grid", "1\n");
    Files.createDirectory(base.resolve("deck/empty"));
    write("big", "2\n");
    write("deck.tpl", "{{a}} {{b}}\n");
    write("out.ins", "pif ~\nl1 !p!\n");
  }

  private ForwardModel withFiles(Object... more) {
    return model(Stream.of(COMMON, FILES, List.of(more)).flatMap(List::stream).toArray());
  }

  private ForwardModel withProtocol(String name) {
    return model(Stream.concat(COMMON.stream(), Stream.of("protocol", name)).toArray());
  }

  /**
   * Returns the labels of the parts that differ, which must be none just if the fingerprints are
   * equal.
   */
  private static List<String> changes(ForwardModel before, ForwardModel after) {
    List<String> labels =
        Stream.of(before, after)
            .flatMap(model -> model.fingerprintParts().keySet().stream())
            .distinct()
            .filter(
                label ->
                    !Objects.equals(
                        before.fingerprintParts().get(label), after.fingerprintParts().get(label)))
            .toList();
    assertThat(before.fingerprint().equals(after.fingerprint())).isEqualTo(labels.isEmpty());
    return labels;
  }

  @Test
  void eachChangeOfTheModelIsNamed() throws IOException {
    ForwardModel first = withFiles();
    assertThat(changes(first, withFiles("timeout", 5, "launcher", "local", "keep_outputs", 1)))
        .isEmpty();
    assertThat(changes(first, withFiles("command", Map.of("shell", ". ./model.sh -x"))))
        .containsExactly("the command");
    assertThat(changes(first, withFiles("environment", Map.of("MODE", "coarse"))))
        .containsExactly("the environment");
    assertThat(changes(first, withFiles("scaling", Map.of("a", Map.of("scale", 3)))))
        .containsExactly("the parameters or their scaling");
    for (String file : List.of("model.sh", "deck/grid", "deck/new", "big", "deck.tpl")) {
      ForwardModel before = withFiles();
      write(file, read(file) + "\n");
      assertThat(changes(before, withFiles())).containsExactly(file);
    }
    ForwardModel before = withFiles();
    context = context("b", "a").withObservations("p", "q").withCovariate("t", 1, 2);
    assertThat(changes(before, withFiles())).containsExactly("the parameters or their scaling");
  }

  @Test
  void rowsAreNoPartOfTheModelUnlessItIsToldThem() throws IOException {
    Supplier<List<ForwardModel>> models =
        () ->
            List.of(
                withFiles(),
                withProtocol("worker"),
                withProtocol("dakota"),
                withFiles("covariates", true));
    List<ForwardModel> before = models.get();
    context = context("a", "b").withObservations("r", "s", "q").withCovariate("t", 1, 3, 2);
    write("out.ins", "pif ~\nl1 !r!\n");
    List<ForwardModel> after = models.get();
    assertThat(
            IntStream.range(0, 4)
                .mapToObj(index -> changes(before.get(index), after.get(index)).size()))
        .containsExactly(0, 0, 1, 1);

    List<String> oldKeys = before.get(0).rowKeys();
    assertThat(after.get(0).rowKeys().stream().map(oldKeys::indexOf)).containsExactly(0, -1, 1);
    write("out.ins", "pif ~\nl2 !r!\n");
    assertThat(oldKeys).doesNotContain(withFiles().rowKeys().get(0));
  }

  @Test
  void whatEditorsAndSchedulersLeaveDoesNotCount() throws IOException {
    ForwardModel before = withFiles("files", List.of("deck/*"));
    ForwardModel linked = withFiles("files", List.of(), "links", List.of("deck"));
    ForwardModel copied = withFiles();
    for (String name :
        List.of(
            "run.log",
            "RUN.LOG.1",
            "nohup.out",
            "slurm-17_3.out",
            ".grid.swp",
            "grid~",
            "#grid#",
            "grid.bak",
            "~$heads.xlsx")) {
      write("deck/" + name, name);
    }
    assertThat(changes(before, withFiles("files", List.of("deck/*")))).isEmpty();
    assertThat(changes(linked, withFiles("files", List.of(), "links", List.of("deck")))).isEmpty();
    assertThat(changes(copied, withFiles())).isEmpty();
    write("deck/soil.swp", "an input of SWAP");
    assertThat(changes(copied, withFiles())).containsExactly("deck/soil.swp");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      cat deck/well.log               ; true
      open(f"{name}.log")             ; true
      for file in deck/*.log          ; true
      <input>well.log</input>         ; true
      solve > deck/well.log           ; false
      rmlkit run p.yaml -o well.log   ; false
      print(math.log(2), "farewell.log") ; false
      """)
  void aLogCountsIfTheModelMayReadIt(String line, boolean counts) throws IOException {
    write("model.sh", line);
    write("deck/well.log", "clay");
    assertThat(withFiles().fingerprintParts().containsKey("deck/well.log")).isEqualTo(counts);
    assertThat(withFiles("files", List.of("deck", "deck/*.log")).fingerprintParts())
        .containsKey("deck/well.log");
  }

  @Test
  void anInstructionFileInAListedFolderMayGainARow() throws IOException {
    write("case.pst", "out.ins out");
    ForwardModel before = withFiles("files", List.of("*"), "links", List.of());
    write("out.ins", "pif ~\nl2 !p!\n");
    write("problem.yaml", "model: {type: external}");
    assertThat(changes(before, withFiles("files", List.of("*"), "links", List.of()))).isEmpty();
  }

  @Test
  void aLogInALinkedFolderThatTheCommandNamesCountsAndStaysLinked() throws IOException {
    write("deck/well.log", "clay");
    ForwardModel model =
        shell("test -L deck && test -s deck/well.log && " + ANSWER, "links", List.of("deck"));
    values(run(model));
    assertThat(model.fingerprintParts()).containsKey("deck/well.log");
  }

  @Test
  void aLogThatDoesNotCountStillReachesTheRunsAndMayGrow() throws IOException {
    write("deck/run.log", "x".repeat(2 << 20));
    ForwardModel model = shell("test -e deck/run.l?g && " + ANSWER, "files", List.of("deck"));
    model.rowKeys();
    write("deck/run.log", "more");
    values(run(model));
    assertThat(context.messages())
        .singleElement()
        .asString()
        .contains("no part of the model", "deck/run.log");
  }

  @Test
  void aCopyOfRmlkitsOutputMakesNoOtherFileCount() throws IOException {
    write("deck/well.log", "clay");
    withFiles().rowKeys();
    write("deck/screen.txt", String.join("\n", context.messages()));
    assertThat(read("deck/screen.txt")).contains("well.log");
    assertThat(withFiles().fingerprintParts()).doesNotContainKey("deck/well.log");
  }

  /** The hashes are those that release 0.1.0 gives. */
  @Test
  void theFirstReleasesFingerprintsAreKnown() throws IOException {
    String plain = "4f682a8307a796dd018db59cdbeec89894cd566dc93a0b2dec15e5047e4f4197";
    assertThat(withFiles().formerFingerprints()).containsExactly(plain);
    assertThat(withProtocol("worker").formerFingerprints())
        .containsExactly("16a5e9d09bdf5d546daf2e248ff2578cf3192c7596c0913dc4d84f86296f99e3");
    assertThat(withProtocol("dakota").formerFingerprints())
        .containsExactly("f7c5002468068f16ca09a6fb20e8a4c9fbdc734f42e16c0e218140bf92354d03");

    write(
        "deck/run.log",
        "Only standard output goes here, so it was empty when the study began.\nResults: p.out\n");
    write("deck/grid~", "0\n");
    assertThat(withFiles().formerFingerprints())
        .contains(plain, "2e08c984bf3c592e2ce81878895db5a01d6b35b35d5102044821a7096feeeac4");
    write("deck/run.log", "Fitting 2 parameters to 2 observations.\nstarting: 3 runs\n");
    assertThat(withFiles().formerFingerprints())
        .contains("0fc243c4a7e0e55063310c0e690813b523b5b9f3a53fe6cad2cfac385bc8d1ea");
    write("deck/grid", "2\n");
    assertThat(withFiles().formerFingerprints()).doesNotContain(plain);
  }
}
