package org.rmlkit.plugins.external.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.Outcome;

/** The steps before and after a program that runs once, wherever it runs. */
public record RunSteps(Simulator simulator, Protocol protocol, Workspace workspace)
    implements Rereader {
  public void prepare(Path folder, ModelRequest request) throws RunFault {
    try {
      simulator.furnish(folder);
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
        throw RunFault.fullDisk(folder);
      }
      simulator.noteSuccess();
      if (request.want() == ModelRequest.Want.VALUES && !protocol.namesRowsToProgram()) {
        simulator
            .keptOutputs()
            .keep(
                simulator.fingerprint(),
                request.parameters(),
                folder,
                protocol.outputFiles(request.want()));
      }
      return values;
    } catch (IOException cause) {
      throw RunFault.incomplete("the run's output could not be read", cause.toString());
    }
  }

  public String script(ModelRequest request) {
    return simulator.script(simulator.variables(request), protocol.outputFiles(request.want()), "");
  }

  public Outcome conclude(RunFault fault, ModelRequest request, Path folder) {
    return simulator.conclude(fault, request, folder, script(request), workspace);
  }

  @Override
  public List<String> rowKeys() {
    return protocol.rowKeys();
  }

  @Override
  public Optional<double[]> reread(String fingerprint, double[] parameters) {
    ModelRequest request = new ModelRequest(ModelRequest.Want.VALUES, parameters);
    return simulator.keptOutputs().find(fingerprint, parameters).stream()
        .flatMap(kept -> readKept(kept, request).stream())
        .findFirst();
  }

  private Optional<double[]> readKept(Map<String, byte[]> kept, ModelRequest request) {
    Path folder = null;
    try {
      folder = workspace.newFolder();
      for (String output : protocol.outputFiles(request.want())) {
        byte[] contents = kept.get(output);
        if (contents == null) {
          return Optional.empty();
        }
        Files.write(RunPath.prepare(folder, output), contents);
      }
      return Optional.of(protocol.read(folder, request));
    } catch (IOException | RunFault lacksARow) {
      return Optional.empty();
    } finally {
      if (folder != null) {
        Workspace.delete(folder);
      }
    }
  }
}
