package org.rmlkit.internal.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.study.folder.FolderStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code rmlkit run}. */
@Command(
    name = "run",
    sortOptions = false,
    description = {
      "Sample the posterior, and write the results and a report.",
      "The same command continues an interrupted run."
    })
final class RunCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: NAME.out here, for NAME.yaml.")
  private @Nullable Path out;

  @Mixin StudyRunner runner = new StudyRunner();
  @Mixin ProblemOptions problemOptions = new ProblemOptions();

  @Override
  public Integer call() {
    runner.check();
    ProblemDefinition problem = problemOptions.read();
    return runner.run(
        out == null ? defaultFolder(problemOptions.file()) : out,
        announcement(problem),
        options -> FolderStudy.run(problem, options));
  }

  static Path defaultFolder(Path problemFile) {
    return StudyRunner.folderFor(problemFile, ".out");
  }

  private static String announcement(ProblemDefinition problem) {
    Prior prior = problem.prior();
    long free =
        IntStream.range(0, prior.entryCount())
            .filter(entry -> !prior.transforms().get(entry).isConstant() && !prior.isTied(entry))
            .count();
    return "Fitting %s to %s."
        .formatted(
            Digits.count(free, "parameter"),
            Digits.count(problem.observations().fittedRows().length, "observation"));
  }
}
