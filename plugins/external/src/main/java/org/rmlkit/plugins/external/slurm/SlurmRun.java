package org.rmlkit.plugins.external.slurm;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.plugins.external.simulator.RunSteps;
import org.rmlkit.spi.Outcome;

/** One run on its way through Slurm. Only the launcher's thread touches it. */
final class SlurmRun {
  /** The status that {@code timeout} gives. */
  private static final int TIMED_OUT = 124;

  /** The pause between looks is this part of a run's age, which adds at most 5% to its time. */
  private static final int LOOKS_PER_AGE = 20;

  /** The states of a job that ended by itself. */
  private static final Set<String> FINISHED = Set.of("COMPLETED", "FAILED");

  private static final Map<String, String> STOPPED =
      Map.of(
          "CANCELLED", "the Slurm job was cancelled",
          "TIMEOUT", "the Slurm job reached its time limit",
          "DEADLINE", "the Slurm job missed its deadline",
          "NODE_FAIL", "the Slurm job was lost with its node",
          "BOOT_FAIL", "the Slurm job's node did not start",
          "OUT_OF_MEMORY", "the Slurm job ran out of memory",
          "PREEMPTED", "the Slurm job was preempted");
  private static final SlurmCommands.Status FORGOTTEN =
      new SlurmCommands.Status("", "FORGOTTEN", "");

  final ModelRequest request;
  final CompletableFuture<Outcome> outcome;
  final SlurmFolder folder;
  private final RunSteps runs;
  private SlurmCommands.@Nullable Task task;

  /** Whether the controller is known to have had the task. */
  private boolean confirmed;

  private SlurmCommands.@Nullable Status ending;
  private double endedAt;
  private double submittedAt;
  private double nextLook;

  SlurmRun(
      RunSteps runs, ModelRequest request, CompletableFuture<Outcome> outcome, SlurmFolder folder) {
    this.runs = runs;
    this.request = request;
    this.outcome = outcome;
    this.folder = folder;
  }

  /** Returns the task, or null while the run waits to be submitted. */
  SlurmCommands.@Nullable Task task() {
    return task;
  }

  void submitted(SlurmCommands.Task newTask, boolean accepted, double now) {
    task = newTask;
    confirmed = accepted;
    submittedAt = now;
  }

  /** Returns this run's line of the array's script. */
  String scriptLine(int index) throws IOException {
    return index
        + ") set -- "
        + folder.name()
        + " "
        + folder.fileCount()
        + " "
        + Shell.line(outputs())
        + " ;;\n";
  }

  /** Takes in the controller's answer. */
  void update(Map<SlurmCommands.Task, SlurmCommands.Status> tasks, double now) {
    SlurmCommands.Status status = tasks.getOrDefault(task, FORGOTTEN);
    if (status.equals(FORGOTTEN) && !confirmed && !hasStarted()) {
      task = null;
      return;
    }
    confirmed = true;
    boolean over =
        status.equals(FORGOTTEN)
            || FINISHED.contains(status.state())
            || STOPPED.containsKey(status.state());
    if (!over) {
      ending = null;
    } else if (ending == null) {
      ending = status;
      endedAt = now;
      nextLook = now;
    }
  }

  /**
   * Looks for results, the less often the longer the run has taken.
   *
   * @return the values, or nothing if it is too soon to tell
   */
  Optional<double[]> look(SlurmSettings settings, double now) throws RunFault {
    if (task == null || now < nextLook) {
      return Optional.empty();
    }
    nextLook = now + Math.min(settings.pollSeconds, (now - submittedAt) / LOOKS_PER_AGE);
    Optional<SlurmFolder.Exit> exit = folder.exit();
    boolean visible = exit.isPresent() && folder.shows(exit.get(), outputs());
    // A simulator that Slurm stops may exit like one that failed, so any status but 0 waits for
    // the controller's word.
    boolean byItself = ending != null && !STOPPED.containsKey(ending.state());
    if (visible && (exit.get().status() == 0 || byItself)) {
      try {
        return Optional.of(read(exit.get().status()));
      } catch (RunFault fault) {
        if (byItself) {
          throw fault;
        }
      }
    }
    if (ending == null) {
      return Optional.empty();
    }
    String job = ending.id().isEmpty() ? "" : "It was job " + ending.id() + ". ";
    String stopped = STOPPED.get(ending.state());
    if (stopped != null) {
      throw RunFault.incomplete(stopped, job);
    }
    if (now - endedAt < settings.fileWaitSeconds) {
      return Optional.empty();
    }
    throw ending.equals(FORGOTTEN)
        ? RunFault.incomplete("the Slurm controller forgot the job, which left no result", "")
        : RunFault.incomplete(
            "the Slurm job ended, but its files did not appear",
            job + "The nodes must share the results folder. If it is slow, raise 'file_wait'.");
  }

  private boolean hasStarted() {
    return Files.exists(folder.path().resolve(RunLog.FILE)) || folder.exit().isPresent();
  }

  private List<String> outputs() {
    return runs.protocol().outputFiles(request.want());
  }

  private double[] read(int status) throws RunFault {
    if (status == TIMED_OUT && Double.isFinite(runs.simulator().timeout())) {
      throw runs.simulator().timedOut();
    }
    String label =
        runs.simulator().commands().stream()
            .map(Command::label)
            .collect(Collectors.joining(" && "));
    runs.checkStatus(new Command(label, List.of()), status, folder.path());
    return runs.read(folder.path(), request);
  }
}
