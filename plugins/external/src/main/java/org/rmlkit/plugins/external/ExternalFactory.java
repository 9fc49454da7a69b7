package org.rmlkit.plugins.external;

import static org.rmlkit.spi.Setting.Kind.ANY;
import static org.rmlkit.spi.Setting.Kind.FLAG;
import static org.rmlkit.spi.Setting.Kind.INTEGER;
import static org.rmlkit.spi.Setting.Kind.LIST;
import static org.rmlkit.spi.Setting.Kind.MAPPING;
import static org.rmlkit.spi.Setting.Kind.NUMBER;
import static org.rmlkit.spi.Setting.Kind.PATH;
import static org.rmlkit.spi.Setting.Kind.TEXT;
import static org.rmlkit.spi.Setting.optional;
import static org.rmlkit.spi.Setting.required;

import java.io.File;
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
import org.rmlkit.plugins.external.protocol.DakotaProtocol;
import org.rmlkit.plugins.external.protocol.FilesProtocol;
import org.rmlkit.plugins.external.protocol.Protocol;
import org.rmlkit.plugins.external.simulator.LocalLauncher;
import org.rmlkit.plugins.external.simulator.RunSteps;
import org.rmlkit.plugins.external.simulator.Simulator;
import org.rmlkit.plugins.external.simulator.WorkerPool;
import org.rmlkit.plugins.external.slurm.SlurmCommands;
import org.rmlkit.plugins.external.slurm.SlurmLauncher;
import org.rmlkit.plugins.external.workspace.Workspace;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;
import org.rmlkit.spi.Setting;
import org.rmlkit.spi.Settings;

/** Describes the settings of {@code external}, and assembles a model from them. */
final class ExternalFactory implements ModelFactory {
  /** The keys that only some protocols have. */
  private static final Map<String, List<String>> PROTOCOL_KEYS =
      Map.of(
          "files", List.of("inputs", "outputs", "scaling"),
          "worker", List.of("adjoint", "tangent"),
          "dakota", List.of("dakota"));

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
    Setting[] placement = {
      required("from", PATH, "The file or folder."),
      optional("to", TEXT, "Its name in the run's folder; '.' for a folder's contents.")
    };
    return List.of(
        required(
            "command",
            ANY,
            "[program, argument, ...], {shell: line}, or a list of those to run in turn."),
        optional("files", LIST, "Files and folders to copy into each run's folder.")
            .withChildren(placement),
        optional("links", LIST, "Large files and folders that runs only read; linked, not copied.")
            .withChildren(placement),
        optional("environment", MAPPING, "Environment variables for the command."),
        optional("timeout", NUMBER, "The seconds that one run may take; no limit by default."),
        optional("protocol", TEXT, "files (the default), worker or dakota."),
        optional("inputs", LIST, "The files to write for each run; parameters.json by default.")
            .withChildren(
                required("file", TEXT, "The file to write in the run's folder."),
                optional(
                    "template", PATH, "A text with {{name}} placeholders, or a PEST template."),
                optional("parameter", TEXT, "A parameter to write as an array of numbers.")),
        optional(
            "scaling",
            MAPPING,
            "By name, {scale, offset} to apply in inputs; 'of' ties the name to a parameter."),
        optional("outputs", LIST, "The files to read after each run; outputs.json by default.")
            .withChildren(
                required("file", TEXT, "The file to read in the run's folder."),
                optional("column", TEXT, "The column of a table that holds the values."),
                optional("names", TEXT, "The table's column that holds the observations' names."),
                optional("at", TEXT, "The observations' column to interpolate to."),
                optional(
                    "along", TEXT, "The table's column that matches 'at', if its name differs."),
                optional("pattern", TEXT, "A regular expression whose groups are the values."),
                optional("instructions", PATH, "A PEST instruction file."),
                optional(
                    "delimiters",
                    TEXT,
                    "Characters that part numbers, besides blank, tab and comma."),
                optional(
                    "where",
                    MAPPING,
                    "Serve only observations with these values in these columns."),
                optional("observations", LIST, "Serve only these observations, in this order.")),
        optional("jacobian", FLAG, "Whether the program gives its Jacobian when asked."),
        optional(
            "adjoint", FLAG, "Whether the worker gives the transposed Jacobian times weights."),
        optional("tangent", FLAG, "Whether the worker gives the Jacobian times a direction."),
        optional("dakota", MAPPING, "Options of the protocol dakota.")
            .withChildren(
                optional("format", TEXT, "standard (the default) or aprepro."),
                optional("parameters_file", TEXT, "params.in by default."),
                optional("results_file", TEXT, "results.out by default."),
                optional("verbatim", FLAG, "Do not append the two names to the command."),
                optional("analysis_components", LIST, "Texts to pass in the parameters file."),
                optional("integers", LIST, "Parameters to write as whole numbers.")),
        optional("launcher", ANY, "local (the default), or {type: slurm, ...}.")
            .withChildren(
                required("type", TEXT, "local or slurm."),
                optional("partition", TEXT, "The partition to submit to."),
                optional("account", TEXT, "The account to charge."),
                optional("time", TEXT, "Slurm's time limit for one run, such as 30 or 2:00:00."),
                optional("memory", TEXT, "The memory for one run, such as 4G."),
                optional("arguments", LIST, "More arguments for sbatch."),
                optional(
                    "max_array",
                    INTEGER,
                    "The most runs in one job array; the site's limit by default."),
                optional(
                    "poll",
                    NUMBER,
                    "The seconds between questions to the controller; 10 by default."),
                optional(
                    "file_wait",
                    NUMBER,
                    "The seconds that shared files may take to appear; 90 by default.")));
  }

  @Override
  public ForwardModel create(Settings settings, ModelContext context) {
    String name = protocolName(settings);
    // The first word is the version of what follows.
    Fingerprint fingerprint = new Fingerprint().add("external 1").add(name);
    context
        .parameters()
        .forEach(parameter -> fingerprint.add(parameter.name()).add(parameter.shape()));
    fingerprint.add(context.observationNames());
    Environment environment = new Environment(settings, fingerprint);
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
      return new ExternalModel(
          new WorkerPool(context, simulator, workspace),
          simulator.fingerprint(),
          abilities,
          parameters -> parameters);
    }

    Protocol protocol =
        name.equals("files")
            ? new FilesProtocol(settings, context, fingerprint)
            : new DakotaProtocol(settings, context, environment, fingerprint);
    Simulator simulator =
        new Simulator(settings, context, environment, Optional.of(protocol), fingerprint);
    if (name.equals("dakota")) {
      environment.prependToPath("." + File.pathSeparator + simulator.files().base());
    }
    RunSteps runs = new RunSteps(simulator, protocol, workspace);
    Launcher launcher = new LocalLauncher(runs);
    if (slurm.isPresent()) {
      abilities.add(Ability.BATCHES);
      launcher = new SlurmLauncher(runs, new SlurmCommands(slurm.get(), environment), context);
    }
    return new ExternalModel(launcher, simulator.fingerprint(), abilities, protocol::asReceived);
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
