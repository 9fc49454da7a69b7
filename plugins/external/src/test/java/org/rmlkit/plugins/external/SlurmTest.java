package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.plugins.external.slurm.SlurmFolder;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/**
 * The launcher against stand-ins for Slurm's commands, which can show faults that a real one
 * cannot.
 */
class SlurmTest extends ModelTestBase {
  private static final String SUM =
      "awk -F'[:,}]' '{ print \"{\\\"values\\\": [\" $2 \",\" $2 + $4 \"]}\" }' parameters.json > outputs.json";

  /**
   * The queue is a folder with a file for each task, which holds its state. Tests run the tasks.
   */
  @BeforeEach
  void installStandIns() throws IOException {
    Files.createDirectories(base.resolve("queue"));
    script("bin/scontrol", "echo 'MaxArraySize            = 3'");
    script("bin/scancel", "echo $SLURM_CLUSTERS \"$@\" >> \"$BASE/cancelled\"");
    script(
        "bin/sbatch",
        """
        cd "$BASE"; last=0; echo >> tries
        for word; do case $word in --job-name=*) name=${word#*=};; --array=*) last=${word##*-};; esac; done
        if grep -s . refusal; then exit 1; fi
        if [ -s limit ] && [ $(($(ls queue | wc -l) + last + 1)) -gt "$(cat limit)" ]; then
          echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit'; exit 1
        fi
        cp "$word" "$name.sh"
        for index in $(seq 0 "$last"); do echo PENDING > "queue/$name.$index"; done
        echo "$((last + 1)) $*" >> submitted
        if [ -e mute ]; then echo 'Socket timed out on send/recv operation'; exit 1; fi
        """);
    script(
        "bin/squeue",
        """
        cd "$BASE"; echo >> polls; echo "$SLURM_CLUSTERS $*" > asked
        if [ -e down ]; then echo 'Unable to contact slurm controller'; exit 1; fi
        for task in $(ls queue); do echo "${task%.*}|${task#*.}|7_${task#*.}|$(cat "queue/$task")"; done
        """);
  }

  private final Map<String, String> variables = new HashMap<>();
  private double refusalWait = 600;

  private ForwardModel cluster(String line, double fileWait) {
    variables.putAll(
        Map.of("BASE", base.toString(), "PATH", base + "/bin:" + System.getenv("PATH")));
    return shell(
        line,
        "environment",
        variables,
        "launcher",
        Map.of(
            "type",
            "slurm",
            "poll",
            0.05,
            "file_wait",
            fileWait,
            "refusal_wait",
            refusalWait,
            "partition",
            "short",
            "memory",
            "2G",
            "arguments",
            List.of("--qos=low")));
  }

  private static List<CompletableFuture<Outcome>> submit(ForwardModel model, int count) {
    return model.submit(
        IntStream.range(0, count).mapToObj(index -> new double[] {index, 10}).toList());
  }

  private List<String> awaitTasks(int count) throws InterruptedException {
    await(
        () ->
            read("submitted")
                    .lines()
                    .mapToInt(line -> Integer.parseInt(line.split(" ", 2)[0]))
                    .sum()
                >= count);
    return Stream.of(base.resolve("queue").toFile().list()).sorted().toList();
  }

  private void runTask(String task) throws Exception {
    ProcessBuilder node =
        new ProcessBuilder("sh", task.replaceFirst("\\.\\d+$", ".sh")).directory(base.toFile());
    node.environment().put("SLURM_ARRAY_TASK_ID", task.substring(task.indexOf('.') + 1));
    node.start().waitFor();
  }

  private void awaitPolls() throws InterruptedException {
    awaitMore("polls", 3);
  }

  private void awaitMore(String file, int lines) throws InterruptedException {
    int before = read(file).length();
    await(() -> read(file).length() >= before + lines);
  }

  @Test
  void runsAreGatheredIntoArraysWithinTheSitesLimit() throws Exception {
    ForwardModel model = cluster(SUM, 60);
    assertThat(model.preferredConcurrency()).isEqualTo(100);
    List<CompletableFuture<Outcome>> outcomes = submit(model, 5);
    for (String task : awaitTasks(5)) {
      runTask(task);
    }
    for (int index = 0; index < 5; index++) {
      assertThat(values(outcomes.get(index).get())).containsExactly(index, index + 10);
    }
    assertThat(read("submitted").lines().map(line -> line.charAt(0))).containsExactly('3', '2');
    assertThat(read("submitted")).contains("--partition=short", "--mem=2G", "--qos=low");
    model.close();
    assertThat(read("cancelled")).isEmpty();
    assertThat(state).isEmptyDirectory();
  }

  @Test
  void aLimitOnJobsHoldsRunsBackUntilThereIsRoom() throws Exception {
    write("limit", "1");
    List<CompletableFuture<Outcome>> outcomes = submit(cluster(SUM, 60), 2);
    for (int index = 0; index < 2; index++) {
      String task = awaitTasks(index + 1).get(0);
      runTask(task);
      values(outcomes.get(index).get());
      Files.delete(base.resolve("queue/" + task));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "CANCELLED,cancelled",
    "TIMEOUT,time limit",
    "NODE_FAIL,lost with its node",
    "OUT_OF_MEMORY,memory"
  })
  void aJobThatSlurmStoppedIsNotCompletedWhateverItsExitStatus(String jobState, String reason)
      throws Exception {
    CompletableFuture<Outcome> outcome = submit(cluster("exit 1", 60), 1).get(0);
    String task = awaitTasks(1).get(0);
    runTask(task);
    write("queue/" + task, jobState);
    assertThat(incomplete(outcome.get())).contains(reason, "job 7_0");
  }

  @Test
  void aSimulatorsOwnFailureIsAFailureAndAForgottenJobIsNot() throws Exception {
    List<CompletableFuture<Outcome>> outcomes = submit(cluster("echo diverged; exit 2", 0.1), 2);
    List<String> tasks = awaitTasks(2);
    runTask(tasks.get(0));
    write("queue/" + tasks.get(0), "FAILED");
    Files.delete(base.resolve("queue/" + tasks.get(1)));
    assertThat(failure(outcomes.get(0).get())).contains("exited with status 2", "  diverged");
    assertThat(incomplete(outcomes.get(1).get())).contains("forgot the job");
  }

  @Test
  void aSilentControllerEndsNoRunAndDoublesNone() throws Exception {
    write("mute", "");
    write("down", "");
    CompletableFuture<Outcome> outcome = submit(cluster(SUM, 0.01), 1).get(0);
    awaitPolls();
    Files.delete(base.resolve("down"));
    awaitPolls();
    assertThat(outcome).isNotDone();
    runTask(awaitTasks(1).get(0));
    values(outcome.get());
    assertThat(read("submitted")).hasLineCount(1);
  }

  @Test
  void aSubmissionThatNeverArrivedIsRepeated() throws Exception {
    write("refusal", "Unable to contact slurm controller (connect failure)");
    CompletableFuture<Outcome> outcome = submit(cluster(SUM, 60), 1).get(0);
    awaitPolls();
    write("refusal", "");
    runTask(awaitTasks(1).get(0));
    values(outcome.get());
  }

  @Test
  void outputThatShowsLateIsWaitedFor() throws Exception {
    CompletableFuture<Outcome> outcome = submit(cluster(SUM, 60), 1).get(0);
    String task = awaitTasks(1).get(0);
    Path folder = SlurmFolder.findIn(state.resolve("slurm")).get(0).path();
    Files.writeString(folder.resolve("outputs.json"), "[1, 2]");
    Files.writeString(folder.resolve("rmlkit-exit"), "0 7 end\n");
    write("queue/" + task, "COMPLETED");
    awaitPolls();
    assertThat(outcome).isNotDone();
    Files.writeString(folder.resolve("outputs.json"), "[1, 25]");
    assertThat(values(outcome.get())).containsExactly(1, 25);
  }

  @Test
  void cancellingNamesOurArrayAlone() throws Exception {
    ForwardModel model = cluster(SUM, 60);
    List<CompletableFuture<Outcome>> outcomes = submit(model, 2);
    String task = awaitTasks(2).get(0);
    model.cancel();
    assertThat(incomplete(outcomes.get(1).get())).isEqualTo("cancelled");
    model.close();
    assertThat(read("cancelled")).isEqualTo("--name=" + task.replace(".0", "\n"));
  }

  @Test
  void jobsThatAnEarlierStudyLeftAreCollected() throws Exception {
    // A scancel that fails leaves the jobs and their folders just as a kill does.
    script("bin/scancel", "exit 1");
    ForwardModel first = cluster(SUM, 60);
    submit(first, 2);
    List<String> tasks = awaitTasks(2);
    first.close();
    runTask(tasks.get(0));
    Files.delete(base.resolve("queue/" + tasks.get(0)));

    List<CompletableFuture<Outcome>> outcomes = submit(cluster(SUM, 60), 2);
    assertThat(values(outcomes.get(0).get())).containsExactly(0, 10);
    awaitPolls();
    runTask(tasks.get(1));
    assertThat(values(outcomes.get(1).get())).containsExactly(1, 11);
    assertThat(read("submitted")).hasLineCount(1);
  }

  @Test
  void aRefusalIsTheUsersToMend() throws IOException {
    write("refusal", "sbatch: error: invalid partition specified: short");
    assertThatThrownBy(() -> run(cluster(SUM, 60)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("invalid partition specified");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Required partition not available (inactive or drain)",
        "System submissions disabled",
        "Reached jobs per hour limit"
      })
  void onceTheSettingsHaveWorkedARefusalIsWaitedOut(String refusal) throws Exception {
    ForwardModel model = cluster(SUM, 60);
    CompletableFuture<Outcome> first = submit(model, 1).get(0);
    String queued = awaitTasks(1).get(0);
    write("refusal", "sbatch: error: Batch job submission failed: " + refusal);
    runTask(queued);
    values(first.get());
    Files.delete(base.resolve("queue/" + queued));
    CompletableFuture<Outcome> second = model.submit(List.of(new double[] {5, 1})).get(0);
    awaitMore("tries", 3);
    write("refusal", "");
    runTask(awaitTasks(2).get(0));
    assertThat(values(second.get())).containsExactly(5, 6);
    assertThat(read("cancelled")).isEmpty();
    assertThat(context.messages()).singleElement().asString().contains(refusal);
  }

  @Test
  void aRefusalThatLastsEndsTheStudyButNotWhileItHasJobs() throws Exception {
    refusalWait = 0.01;
    ForwardModel model = cluster(SUM, 60);
    CompletableFuture<Outcome> first = submit(model, 1).get(0);
    String queued = awaitTasks(1).get(0);
    write("refusal", "Invalid account or account/partition combination specified");
    CompletableFuture<Outcome> second = model.submit(List.of(new double[] {5, 1})).get(0);
    awaitMore("tries", 2);
    runTask(queued);
    values(first.get());
    assertThatThrownBy(second::get).hasMessageContainingAll("'refusal_wait'", "Invalid account");
  }

  @ParameterizedTest
  @ValueSource(strings = {"AssocMaxSubmitJobLimit", "QOSGrpSubmitJobsLimit"})
  void aLimitThatNoJobCanMeetStopsTheStudy(String limit) throws IOException {
    write("refusal", "sbatch: error: " + limit);
    assertThatThrownBy(() -> run(cluster(SUM, 60)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("even one job", limit);
  }

  @Test
  void aLimitThatTheUsersOtherJobsFillIsWaitedOut() throws Exception {
    write("limit", "1");
    write("queue/other.0", "RUNNING");
    CompletableFuture<Outcome> outcome = submit(cluster(SUM, 60), 1).get(0);
    awaitMore("tries", 14);
    Files.delete(base.resolve("queue/other.0"));
    runTask(awaitTasks(1).get(0));
    values(outcome.get());
  }

  @Test
  void theReasonWhyAJobCannotStartIsShownOnce() throws Exception {
    submit(cluster(SUM, 60), 1);
    String task = awaitTasks(1).get(0);
    for (String reason : List.of("Priority", "QOSMaxWallDurationPerJobLimit", "QOSGrpCpuLimit")) {
      Files.move(
          write("next", "PENDING|" + reason),
          base.resolve("queue/" + task),
          StandardCopyOption.ATOMIC_MOVE);
      awaitPolls();
    }
    assertThat(context.messages())
        .satisfiesExactly(
            message ->
                assertThat(message)
                    .contains(
                        "job 7_0",
                        "QOSMaxWallDurationPerJobLimit",
                        "correct the launcher's settings"),
            message -> assertThat(message).endsWith("QOSGrpCpuLimit."));
  }

  @Test
  void questionsAndCancellationsGoWhereTheJobsWentAndAskOnlyForOurs() throws Exception {
    variables.put("SBATCH_CLUSTERS", "north");
    ForwardModel model = cluster(SUM, 60);
    submit(model, 1);
    awaitPolls();
    model.close();
    assertThat(read("asked")).startsWith("north ").containsPattern("--user=|--me");
    assertThat(read("cancelled")).startsWith("north --name=");
  }
}
