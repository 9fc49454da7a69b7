package org.rmlkit.plugins.external.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.workspace.ModelFiles;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Settings;

/** The user's program: what a run of it needs, and what its ending means. */
public final class Simulator {
  public static final String SCRIPT = "rmlkit-run.sh";

  private static final Pattern OUT_OF_SPACE =
      Pattern.compile("No space left on device|[Dd]isk quota exceeded");
  private static final int SIGNALLED = 128;
  private static final Map<Integer, String> CRASHES =
      Map.of(4, "SIGILL", 6, "SIGABRT", 7, "SIGBUS", 8, "SIGFPE", 11, "SIGSEGV");

  /** Signals that come from outside: a user, a scheduler, a limit, or a lack of memory. */
  private static final Map<Integer, String> KILLS =
      Map.of(
          1, "SIGHUP", 2, "SIGINT", 3, "SIGQUIT", 9, "SIGKILL", 15, "SIGTERM", 24, "SIGXCPU", 25,
          "SIGXFSZ");

  private final ModelContext context;
  private final Environment environment;
  private final ModelFiles files;
  private final List<Command> commands;
  private final double timeout;
  private final String fingerprint;
  private volatile boolean hasWorked;

  /** Takes a fingerprint that holds the protocol's part already. A worker has no protocol. */
  public Simulator(
      Settings settings,
      ModelContext context,
      Environment environment,
      Optional<Protocol> protocol,
      Fingerprint fingerprint) {
    this.context = context;
    this.environment = environment;
    Set<String> reserved = new HashSet<>(List.of(RunLog.FILE, SCRIPT));
    if (protocol.isPresent()) {
      reserved.addAll(protocol.get().inputFiles());
      reserved.addAll(protocol.get().outputFiles(ModelRequest.Want.VALUES));
      reserved.addAll(protocol.get().outputFiles(ModelRequest.Want.JACOBIAN));
    }
    files = new ModelFiles(settings, context, reserved);
    List<Command> written =
        CommandReader.read(settings.get("command"), files, environment, fingerprint);
    commands = protocol.map(present -> present.complete(written)).orElse(written);
    timeout = settings.has("timeout") ? settings.positive("timeout") : Double.POSITIVE_INFINITY;
    try {
      files.addTo(fingerprint);
    } catch (IOException cause) {
      throw settings.invalid("Cannot read one of the model's files: " + cause + ".");
    }
    this.fingerprint = fingerprint.finish();
  }

  public List<Command> commands() {
    return commands;
  }

  public ModelFiles files() {
    return files;
  }

  public String fingerprint() {
    return fingerprint;
  }

  /** Returns the seconds that a run may take, or infinity. */
  public double timeout() {
    return timeout;
  }

  /** Tells whether a run that began at this {@link System#nanoTime} has had its time. */
  boolean isOverdue(long started) {
    return (System.nanoTime() - started) / 1e9 > timeout;
  }

  Map<String, String> variables() {
    return environment.changes();
  }

  Map<String, String> variables(ModelRequest request) {
    Map<String, String> variables = variables();
    variables.put("RMLKIT_WANT", String.join(",", request.want().words()));
    return variables;
  }

  void noteSuccess() {
    hasWorked = true;
  }

  public RunFault timedOut() {
    return RunFault.incomplete("timed out after " + SimulatorNumbers.exact(timeout) + " s", "");
  }

  /** Explains why a command could not be started. */
  RunFault notStarted(Command command, IOException cause) {
    return RunFault.incomplete(
        "'" + Excerpt.of(command.label()) + "' could not be started", cause.toString());
  }

  /** Explains a command's exit status. */
  RunFault exited(Command command, int status, Path folder) {
    String name = "'" + Excerpt.of(command.label()) + "'";
    if (status == 126 || status == 127) {
      String cause =
          name
              + " could not run: a program was "
              + (status == 127 ? "not found" : "not executable");
      if (hasWorked) {
        return RunFault.incomplete(cause, "");
      }
      throw new InvalidInputException(
          cause
              + " (exit status "
              + status
              + "). Check the programs that it calls, and a script's #! line.\n"
              + lastWords(folder));
    }
    if (KILLS.containsKey(status - SIGNALLED)) {
      return RunFault.incomplete(
          name + " was killed by " + KILLS.get(status - SIGNALLED),
          status == SIGNALLED + 9
              ? "The system does this when memory runs out; fewer --jobs may help."
              : "");
    }
    return RunFault.failed(
        CRASHES.containsKey(status - SIGNALLED)
            ? name
                + " crashed with "
                + CRASHES.get(status - SIGNALLED)
                + " (exit status "
                + status
                + ")"
            : name + " exited with status " + status,
        "");
  }

  /** Returns a shell script that does one run in the folder where it lies. */
  String script(Map<String, String> variables, String preamble, String redirection) {
    StringBuilder script = new StringBuilder("#!/bin/sh\ncd \"$(dirname \"$0\")\" || exit\n");
    variables.forEach(
        (name, value) -> script.append("export " + name + "=" + Shell.quote(value) + "\n"));
    script.append(preamble);
    commands.forEach(
        command -> script.append(Shell.line(command.words()) + redirection + " || exit\n"));
    return script.toString();
  }

  /** Adds the simulator's last words to a fault, and keeps or deletes the run's folder. */
  Outcome conclude(
      RunFault fault, ModelRequest request, Path folder, String script, Workspace workspace) {
    if (fault.isCancellation()) {
      Workspace.delete(folder);
      return fault.outcome();
    }
    RunFault explained = fault.with(lastWords(folder));
    if (OUT_OF_SPACE.matcher(String.valueOf(explained.getMessage())).find()
        || Workspace.isFull(folder)) {
      Workspace.delete(folder);
      return explained.asIncomplete("the disk is full").outcome();
    }
    try {
      Files.writeString(folder.resolve(SCRIPT), script);
    } catch (IOException ignored) {
      // The folder is worth keeping without it.
    }
    Optional<Path> kept = workspace.keep(folder, request);
    if (kept.isEmpty()) {
      Workspace.delete(folder);
      return explained.outcome();
    }
    String rerun = "To repeat it: sh " + Shell.quote(kept.get().resolve(SCRIPT).toString());
    context.inform("Kept the folder of a run that gave no result. " + rerun);
    return explained.with("Its folder is kept. " + rerun).outcome();
  }

  private String lastWords(Path folder) {
    String tail = RunLog.tail(folder);
    if (tail.isEmpty()) {
      return "";
    }
    List<String> forgotten = hasWorked ? List.of() : files.forgotten(tail);
    return "Its last output:\n"
        + tail
        + (forgotten.isEmpty()
            ? ""
            : "\nEach run has a fresh folder. If it needs "
                + String.join(", ", forgotten)
                + ", add that to the model's 'files'.");
  }
}
