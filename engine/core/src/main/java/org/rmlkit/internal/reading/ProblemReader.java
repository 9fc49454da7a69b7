package org.rmlkit.internal.reading;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.document.Origin;
import org.rmlkit.internal.document.Overrides;
import org.rmlkit.internal.document.PlainTree;
import org.rmlkit.internal.document.ProblemText;
import org.rmlkit.internal.document.SettingsCheck;
import org.rmlkit.internal.methods.registry.Methods;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.problem.Forecast;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.ModelSource;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.Provenance;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.reading.observations.ErrorParameters;
import org.rmlkit.internal.reading.observations.ObservationFile;
import org.rmlkit.internal.reading.observations.ObservationReader;
import org.rmlkit.internal.reading.observations.UnreadKeys;
import org.rmlkit.internal.reading.priors.ParameterReader;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.ModelFactory;

/**
 * Reads and checks a problem. Any fault in it is an {@link org.rmlkit.spi.InvalidInputException}
 * that names the place, the cause and the remedy.
 */
public final class ProblemReader {
  private ProblemReader() {}

  /**
   * Reads a problem file in YAML or JSON.
   *
   * @param overrides texts of the form {@code path.to.key=value}
   */
  public static ProblemDefinition read(Path file, List<String> overrides, PluginRegistry plugins) {
    return define(parse(file, overrides), Optional.of(file), overrides, plugins, Methods.BUNDLED);
  }

  /** Reads a problem file whose {@code model}, if it has one, gives way to one from code. */
  public static ProblemDefinition read(
      Path file, ForwardModel model, List<String> overrides, PluginRegistry plugins) {
    Node root = parse(file, overrides);
    root.put("model", PlainTree.of(model, root.origin()));
    return define(root, Optional.of(file), overrides, plugins, Methods.BUNDLED);
  }

  /**
   * Reads a problem from maps, collections, arrays and single values, laid out as in a file. A
   * {@link ForwardModel} may stand for {@code model}, and a {@link org.rmlkit.spi.Transform} for a
   * {@code prior}. Such a model is not touched here, and every study gets the same instance.
   *
   * @param baseFolder the folder that relative paths start from
   */
  public static ProblemDefinition read(
      Map<String, ?> problem, Path baseFolder, PluginRegistry plugins) {
    return read(problem, baseFolder, plugins, Methods.BUNDLED);
  }

  /** Reads such a problem, which may name any of the given methods. */
  public static ProblemDefinition read(
      Map<String, ?> problem, Path baseFolder, PluginRegistry plugins, Methods methods) {
    Origin origin = new Origin("In the problem", baseFolder.toAbsolutePath(), false);
    return define(PlainTree.of(problem, origin), Optional.empty(), List.of(), plugins, methods);
  }

  private static Node parse(Path file, List<String> overrides) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    Origin origin = new Origin(file.toString(), folder, false);
    Node root = ProblemText.parse(file, origin);
    if (!root.isMapping()) {
      throw root.invalid(
          (root.isNothing() ? "The file is empty." : "This is not a problem file.")
              + " A problem has the keys parameters, observations and model.");
    }
    overrides.forEach(override -> Overrides.apply(root, override, folder));
    return root;
  }

  private static ProblemDefinition define(
      Node root,
      Optional<Path> file,
      List<String> overrides,
      PluginRegistry plugins,
      Methods methods) {
    checkFormat(root);
    SettingsCheck.check(root, Keys.PROBLEM);
    SamplerSettings sampler =
        root.child("sampler")
            .map(node -> SamplerReader.read(node, methods))
            .orElse(SamplerSettings.DEFAULTS);
    Host host = new Host(plugins);
    Prior prior = ParameterReader.read(root, host);
    ErrorParameters errorParameters = new ErrorParameters(prior);
    Observations observations =
        ObservationReader.read(root.get("observations"), errorParameters, host);
    List<Forecast> forecasts = ForecastReader.read(root.child("forecasts"), observations);
    Node modelSettings = root.get("model");
    ModelInputs inputs =
        InputChoice.of(
            root.get("parameters"),
            prior,
            parameter -> errorParameters.isNamed(parameter) || prior.isNamedByPrior(parameter),
            Optional.of(modelSettings).filter(settings -> namesParameters(settings, host)));
    ModelSource model;
    try {
      model = model(modelSettings, inputs, observations, dayFirst(root.get("observations")), host);
    } catch (InvalidInputException complaint) {
      throw InputChoice.explained(complaint, prior, inputs);
    }
    String name =
        root.has("name") ? root.text("name") : file.map(ProblemReader::stem).orElse("problem");
    Provenance provenance =
        new Provenance(
            file, List.copyOf(overrides), host.pluginsUsed(), host.filesRead(), root::asPlain);
    return new ProblemDefinition(
        name,
        prior,
        UnreadKeys.warnOf(observations, root.get("observations")),
        model,
        inputs,
        sampler,
        provenance,
        forecasts);
  }

  private static void checkFormat(Node root) {
    if (root.has("format") && root.get("format").asInteger() != Keys.FORMAT) {
      throw root.get("format")
          .invalid(
              "This rmlkit reads format "
                  + Keys.FORMAT
                  + ", not "
                  + root.text("format")
                  + ". Install a newer rmlkit, or correct the number.");
    }
  }

  /** Returns the order of day and month, if the observations state one and no other. */
  private static Optional<Boolean> dayFirst(Node observations) {
    List<Boolean> stated =
        observations.items().stream()
            .filter(item -> item.has("file"))
            .flatMap(item -> ObservationFile.dayFirst(item).stream())
            .distinct()
            .toList();
    return stated.size() == 1 ? Optional.of(stated.get(0)) : Optional.empty();
  }

  private static boolean namesParameters(Node model, Host host) {
    return model.isMapping()
        && host.registry().model(SettingsCheck.typeOf(model)).factory().namesParameters();
  }

  private static ModelSource model(
      Node settings,
      ModelInputs inputs,
      Observations observations,
      Optional<Boolean> dayFirst,
      Host host) {
    Optional<ForwardModel> ready = settings.asReady(ForwardModel.class);
    if (ready.isPresent()) {
      return (stateFolder, messages) -> ready.get();
    }
    if (!settings.isMapping()) {
      throw settings.invalid(
          "A model is a type with settings. Write {type: formula, expression: 2*x}.");
    }
    Provided<ModelFactory> type = host.registry().model(SettingsCheck.typeOf(settings));
    SettingsCheck.check(settings, Keys.withType(type.settings()));
    List<Path> dataFiles = host.filesRead();
    Function<UnaryOperator<Path>, ModelSource> source =
        onRead ->
            (stateFolder, messages) -> {
              ModelContext context =
                  new ProblemContext(
                      inputs.parameters(),
                      observations.names(),
                      observations.covariates(),
                      settings.origin().baseFolder(),
                      dataFiles,
                      stateFolder,
                      dayFirst,
                      messages,
                      onRead);
              return type.isolated(
                  Host.guarded(type, settings, () -> type.factory().create(settings, context)));
            };
    // Opening the model once brings its complaints before any sampling or writing.
    host.create(
        type,
        settings,
        () -> {
          source.apply(host::noted).open(Optional.empty(), line -> {}).close();
          return settings;
        });
    return new ModelSource.WithDateOrder(source.apply(UnaryOperator.identity()), dayFirst);
  }

  private static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
