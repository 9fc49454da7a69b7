package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.runs.ledger.Ledger;
import org.rmlkit.internal.study.folder.FolderStudy;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The options, the progress and the ending of every command that runs a model into a folder. */
final class StudyRunner {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command = CommandSpec.create();

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description = "The most model runs at once. Default: the cores, or 100 under Slurm.")
  @Nullable Integer jobs;

  @Option(names = "--strict", description = "Exit with 3 unless the verdict is 'trusted'.")
  boolean strict;

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  @Option(
      names = "--no-report",
      description = "Leave out report.html, predictions.csv, forecasts.csv and posterior.nc.")
  boolean noReport;

  @Option(
      names = "--keep-runs",
      description =
          "After a change to the model's files, repeat a few old runs, and keep them all if those"
              + " agree.")
  boolean keepRuns;

  /** Returns the folder here that is named after a problem file. */
  static Path folderFor(Path problemFile, String suffix) {
    String name = String.valueOf(problemFile.getFileName());
    int dot = name.lastIndexOf('.');
    return Path.of((dot > 0 ? name.substring(0, dot) : name) + suffix);
  }

  /** Refuses bad options, before anything is read. */
  void check() {
    if (jobs != null && jobs < 1) {
      throw new ParameterException(
          command.commandLine(), "--jobs is " + jobs + ", but must be at least 1.");
    }
  }

  /** Runs a study after a line that announces it, prints its summary, and returns the status. */
  int run(Path folder, String announcement, Function<FolderStudy.Options, Results> study) {
    PrintWriter err = command.commandLine().getErr();
    Results results;
    try (ProgressDisplay progress = ProgressDisplay.on(err, quiet)) {
      progress.status(announcement);
      OptionalInt jobLimit = jobs == null ? OptionalInt.empty() : OptionalInt.of(jobs);
      results =
          study.apply(new FolderStudy.Options(folder, jobLimit, !noReport, progress, keepRuns));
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
    TerminalSummary.print(results, folder, !noReport, command.commandLine().getOut());
    boolean trusted = results.answer().assessment().verdict() == Verdict.TRUSTED;
    return strict && !trusted ? ExitStatus.NOT_TRUSTED : ExitStatus.DONE;
  }
}
