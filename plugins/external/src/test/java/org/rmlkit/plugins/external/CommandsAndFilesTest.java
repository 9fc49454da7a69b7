package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

class CommandsAndFilesTest extends ModelTestBase {
  @Test
  void aScriptNamedInTheCommandComesAlongUnlisted() throws IOException {
    script("my model.sh", "printf '%s|' \"$@\" > \"$BASE/seen\";" + ANSWER);
    for (Object command :
        List.of(
            List.of("sh", "my model.sh", "a 'b'", "$c"),
            List.of("./my model.sh", "a 'b'", "$c"),
            "sh 'my model.sh' \"a 'b'\" '$c'")) {
      write("seen", "");
      values(run(model("command", command)));
      assertThat(read("seen")).isEqualTo("a 'b'|$c|");
    }
    assertThat(base.resolve("outputs.json")).doesNotExist();
  }

  @Test
  void aForgottenFileIsPointedOut() throws IOException {
    script("model.sh", "cat mesh.dat");
    write("mesh.dat", "");
    assertThat(failure(run(model("command", "./model.sh"))))
        .contains("If it needs mesh.dat, add that to the model's 'files'");
  }

  @Test
  void commandsRunInTurnAndStopAtTheFirstThatFails() {
    assertThat(
            values(
                run(
                    model(
                        "command",
                        List.of(
                            List.of("touch", "first"),
                            Map.of("shell", "test -e first && " + ANSWER))))))
        .containsExactly(1, 2);
    assertThat(failure(run(model("command", List.of(List.of("false"), Map.of("shell", ANSWER))))))
        .startsWith("'false' exited with status 1\n");
  }

  @Test
  void aProgramThatCannotRunIsNamed() throws IOException {
    write("plain.sh", "#!/bin/sh\n");
    script("windows.sh", "");
    write("windows.sh", "#!/bin/sh\r\ntrue\r\n");
    Map<Object, String> cases =
        Map.of(
            List.of("no-such-simulator"),
            "'no-such-simulator' was not found",
            List.of("sh model.sh"),
            "[sh, model.sh]",
            List.of("./plain.sh"),
            "'./plain.sh' is not executable",
            List.of("./windows.sh"),
            "Windows line ends",
            "sh plain.sh > out",
            "{shell: 'sh plain.sh > out'}",
            Map.of("shell", "no-such-simulator deck"),
            "no-such-simulator: not found");
    cases.forEach(
        (command, message) ->
            assertThatThrownBy(() -> run(model("command", command)))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message));
  }

  @Test
  void runsAtOnceShareNeitherAFolderNorAFile() throws Exception {
    script(
        "model.sh",
        "echo x >> mesh/count; test -L big && echo \"{\\\"values\\\": [$(wc -l < mesh/count), $(cat in)]}\" > outputs.json");
    write("mesh/count", "");
    write("big/grid", "");
    write("in.tpl", "{{a}}{{b}}");
    ForwardModel model =
        model(
            "command",
            "./model.sh",
            "files",
            List.of("mesh/"),
            "links",
            List.of("big"),
            "inputs",
            List.of(Map.of("template", "in.tpl", "file", "in")));
    ExecutorService threads = Executors.newFixedThreadPool(16);
    List<Future<Outcome>> outcomes =
        IntStream.range(1, 65)
            .mapToObj(index -> threads.submit(() -> model.evaluate(new double[] {index, 0})))
            .toList();
    for (int index = 0; index < outcomes.size(); index++) {
      assertThat(values(outcomes.get(index).get())).containsExactly(1, 10 * (index + 1));
    }
    threads.shutdown();
    model.close();
    assertThat(read("mesh/count")).isEmpty();
    assertThat(base.resolve("big/grid")).exists();
    assertThat(state).isEmptyDirectory();
  }

  @Test
  void nothingIsDeletedThatRmlkitDidNotWrite() throws IOException {
    write("study.out/model/running/mine/notes", "kept");
    write("study.out/model/failed/1/notes", "kept");
    write("data/notes", "kept");
    ForwardModel model =
        shell("ln -s \"$BASE/data\" link; test $(wc -c < parameters.json) = 21 &&" + ANSWER);
    values(run(model));
    assertThat(failure(model.evaluate(new double[] {0.125, 2}))).contains("failed/2");
    model.close();
    assertThat(
            Stream.of(
                    "study.out/model/running/mine/notes",
                    "study.out/model/failed/1/notes",
                    "data/notes")
                .map(this::read))
        .containsOnly("kept");
  }

  @Test
  void runsMayNotWriteThroughALink() throws IOException {
    write("deck/grid", "");
    assertThatThrownBy(
            () ->
                shell(
                    "true",
                    "links",
                    List.of("deck"),
                    "outputs",
                    List.of(Map.of("file", "deck/out.json"))))
        .hasMessageContaining("through this link");
  }

  @Test
  void listingTheWholeFolderLeavesOutTheStudysOwnFiles() throws IOException {
    Optional<String> before = shell("true", "files", List.of(".")).fingerprint();
    write("problem.yaml", "model: {type: external}\nsampler: {ess: 5}");
    write("study.out/draws.csv", "");
    write("older/runs.jsonl", "");
    assertThat(shell("true", "files", List.of(".")).fingerprint()).isEqualTo(before);
  }

  @Test
  void anEditDuringAStudyNeverMixesTwoModels() throws IOException {
    script("model.sh", ANSWER);
    write("big", "");
    ForwardModel model = model("command", "./model.sh", "links", List.of("big"));
    script("model.sh", "exit 1");
    values(run(model));
    write("big", "changed");
    assertThatThrownBy(() -> run(model)).hasMessageContaining("big changed while the study ran");
  }
}
