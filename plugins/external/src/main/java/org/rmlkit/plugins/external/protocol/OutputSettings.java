package org.rmlkit.plugins.external.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.format.ColumnOutput;
import org.rmlkit.plugins.external.format.InstructionOutput;
import org.rmlkit.plugins.external.format.Instructions;
import org.rmlkit.plugins.external.format.Instructions.Dialect;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.OutputReader;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.protocol.OutputSource.Matching;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/** Reads {@code outputs}, and makes sure that each observation is served once. */
final class OutputSettings {
  private final ModelContext context;
  private final NameIndex observations;
  private final ObservationChoice choice;
  private final BitSet claimed = new BitSet();

  /** The first release counted how outputs are read as part of the model. */
  private final Hash firstRelease;

  private OutputSettings(ModelContext context, NameIndex observations, Hash firstRelease) {
    this.context = context;
    this.observations = observations;
    this.firstRelease = firstRelease;
    choice = new ObservationChoice(context, observations);
  }

  /** Reads the outputs that have a file. The linear ones have taken their observations already. */
  static List<OutputSource> read(
      Settings model,
      ModelContext context,
      NameIndex observations,
      LinearOutputs linear,
      Fingerprint fingerprint) {
    OutputSettings settings = new OutputSettings(context, observations, fingerprint.firstRelease());
    linear.observations().forEach(settings.claimed::set);
    if (!linear.observations().isEmpty()) {
      fingerprint.firstRelease().add("linear outputs");
    }
    return settings.sources(model);
  }

  private List<OutputSource> sources(Settings model) {
    List<Settings> entries = new ArrayList<>(model.list("outputs"));
    entries.removeIf(LinearOutputs::isOne);
    if (entries.isEmpty()) {
      return List.of(json(RunPath.join(RunPath.workdir(model), "outputs.json"), null));
    }
    // An interpolated output without a selection takes what the others leave, so it comes last.
    entries.sort(Comparator.comparing(entry -> entry.isMapping() && takesTheRest(entry)));
    List<OutputSource> sources = new ArrayList<>();
    for (Settings entry : entries) {
      if (!entry.isMapping()) {
        throw entry.invalid("Write an output as {file: heads.csv, column: head}.");
      }
      OutputSource source = source(entry);
      for (int observation : orNone(source.own())) {
        if (claimed.get(observation)) {
          throw entry.invalid(
              "Another output also gives " + observations.get(observation) + ". Read it once.");
        }
        claimed.set(observation);
      }
      firstRelease.add(source.file()).add(Arrays.toString(source.own()));
      sources.add(source);
    }
    int[] rest = unclaimed().toArray();
    if (rest.length > 0 && sources.stream().allMatch(source -> source.own() != null)) {
      throw model
          .get("outputs")
          .invalid(
              "No output gives "
                  + observations.only(rest)
                  + ". Add one, or remove the observations.");
    }
    return sources;
  }

  private static boolean takesTheRest(Settings entry) {
    return entry.has("at") && !entry.has("where") && !entry.has("observations");
  }

  private OutputSource source(Settings entry) {
    String file = RunPath.ofFile(entry.get("file"));
    Hash recipe = new Hash().add(file);
    for (String key : List.of("column", "names", "along", "pattern", "delimiters")) {
      List<String> value = entry.find(key).map(Settings::asText).stream().toList();
      firstRelease.add(value);
      recipe.add(value);
    }
    if (entry.has("instructions")) {
      return instructed(entry, file, recipe);
    }
    int[] own = choice.selection(entry);
    if (entry.has("pattern")) {
      allow(entry, "pattern", "where", "observations");
      return matched(
          file,
          OutputReader.pattern(file, pattern(entry.get("pattern"))),
          own,
          Matching.IN_ORDER,
          recipe);
    }
    if (!entry.has("column")) {
      if (!file.toLowerCase(Locale.ROOT).endsWith(".json") || entry.has("at")) {
        throw entry.invalid(
            "Say how to read " + file + ": give a 'column', a 'pattern' or 'instructions'.");
      }
      allow(entry, "file", "where", "observations");
      return json(file, own);
    }
    Map<String, List<String>> series = choice.seriesColumns(entry);
    recipe.add(List.copyOf(series.keySet()));
    IntFunction<String> seriesOf =
        observation ->
            series.values().stream()
                .map(cells -> SimulatorNumbers.comparable(cells.get(observation)))
                .toList()
                .toString();
    ColumnOutput column = new ColumnOutput(context, file, entry.text("column"), series);
    if (entry.has("at")) {
      return interpolated(entry, column, own, recipe, seriesOf);
    }
    allow(entry, "column", "names", "where", "observations");
    recipe.add(Arrays.stream(orNone(own)).mapToObj(seriesOf).distinct().sorted().toList());
    return entry.has("names")
        ? matched(
            file, column.byName(entry.text("names"), orNone(own)), own, Matching.BY_NAME, recipe)
        : matched(file, column.inOrder(orNone(own)), own, Matching.IN_ORDER, recipe);
  }

  private OutputSource instructed(Settings entry, String file, Hash recipe) {
    allow(entry, "instructions", "delimiters", "dialect");
    byte[] bytes = TextFile.bytesOf(entry.get("instructions"));
    firstRelease.add(bytes);
    Instructions instructions =
        new Instructions(entry.text("instructions"), TextFile.decode(bytes).text(), observations);
    Optional<Dialect> dialect = entry.find("dialect").map(OutputSettings::dialect);
    if (dialect.orElse(Dialect.PEST) != Dialect.PEST) {
      firstRelease.add("another dialect");
      recipe.add("pest++");
    }
    String delimiters = entry.find("delimiters").map(Settings::asText).orElse("");
    Map<Integer, String> routes = instructions.routes();
    return new OutputSource(
        file,
        new InstructionOutput(instructions, file, delimiters, dialect, context::inform),
        instructions.observations(),
        Matching.BY_PLACE,
        recipe.finish(),
        observation -> routes.getOrDefault(observation, ""));
  }

  private OutputSource interpolated(
      Settings entry,
      ColumnOutput column,
      int @Nullable [] selected,
      Hash recipe,
      IntFunction<String> seriesOf) {
    allow(entry, "at", "column", "along", "where", "observations");
    String covariate = choice.covariate(entry.get("at"), entry.text("at"));
    double[] points = context.covariates().numbers(covariate);
    int[] own =
        selected != null
            ? selected
            : unclaimed().filter(index -> !Double.isNaN(points[index])).toArray();
    if (own.length == 0 || Arrays.stream(own).anyMatch(index -> Double.isNaN(points[index]))) {
      throw entry.invalid(
          "This output needs observations of its own, each with a value of '"
              + entry.text("at")
              + "'. Select them with 'where', as in where: {well: A}.");
    }
    String along = entry.text(entry.has("along") ? "along" : "at");
    firstRelease.add(along).add(Arrays.toString(points));
    return new OutputSource(
        RunPath.ofFile(entry.get("file")),
        column.interpolated(along, covariate, own),
        own,
        Matching.BY_PLACE,
        recipe.add(along).finish(),
        observation -> points[observation] + " " + seriesOf.apply(observation));
  }

  private static OutputSource json(String file, int @Nullable [] own) {
    return matched(file, OutputReader.json(file), own, Matching.EITHER, new Hash().add(file));
  }

  private static OutputSource matched(
      String file, OutputReader reader, int @Nullable [] own, Matching matching, Hash recipe) {
    return new OutputSource(file, reader, own, matching, recipe.finish(), observation -> "");
  }

  private static Dialect dialect(Settings name) {
    return switch (name.asText().toLowerCase(Locale.ROOT)) {
      case "pest" -> Dialect.PEST;
      case "pest++" -> Dialect.PEST_PLUS_PLUS;
      default ->
          throw name.invalid("There is no dialect '" + name.asText() + "'. Use pest or pest++.");
    };
  }

  private static void allow(Settings entry, String... keys) {
    for (String key : entry.keys()) {
      if (!key.equals("file") && !List.of(keys).contains(key)) {
        throw entry
            .get(key)
            .invalid("'" + key + "' means nothing in this kind of output. Remove it.");
      }
    }
  }

  private static Pattern pattern(Settings text) {
    try {
      return Pattern.compile(text.asText(), Pattern.MULTILINE);
    } catch (PatternSyntaxException cause) {
      throw text.invalid(
          "This is not a regular expression: "
              + cause.getDescription()
              + ". Put it in single quotes, and a backslash before a literal bracket.");
    }
  }

  private static int[] orNone(int @Nullable [] indices) {
    return indices == null ? new int[0] : indices;
  }

  private IntStream unclaimed() {
    return IntStream.range(0, observations.size()).filter(index -> !claimed.get(index));
  }
}
