package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.internal.study.folder.FolderStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code rmlkit run}. */
@Command(
    name = "run",
    sortOptions = false,
    description = {
      "Sample the posterior, and write the results and a report.",
      "The same command continues an interrupted run."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for the results. Default: NAME.out here, for NAME.yaml.")
  private @Nullable Path out;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "The most model runs at once. Default: the cores, or 100 under Slurm.")
  private @Nullable Integer jobs;

  @Option(names = "--strict", description = "Exit with 3 unless the verdict is 'trusted'.")
  private boolean strict;

  @Option(names = "--quiet", description = "Show no progress.")
  private boolean quiet;

  @Option(
      names = "--no-report",
      description = "Leave out report.html, predictions.csv and posterior.nc.")
  private boolean noReport;

  @Option(
      names = "--keep-runs",
      description =
          "After a change to the model's files, repeat a few old runs, and keep them all if those agree.")
  private boolean keepRuns;

  @Mixin private ProblemOptions problemOptions;

  @Override
  public Integer call() {
    if (jobs != null && jobs < 1) {
      throw new ParameterException(
          spec.commandLine(), "--jobs is " + jobs + ", but must be at least 1.");
    }
    ProblemDefinition problem = problemOptions.read();
    Path folder = out == null ? defaultFolder(problemOptions.file()) : out;
    PrintWriter err = spec.commandLine().getErr();
    Results results;
    try (ProgressDisplay progress = ProgressDisplay.on(err, quiet)) {
      announce(problem, progress);
      OptionalInt jobLimit = jobs == null ? OptionalInt.empty() : OptionalInt.of(jobs);
      results =
          FolderStudy.run(
              problem, new FolderStudy.Options(folder, jobLimit, !noReport, progress, keepRuns));
    } catch (CancellationException interrupted) {
      err.println(
          Files.exists(folder.resolve(Ledger.FILE_NAME))
              ? "rmlkit: Interrupted. Run the same command to continue."
              : "rmlkit: Interrupted. This model's runs are not kept, so another run starts afresh.");
      if (FolderStudy.hasAnswerSoFar(folder)) {
        err.println("For the best answer so far: rmlkit report " + Recipe.shellWord(folder + ""));
      }
      return ExitStatus.INTERRUPTED;
    }
    TerminalSummary.print(results, folder, !noReport, spec.commandLine().getOut());
    boolean trusted = results.answer().assessment().verdict() == Verdict.TRUSTED;
    return strict && !trusted ? ExitStatus.NOT_TRUSTED : ExitStatus.DONE;
  }

  static Path defaultFolder(Path problemFile) {
    String name = String.valueOf(problemFile.getFileName());
    int dot = name.lastIndexOf('.');
    return Path.of((dot > 0 ? name.substring(0, dot) : name) + ".out");
  }

  private static void announce(ProblemDefinition problem, ProgressDisplay progress) {
    progress.status(
        "Fitting "
            + Digits.count(
                problem.prior().transforms().stream().filter(prior -> !prior.isConstant()).count(),
                "parameter")
            + " to "
            + Digits.count(problem.observations().fittedRows().length, "observation")
            + ".");
  }
}
