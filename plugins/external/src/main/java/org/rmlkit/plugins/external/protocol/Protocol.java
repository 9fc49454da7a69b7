package org.rmlkit.plugins.external.protocol;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.process.Command;

/** How x reaches a program that runs once, and how its results come back. */
public interface Protocol {
  /** Returns the files that {@link #write} makes. */
  Collection<String> inputFiles();

  /** Returns the files that the program must write for this request. */
  List<String> outputFiles(ModelRequest.Want want);

  void write(Path folder, ModelRequest request) throws IOException, RunFault;

  double[] read(Path folder, ModelRequest request) throws IOException, RunFault;

  /** Tells whether the program is told the observations, which makes them part of the model. */
  default boolean namesRowsToProgram() {
    return false;
  }

  /** See {@link org.rmlkit.spi.ForwardModel#rowKeys}. */
  default List<String> rowKeys() {
    return List.of();
  }

  /** Returns the commands with any arguments that the protocol adds. */
  default List<Command> complete(List<Command> commands) {
    return commands;
  }

  /** Tells whether results count although the program ended with this status, which is not 0. */
  default boolean tolerates(int status) {
    return false;
  }

  default double[] asReceived(double[] parameters) {
    return parameters;
  }
}
