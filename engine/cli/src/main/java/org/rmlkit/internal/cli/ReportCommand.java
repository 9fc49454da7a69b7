package org.rmlkit.internal.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.folder.FolderStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmlkit report}. */
@Command(
    name = "report",
    description = {
      "Write the results and the report again, without running the model.",
      "For a running or interrupted study, they show the best answer so far."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReportCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The folder of a run.")
  private Path folder;

  @Override
  public Integer call() {
    Results results =
        FolderStudy.report(
            folder, line -> spec.commandLine().getErr().println(Terminal.printable(line)));
    TerminalSummary.print(results, folder, true, spec.commandLine().getOut());
    if (FolderStudy.isUnfinished(folder) && !FolderStudy.hasAnswerSoFar(folder)) {
      spec.commandLine()
          .getErr()
          .println(
              "warning: These results are an earlier study's. The last one has no answer yet.");
    }
    return ExitStatus.DONE;
  }
}
