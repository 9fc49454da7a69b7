package org.rmlkit.internal.cli;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.pest.EnsembleExport;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.study.folder.FolderStudy;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code rmlkit export}. */
@Command(name = "export", description = "Write a run's draws as a PESTPP-IES parameter ensemble.")
final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Parameters(paramLabel = "DIR", description = "The folder of a run.")
  Path folder = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description = "The CSV file to write, which must be new.")
  Path file = Path.of("");

  @Option(names = "--draws", paramLabel = "N", description = "How many draws; all by default.")
  @Nullable Integer drawCount;

  @Override
  public Integer call() {
    Results results = FolderStudy.stored(folder);
    if (results.drawCount() == 0) {
      throw new InvalidInputException(folder + ": The study has no draws. Run it further.");
    }
    int size = drawCount == null ? results.drawCount() : drawCount;
    if (size < 1 || size > results.drawCount()) {
      throw new InvalidInputException(
          "--draws is " + size + ". Give 1 to " + results.drawCount() + ", as many as there are.");
    }
    write(new EnsembleExport(results.entryNames(), results.answer().draws().rows(), size));
    spec.commandLine()
        .getOut()
        .println("Wrote " + Wording.count(size, "realization") + " to " + file + ".");
    Verdict verdict = results.answer().assessment().verdict();
    if (verdict != Verdict.TRUSTED) {
      spec.commandLine()
          .getErr()
          .println("The verdict on these draws is '" + verdict.key() + "'; summary.json says why.");
    }
    return ExitStatus.DONE;
  }

  private void write(EnsembleExport ensemble) {
    try (Writer out = Files.newBufferedWriter(file, StandardOpenOption.CREATE_NEW)) {
      ensemble.writeTo(out);
    } catch (FileAlreadyExistsException fault) {
      throw new InvalidInputException(file + " exists already. Name a new file.", fault);
    } catch (IOException fault) {
      throw new InvalidInputException(
          "Cannot write all of "
              + file
              + " ("
              + FileFaults.describe(fault)
              + "). Name a file in a folder that has room, and that you can write in.",
          fault);
    }
  }
}
