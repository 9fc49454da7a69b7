package org.rmlkit.plugins.external.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.ErrorText;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.plugins.external.protocol.ObservationList;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.workspace.KeptOutputs;
import org.rmlkit.plugins.external.workspace.ModelFiles;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Outcome;
import org.rmlkit.spi.Settings;

/** The user's program: what a run of it needs, and what its ending means. */
public final class Simulator {

  private final ModelContext context;
  private final Environment environment;
  private final ModelFiles files;
  private final List<Command> commands;
  private final double timeout;
  private final Optional<String> observationList;
  private final Fingerprint parts;
  private final String fingerprint;
  private final KeptOutputs keptOutputs;
  private final List<String> uncountedFiles;
  private final AtomicBoolean resumable = new AtomicBoolean();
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
    Set<String> reserved = new HashSet<>(List.of(RunLog.FILE, platform().scriptName()));
    String workdir = RunPath.workdir(settings);
    if (!workdir.isEmpty()) {
      fingerprint.part("workdir").add(workdir);
    }
    observationList = ObservationList.json(settings, context);
    if (observationList.isPresent()) {
      fingerprint.part("the observations' names or covariates").add(observationList.get());
      reserved.add(RunPath.join(workdir, ObservationList.FILE));
      environment.setDefault("RMLKIT_OBSERVATIONS", ObservationList.FILE);
    }
    if (protocol.isPresent()) {
      reserved.addAll(protocol.get().inputFiles());
      reserved.addAll(protocol.get().outputFiles(ModelRequest.Want.VALUES));
      reserved.addAll(protocol.get().outputFiles(ModelRequest.Want.JACOBIAN));
    }
    files = new ModelFiles(settings, context, reserved, platform());
    List<Command> written =
        CommandReader.read(
            settings.get("command"), files, environment, fingerprint.part("the command"));
    commands = protocol.map(present -> present.complete(written)).orElse(written);
    timeout = settings.has("timeout") ? settings.positive("timeout") : Double.POSITIVE_INFINITY;
    try {
      uncountedFiles = files.sortOutBystanders(ownTexts(settings));
      files.addTo(fingerprint);
    } catch (IOException cause) {
      throw settings.invalid("Cannot read one of the model's files: " + cause + ".");
    }
    parts = fingerprint;
    this.fingerprint = fingerprint.value();
    keptOutputs = new KeptOutputs(settings, context);
  }

  /** Returns the commands, variables and templates, in which a user may name a file to read. */
  private List<String> ownTexts(Settings settings) {
    List<String> texts = new ArrayList<>(environment.changes().values());
    commands.forEach(command -> texts.add(command.label()));
    for (Settings input : settings.list("inputs")) {
      input
          .find("template")
          .ifPresent(path -> texts.add(TextFile.decode(TextFile.bytesOf(path)).text()));
    }
    return texts;
  }

  /** Readies what only a study that may be resumed needs. */
  public void expectLaterSittings() {
    if (resumable.getAndSet(true)) {
      return;
    }
    keptOutputs.start();
    files.rememberOwnLogs();
    if (!uncountedFiles.isEmpty()) {
      context.inform(
          "These files count as no part of the model, since it does not mention them: "
              + new NameIndex(uncountedFiles)
              + ". If the simulator reads one, name it under 'files'.");
    }
  }

  public Platform platform() {
    return environment.platform();
  }

  public KeptOutputs keptOutputs() {
    return keptOutputs;
  }

  public Map<String, String> fingerprintParts() {
    return parts.parts();
  }

  public List<String> formerFingerprints() {
    return files.firstReleaseFingerprints(parts.firstRelease());
  }

  ProcessSupervisor newSupervisor() {
    return new ProcessSupervisor(platform(), context::inform);
  }

  /** Fills a fresh folder with what every run gets. */
  void furnish(Path folder) throws IOException {
    files.putInto(folder);
    if (observationList.isPresent()) {
      Files.writeString(
          folder.resolve(files.workdir()).resolve(ObservationList.FILE), observationList.get());
    }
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
    Optional<Platform.Ending> ending = platform().ending(status);
    if (ending.isEmpty()) {
      return RunFault.failed(
          name
              + " exited with status "
              + status
              + ErrorText.exception(RunLog.ending(folder))
                  .map(exception -> ": " + exception)
                  .orElse(""),
          "");
    }
    String cause = ending.get().cause();
    return switch (ending.get().kind()) {
      case CRASHED ->
          RunFault.failed(name + " crashed with " + cause + " (exit status " + status + ")", "");
      case KILLED ->
          RunFault.incomplete(
              name + " was killed by " + cause,
              cause.equals("SIGKILL")
                  ? "The system does this when memory runs out; fewer --jobs may help."
                  : "");
      case NOT_RUN -> {
        String complaint = name + " could not run: a program was " + cause;
        if (hasWorked) {
          yield RunFault.incomplete(complaint, "");
        }
        throw new InvalidInputException(
            complaint
                + " (exit status "
                + status
                + "). Check the programs that it calls, and a script's #! line.\n"
                + lastWords(folder));
      }
    };
  }

  /** Returns a script that does one run in the folder where it lies; see {@link Platform.Rerun}. */
  String script(Map<String, String> variables, List<String> stale, String input) {
    return platform()
        .script(new Platform.Rerun(variables, stale, files.workdir(), commands, input));
  }

  /** Adds the simulator's last words to a fault, and keeps or deletes the run's folder. */
  Outcome conclude(
      RunFault fault, ModelRequest request, Path folder, String script, Workspace workspace) {
    if (fault.isCancellation()) {
      Workspace.delete(folder);
      return fault.outcome();
    }
    RunFault explained = fault.with(lastWords(folder));
    if (RunFault.tellsOfFullDisk(String.valueOf(explained.getMessage()))
        || Workspace.isFull(folder)) {
      Workspace.delete(folder);
      return explained.asFullDisk(folder).outcome();
    }
    try {
      Files.writeString(folder.resolve(platform().scriptName()), script);
    } catch (IOException ignored) {
      // The folder is worth keeping without it.
    }
    Optional<Path> kept = workspace.keep(folder, request);
    if (kept.isEmpty()) {
      Workspace.delete(folder);
      return explained.outcome();
    }
    String rerun =
        "To repeat it: " + platform().lineToRun(kept.get().resolve(platform().scriptName()));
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
