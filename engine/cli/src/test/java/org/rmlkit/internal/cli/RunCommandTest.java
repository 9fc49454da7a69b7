package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rmlkit.internal.cli.Ending.rmlkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
  @TempDir Path scratch;
  private Path problem;
  private Path folder;

  @BeforeEach
  void writeProblem() throws IOException {
    folder = scratch.resolve("out");
    problem =
        Files.writeString(
            scratch.resolve("line.yaml"),
            """
            name: "A line \\e[2J"
            parameters: [{name: slope, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{name: d, value: 3, sd: 1}]
            model: {type: formula, expression: 2*slope}
            sampler: {ess: 200}
            """);
  }

  private Ending run(String... options) {
    List<String> args =
        new ArrayList<>(List.of("run", problem.toString(), "--out", folder.toString()));
    args.addAll(List.of(options));
    return rmlkit(args.toArray(String[]::new));
  }

  @Test
  void runPrintsTheAnswerAndReportRepeatsItWithoutTheProblem() throws IOException {
    Ending run = run("--strict", "--quiet", "--no-report");
    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.out())
        .contains("A line ?[2J", "Verdict: trusted")
        .containsPattern("slope +1\\.\\d+ +0\\.\\d+ .*█");
    assertThat(folder.resolve("report.html")).doesNotExist();
    String summary = Files.readString(folder.resolve("summary.json"));

    Files.delete(problem);
    Ending report = rmlkit("report", folder.toString());
    assertThat(report.status()).isZero();
    assertThat(report.out()).startsWith(run.out().substring(0, run.out().indexOf("Results")));
    assertThat(folder.resolve("summary.json")).hasContent(summary);
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("rmlkit run line.yaml", "2*slope");
  }

  @Test
  void strictExitsWith3AndStillWritesTheResults() {
    assertThat(run("--set", "sampler.method=rml").status()).isZero();
    Ending strict = run("--set", "sampler.max_runs=1", "--strict");
    assertThat(strict.status()).isEqualTo(3);
    assertThat(strict.out()).contains("Verdict: doubtful");
    assertThat(folder.resolve("summary.json")).content(UTF_8).contains("\"verdict\": \"doubtful\"");
  }

  @Test
  void theSummarySaysWhereRunsFailed() throws IOException {
    Files.writeString(
        problem,
        """
        parameters:
          - {name: idle, prior: {type: normal, mean: 0, sd: 1}}
          - {name: k, prior: {type: uniform, min: 1, max: 2}}
        observations: [{name: d, value: 0, sd: 100}]
        model: {type: formula, expression: idle + sqrt(1.7 - k)}
        sampler: {method: pcn, beta: 1, samples: 1000}
        """);
    assertThat(run().out())
        .containsPattern("without a result had k from 1\\.7\\d? to (1\\.9\\d|2)\\.");
    assertThat(run("--set", "model.expression=idle + sqrt(1.2 - k)").out())
        .containsPattern("without a result had k from 1\\.2\\d? to (1\\.9\\d|2)\\.");
    assertThat(run("--set", "model.expression=k + sqrt(2 - idle^2)").out())
        .contains("keep to no one range");
    assertThat(run("--set", "model.expression=k + idle").out()).doesNotContain("without a result");
  }

  @Test
  void failuresArePlacedThoughAParameterNeverReachesTheModel() throws IOException {
    Files.writeString(
        problem,
        """
        parameters:
          - {name: s, prior: {type: lognormal, median: 100, sigma: 0.1}}
          - {name: k, prior: {type: uniform, min: 1, max: 2}}
        observations: [{name: d, value: 0, errors: {type: normal, sd: s}}]
        model: {type: formula, expression: sqrt(1.7 - k)}
        sampler: {method: pcn, beta: 1, samples: 1000}
        """);
    assertThat(run().out()).containsPattern("without a result had k from 1\\.7");
  }

  @Test
  void manyParametersStillFitOneScreen() throws IOException {
    Files.writeString(
        problem,
        """
        parameters:
          - {name: a_name_that_is_much_too_long_for_a_column_of_the_table, size: 40, prior: {type: lognormal, median: 1e-7, sigma: 1}}
          - {name: slope, prior: {type: normal, mean: 0, sd: 1}}
        observations: [{name: d, value: 3, sd: 1}]
        model: {type: formula, expression: 2*slope}
        sampler: {method: rml, samples: 100}
        """);
    List<String> lines =
        run().out().lines().filter(line -> !line.contains(folder.toString())).toList();
    assertThat(lines).hasSizeLessThan(23).allMatch(line -> line.length() <= 80);
    assertThat(lines)
        .anyMatch(line -> line.startsWith("slope"))
        .anyMatch(line -> line.endsWith("more in summary.json"));
  }

  @Test
  void badInputExitsWith2AndMakesNoFolder() {
    for (Ending bad :
        List.of(
            run("--set", "sampler.ess=many"),
            run("--jobs", "0"),
            run("--job", "2"),
            rmlkit("report", folder.toString()))) {
      assertThat(bad.status()).isEqualTo(2);
      assertThat(bad.out()).isEmpty();
      assertThat(bad.err()).startsWith("rmlkit: ").doesNotContain("\tat ");
    }
    assertThat(folder).doesNotExist();
    assertThat(run("--set", "sampler.ess=many", "--debug").err()).contains("\tat org.rmlkit");
  }

  @Test
  void aModelThatAlwaysFailsExitsWith1() {
    Ending failed = run("--set", "model.expression=log(-1 - slope^2)");
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).doesNotContain("Unexpected", "\tat ");
  }

  @Test
  void anInterruptExitsWith130AndPromisesNoRunsThatWereNotKept() {
    Thread.currentThread().interrupt();
    Ending interrupted = run("--set", "sampler.ess=100000000");
    Thread.interrupted();
    assertThat(interrupted.status()).isEqualTo(130);
    assertThat(interrupted.err())
        .contains("Interrupted", "starts afresh")
        .doesNotContain("same command");
  }

  @Test
  void theDefaultFolderIsInTheWorkingFolder() {
    assertThat(RunCommand.defaultFolder(Path.of("a/b.v2.yaml"))).isEqualTo(Path.of("b.v2.out"));
    assertThat(RunCommand.defaultFolder(Path.of("a/problem"))).isEqualTo(Path.of("problem.out"));
  }

  @Test
  void everyCommandHasHelp() {
    assertThat(rmlkit().status()).isEqualTo(2);
    assertThat(rmlkit("rnu").err()).contains("Did you mean 'run'");
    assertThat(run("--stirct").err()).contains("Did you mean '--strict'");
    Ending help = rmlkit("help", "run");
    assertThat(help.out()).contains("--no-report").isEqualTo(rmlkit("run", "--help").out());
  }
}
