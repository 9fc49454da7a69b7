package org.rmlkit.plugins.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;
import org.rmlkit.testkit.TestContext;
import org.rmlkit.testkit.TestSettings;

class ProcessFaultsTest extends ModelTestBase {
  /**
   * Leaves five processes: itself, a child, an orphan, one in another group, one in another
   * session.
   */
  private static final String BROOD =
      """
      trap '' TERM
      sleep 600 & echo $! > pids
      (sleep 600 & echo $! >> pids)
      (timeout 600 sleep 600 & echo $! >> pids)
      setsid sleep 600 & echo $! >> pids
      echo $$ >> pids; mv pids "$BASE"
      wait
      """;

  private static void needsLinux() {
    assumeTrue(Files.exists(Path.of("/proc/self/stat")), "needs Linux");
  }

  @Test
  void aNonZeroExitFailsTheRunWhateverItWroteAndItsFolderCanBeRerun() throws Exception {
    String reason = failure(run(shell(ANSWER + "; echo no convergence >&2; exit 3")));
    assertThat(reason.lines().findFirst().orElseThrow()).endsWith("exited with status 3");
    assertThat(reason).contains("\n  no convergence\n");
    String line = reason.substring(reason.indexOf("To repeat it: ") + "To repeat it: ".length());
    Process again = new ProcessBuilder("sh", "-c", line).redirectErrorStream(true).start();
    assertThat(again.getInputStream()).hasContent("no convergence");
    assertThat(again.waitFor()).isEqualTo(3);
    assertThat(state.resolve("failed/1/parameters.json")).hasContent("{\"a\": 0.1, \"b\": 2.0}");
  }

  @Test
  void onlyTheFirstFewFailedFoldersAreKeptAndAllShareOneKind() {
    ForwardModel model = shell("cat parameters.json; exit 1");
    assertThat(
            IntStream.range(0, 6)
                .mapToObj(
                    index -> failure(model.evaluate(new double[] {index, 0})).lines().findFirst())
                .distinct())
        .hasSize(1);
    assertThat(state.resolve("failed").toFile().list()).containsOnly("1", "2", "3");
  }

  @Test
  void aCrashIsAFactAboutXButAKillOrAFullDiskIsNot() {
    assertThat(failure(run(shell("ulimit -c 0; kill -SEGV $$")))).contains("crashed with SIGSEGV");
    assertThat(incomplete(run(shell("kill -KILL $$")))).contains("killed by SIGKILL");
    assertThat(incomplete(run(shell("echo write: No space left on device; exit 1"))))
        .startsWith("the disk is full\n" + state);
  }

  @Test
  void aTimeOutEndsEveryDescendant() throws Exception {
    needsLinux();
    assertThat(incomplete(run(shell(BROOD, "timeout", 1)))).startsWith("timed out after 1 s\n");
    awaitEndOfProcesses(5);
  }

  @Test
  void aBackgroundChildNeitherHoldsUpNorOutlivesItsRun() throws Exception {
    needsLinux();
    values(run(shell("sleep 600 & echo $! > \"$BASE/pids\";" + ANSWER)));
    awaitEndOfProcesses(1);
    assertThat(context.messages()).isEmpty();
  }

  @Test
  void aSimulatorThatWaitsForInputGetsNone() {
    assertThat(values(run(shell("cat; read answer;" + ANSWER)))).containsExactly(1, 2);
  }

  @Test
  void aFloodOfOutputBlocksNothingAndIsCutDown() {
    String flood =
        "yes flood | head -c 20000000; while [ $(wc -c < rmlkit.log) -gt 17000000 ]; do sleep 0.05; done; echo last words; exit 1";
    assertThat(failure(run(shell(flood)))).contains("last words\n").hasSizeLessThan(2000);
  }

  @Test
  void cancellingEndsRunsAndRefusesMore() throws Exception {
    ForwardModel model = shell("echo $$ > \"$BASE/pids\"; exec sleep 600");
    CompletableFuture<Outcome> outcome = CompletableFuture.supplyAsync(() -> run(model));
    await(() -> read("pids").endsWith("\n"));
    model.cancel();
    assertThat(incomplete(outcome.get())).isEqualTo("cancelled");
    assertThat(incomplete(run(model))).isEqualTo("cancelled");
    awaitEndOfProcesses(1);
  }

  @Test
  void noChildOutlivesAHostThatIsKilled() throws Exception {
    needsLinux();
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java, "-cp", System.getProperty("java.class.path"), Host.class.getName());
    builder.environment().put("BASE", base.toString());
    Process host =
        builder
            .directory(base.toFile())
            .redirectErrorStream(true)
            .redirectOutput(base.resolve("log").toFile())
            .start();
    try {
      await(() -> !read("pids").isEmpty() || !host.isAlive());
    } finally {
      host.destroyForcibly();
    }
    assertThat(read("log")).isEmpty();
    awaitEndOfProcesses(5);

    ForwardModel resumed = shell(ANSWER);
    values(run(resumed));
    resumed.close();
    assertThat(state).isEmptyDirectory();
  }

  /** Runs a model that never ends. */
  static final class Host {
    private Host() {}

    public static void main(String[] arguments) {
      TestContext context =
          new TestContext()
              .withParameter("a")
              .withObservations(1)
              .withStateFolder(Path.of("study.out/model"));
      new ExternalFactory(Platform.current())
          .create(TestSettings.of(Map.of("command", Map.of("shell", BROOD))), context)
          .evaluate(new double[1]);
    }
  }

  @Test
  void laterSittingsReplaceFailedFoldersButNotOnesThatTheUserWorkedIn() throws Exception {
    Runnable sitting =
        () -> {
          ForwardModel model = shell("exit 1");
          IntStream.range(0, 4).forEach(index -> failure(model.evaluate(new double[] {index, 0})));
          model.close();
        };
    sitting.run();
    sitting.run();
    assertThat(state.resolve("failed").toFile().list()).containsOnly("4", "5", "6");
    Files.setLastModifiedTime(
        write("study.out/model/failed/4/notes", ""), FileTime.from(Instant.now().plusSeconds(60)));
    sitting.run();
    assertThat(state.resolve("failed").toFile().list()).containsOnly("4", "7", "8");
  }

  @Test
  void aDaemonIsReportedOnceAndLeftRunning() throws Exception {
    needsLinux();
    ForwardModel model =
        shell(
            "(setsid sh -c 'echo $$ >> \"$BASE/pids\"; : > up; exec sleep 600' &); until [ -e up ]; do sleep 0.01; done;"
                + ANSWER);
    values(run(model));
    assertThat(context.messages()).hasSize(1);
    values(run(model));
    model.close();
    List<String> pids = read("pids").lines().toList();
    assertThat(
            pids.stream().map(pid -> ProcessHandle.of(Long.parseLong(pid)).orElseThrow().destroy()))
        .containsExactly(true, true);
    assertThat(context.messages())
        .zipSatisfy(
            pids,
            (message, pid) -> assertThat(message).contains("daemon", "(process " + pid + "). "));
  }

  @Test
  void aProgramsTracebackGivesTheReasonItsFirstLine() {
    assertThat(
            failure(
                    run(
                        shell(
                            "printf 'Traceback (most recent call last):\\n  File m.py\\nValueError: k is -2.5\\n' >&2; exit 1")))
                .lines()
                .findFirst()
                .orElseThrow())
        .endsWith("exited with status 1: ValueError: k is #");
  }
}
