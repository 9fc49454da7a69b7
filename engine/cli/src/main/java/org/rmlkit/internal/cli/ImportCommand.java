package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.rmlkit.internal.pest.PestImport;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.results.content.Recipe;
import org.rmlkit.spi.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmlkit import}. */
@Command(name = "import", description = "Write a problem from a PEST control file.")
final class ImportCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "FILE.pst", description = "The control file: classic or version 2.")
  Path controlFile = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for problem.yaml; no file in it is overwritten.")
  Path folder = Path.of("");

  @Override
  public Integer call() {
    Path problem = folder.resolve(PestImport.PROBLEM);
    PrintWriter out = spec.commandLine().getOut();
    write(problem, out);
    try {
      ProblemReader.read(problem, List.of(), PluginRegistry.load(List.of()));
    } catch (InvalidInputException fault) {
      // The simulator may be installed only where the study will run, so the files stay.
      spec.commandLine()
          .getErr()
          .println(
              "Before it can run here: " + Terminal.printable(String.valueOf(fault.getMessage())));
    }
    out.println("Next: rmlkit check " + Recipe.shellWord(problem.toString()));
    return ExitStatus.DONE;
  }

  private void write(Path problem, PrintWriter out) {
    PestImport imported = PestImport.of(controlFile, folder);
    ProjectTemplate project = new ProjectTemplate("import");
    imported.files().forEach(project::put);
    project.writeTo(folder);
    out.println(Terminal.printable("Wrote " + problem + ": " + imported.summary() + "."));
    imported.notes().forEach(note -> out.println(Terminal.printable(note)));
  }
}
