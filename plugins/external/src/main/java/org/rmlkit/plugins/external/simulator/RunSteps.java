package org.rmlkit.plugins.external.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.Outcome;

/** The steps before and after a program that runs once, wherever it runs. */
public record RunSteps(Simulator simulator, Protocol protocol, Workspace workspace) {
  public void prepare(Path folder, ModelRequest request) throws RunFault {
    try {
      simulator.files().putInto(folder);
      for (String output : protocol.outputFiles(request.want())) {
        RunPath.prepare(folder, output);
      }
      protocol.write(folder, request);
    } catch (IOException cause) {
      throw RunFault.unwritable(cause);
    }
  }

  public void checkStatus(Command command, int status, Path folder) throws RunFault {
    if (status != 0 && !protocol.tolerates(status)) {
      throw simulator.exited(command, status, folder);
    }
  }

  public double[] read(Path folder, ModelRequest request) throws RunFault {
    try {
      simulator.files().checkUnchanged();
      for (String output : protocol.outputFiles(request.want())) {
        if (!Files.isRegularFile(folder.resolve(output))) {
          List<String> present =
              Workspace.children(folder).stream()
                  .map(file -> String.valueOf(file.getFileName()))
                  .sorted()
                  .toList();
          throw RunFault.failed(
              "the simulator did not write " + output,
              "The run's folder holds " + new NameIndex(present) + ".");
        }
      }
      double[] values = protocol.read(folder, request);
      // Many programs ignore a failed write, and a number that was cut short still reads as one.
      if (Workspace.isFull(folder)) {
        throw RunFault.incomplete("the disk is full", "");
      }
      simulator.noteSuccess();
      return values;
    } catch (IOException cause) {
      throw RunFault.incomplete("the run's output could not be read", cause.toString());
    }
  }

  public String script(ModelRequest request) {
    String stale = "rm -f -- " + Shell.line(protocol.outputFiles(request.want())) + "\n";
    return simulator.script(simulator.variables(request), stale, "");
  }

  public Outcome conclude(RunFault fault, ModelRequest request, Path folder) {
    return simulator.conclude(fault, request, folder, script(request), workspace);
  }
}
