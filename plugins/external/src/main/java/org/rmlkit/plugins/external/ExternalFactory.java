package org.rmlkit.plugins.external;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.Launcher;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.protocol.DakotaProtocol;
import org.rmlkit.plugins.external.protocol.FilesProtocol;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.simulator.LocalLauncher;
import org.rmlkit.plugins.external.simulator.RunSteps;
import org.rmlkit.plugins.external.simulator.Simulator;
import org.rmlkit.plugins.external.simulator.WorkerPool;
import org.rmlkit.plugins.external.slurm.SlurmLauncher;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;

/** Assembles a model from the settings of {@code external}. */
final class ExternalFactory implements ModelFactory {
  /** The keys that only some protocols have. */
  private static final Map<String, List<String>> PROTOCOL_KEYS =
      Map.of(
          "files", List.of("inputs", "outputs", "scaling", "workdir"),
          "worker", List.of("adjoint", "tangent"),
          "dakota", List.of("dakota"));

  private final Platform platform;

  ExternalFactory(Platform platform) {
    this.platform = platform;
  }

  @Override
  public String type() {
    return "external";
  }

  @Override
  public String description() {
    return "A program that reads and writes files, or answers requests line by line.";
  }

  @Override
  public List<Setting> settings() {
    return ExternalKeys.all();
  }

  @Override
  public ForwardModel create(Settings settings, ModelContext context) {
    String name = protocolName(settings);
    Fingerprint fingerprint = new Fingerprint();
    // The first word is the version of what follows.
    fingerprint.part("the protocol").add("external 1").add(name);
    for (Parameter parameter : context.parameters()) {
      Fingerprint.Part part =
          fingerprint
              .part("the parameters or their scaling")
              .add(parameter.name())
              .add(parameter.shape());
      if (!parameter.labels().isEmpty()) {
        part.add(parameter.labels());
      }
    }
    fingerprint.firstRelease().add(context.observationNames());
    Environment environment = new Environment(settings, platform, fingerprint);
    Optional<Settings> slurm = slurmSettings(settings);
    Set<Ability> abilities = EnumSet.noneOf(Ability.class);
    for (Ability ability : List.of(Ability.JACOBIAN, Ability.ADJOINT, Ability.TANGENT)) {
      if (settings.flag(ability.name().toLowerCase(Locale.ROOT), false)) {
        abilities.add(ability);
      }
    }
    // A cluster's nodes do not see this machine's temporary folder.
    Workspace workspace =
        new Workspace(
            context,
            slurm.isPresent()
                ? context.baseFolder()
                : Path.of(System.getProperty("java.io.tmpdir")));

    if (name.equals("worker")) {
      environment.setDefault("PYTHONUNBUFFERED", "1");
      Simulator simulator =
          new Simulator(settings, context, environment, Optional.empty(), fingerprint);
      if (simulator.commands().size() > 1 || slurm.isPresent()) {
        throw settings
            .get("protocol")
            .invalid(
                "A worker is one command on this machine. For several commands or for Slurm, use the protocol 'files'.");
      }
      WorkerPool workers = new WorkerPool(context, simulator, workspace);
      return new ExternalModel(workers, simulator, workers, abilities, parameters -> parameters);
    }

    Protocol protocol =
        name.equals("files")
            ? new FilesProtocol(settings, context, fingerprint)
            : new DakotaProtocol(settings, context, environment, fingerprint);
    Simulator simulator =
        new Simulator(settings, context, environment, Optional.of(protocol), fingerprint);
    if (name.equals("dakota")) {
      environment.prependToPath(".", simulator.files().base().toString());
    }
    RunSteps runs = new RunSteps(simulator, protocol, workspace);
    Launcher launcher = new LocalLauncher(runs);
    if (slurm.isPresent()) {
      abilities.add(Ability.BATCHES);
      launcher = new SlurmLauncher(runs, slurm.get(), environment, context);
    }
    return new ExternalModel(launcher, simulator, runs, abilities, protocol::asReceived);
  }

  private static String protocolName(Settings settings) {
    String name = settings.find("protocol").map(Settings::asText).orElse("files");
    if (!PROTOCOL_KEYS.containsKey(name)) {
      throw settings
          .get("protocol")
          .invalid("There is no protocol '" + name + "'. Use files, worker or dakota.");
    }
    for (String key : settings.keys()) {
      PROTOCOL_KEYS.forEach(
          (owner, keys) -> {
            if (keys.contains(key) && !owner.equals(name)) {
              throw settings
                  .get(key)
                  .invalid(
                      "'"
                          + key
                          + "' belongs to the protocol '"
                          + owner
                          + "', and this model's is '"
                          + name
                          + "'. Change one of them.");
            }
          });
    }
    return name;
  }

  private static Optional<Settings> slurmSettings(Settings settings) {
    Optional<Settings> launcher = settings.find("launcher");
    Optional<Settings> type = launcher.map(value -> value.isMapping() ? value.get("type") : value);
    String name = type.map(Settings::asText).orElse("local");
    if (!name.equals("local") && !name.equals("slurm")) {
      throw type.orElseThrow().invalid("There is no launcher '" + name + "'. Use local or slurm.");
    }
    return launcher.filter(value -> name.equals("slurm"));
  }
}
