package org.rmlkit.plugins.external.simulator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.rmlkit.plugins.external.call.CallsInProgress;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.Outcome;

/** Runs the commands on this machine, in a fresh folder for each run. */
public final class LocalLauncher implements Launcher {
  /** How soon a time-out or Ctrl-C is noticed; a run's end is noticed at once. */
  private static final long LOOK_MILLIS = 50;

  private final RunSteps runs;
  private final ProcessSupervisor processes;
  private final CallsInProgress calls = new CallsInProgress();

  public LocalLauncher(RunSteps runs) {
    this.runs = runs;
    processes = runs.simulator().newSupervisor();
  }

  @Override
  public Outcome call(ModelRequest request) {
    return calls.make(() -> runInFreshFolder(request));
  }

  @Override
  public void cancel() {
    calls.cancel();
  }

  @Override
  public void close() {
    calls.cancelAndWait();
    processes.close();
    runs.workspace().close();
  }

  private Outcome runInFreshFolder(ModelRequest request) {
    Path folder;
    try {
      folder = runs.workspace().newFolder();
    } catch (IOException cause) {
      return RunFault.unwritable(cause).outcome();
    }
    try {
      runs.prepare(folder, request);
      long started = System.nanoTime();
      for (Command command : runs.simulator().commands()) {
        runs.checkStatus(command, run(command, folder, request, started), folder);
      }
      double[] values = runs.read(folder, request);
      Workspace.delete(folder);
      return Outcome.success(values);
    } catch (RunFault fault) {
      return runs.conclude(fault, request, folder);
    }
  }

  private int run(Command command, Path folder, ModelRequest request, long started)
      throws RunFault {
    calls.checkNotCancelled();
    // With its output in a file and its input closed, a program has no pipe to block on.
    ProcessBuilder builder =
        processes.builder(
            command.words(),
            folder,
            runs.simulator().files().workdir(),
            runs.simulator().variables(request));
    builder.redirectOutput(builder.redirectError());
    Process process;
    try {
      process = processes.startSimulator(builder);
    } catch (IOException cause) {
      throw runs.simulator().notStarted(command, cause);
    }
    try {
      ProcessSupervisor.closeInput(process);
      while (!process.waitFor(LOOK_MILLIS, TimeUnit.MILLISECONDS)) {
        calls.checkNotCancelled();
        if (runs.simulator().isOverdue(started)) {
          throw runs.simulator().timedOut();
        }
        RunLog.trim(folder);
      }
      if (process.exitValue() != 0) {
        calls.checkNotCancelled();
      }
      return process.exitValue();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw RunFault.cancelled();
    } finally {
      processes.end(process);
    }
  }
}
