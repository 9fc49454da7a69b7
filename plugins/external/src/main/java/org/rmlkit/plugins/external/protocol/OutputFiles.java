package org.rmlkit.plugins.external.protocol;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.ColumnOutput;
import org.rmlkit.plugins.external.format.Instructions;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.OutputReader;
import org.rmlkit.plugins.external.format.SimulatorNumbers;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The files that hold g(x). An output serves the observations that it names or selects; those that
 * remain are served by name, and the last by position.
 */
final class OutputFiles {
  /** An output, and the observations that are its alone, if it is known which. */
  private record Source(String file, OutputReader output, int @Nullable [] own) {}

  private final ModelContext context;
  private final NameIndex observations;
  private final List<Source> sources = new ArrayList<>();
  private final BitSet claimed = new BitSet();
  private final int[] rest;

  OutputFiles(Settings settings, ModelContext context, Fingerprint fingerprint) {
    this.context = context;
    observations = new NameIndex(context.observationNames());
    List<Settings> entries = new ArrayList<>(settings.list("outputs"));
    // An interpolated output without a selection takes what the others leave, so it comes last.
    entries.sort(Comparator.comparing(entry -> entry.isMapping() && takesTheRest(entry)));
    for (Settings entry : entries) {
      if (!entry.isMapping()) {
        throw entry.invalid("Write an output as {file: heads.csv, column: head}.");
      }
      Source source = source(entry, fingerprint);
      for (int observation : source.own() == null ? new int[0] : source.own()) {
        if (claimed.get(observation)) {
          throw entry.invalid(
              "Another output also gives " + observations.get(observation) + ". Read it once.");
        }
        claimed.set(observation);
      }
      fingerprint.add(source.file()).add(Arrays.toString(source.own()));
      sources.add(source);
    }
    if (sources.isEmpty()) {
      sources.add(new Source("outputs.json", OutputReader.json("outputs.json"), null));
    }
    rest = unclaimed().toArray();
    if (rest.length > 0 && sources.stream().allMatch(source -> source.own() != null)) {
      throw settings
          .get("outputs")
          .invalid("No output gives " + names(rest) + ". Add one, or remove the observations.");
    }
  }

  List<String> files() {
    return sources.stream().map(Source::file).distinct().toList();
  }

  double[] read(Path folder) throws IOException, RunFault {
    Collected all = new Collected();
    List<Source> open = new ArrayList<>();
    for (Source source : sources) {
      if (source.own() == null) {
        open.add(source);
      } else {
        all.fill(folder, List.of(source), source.own());
      }
    }
    all.fill(folder, open, rest);
    return all.values;
  }

  private static boolean takesTheRest(Settings entry) {
    return entry.has("at") && !entry.has("where") && !entry.has("observations");
  }

  private Source source(Settings entry, Fingerprint fingerprint) {
    String file = RunPath.ofFile(entry.get("file"));
    for (String key : List.of("column", "names", "along", "pattern", "delimiters")) {
      fingerprint.add(entry.find(key).map(Settings::asText).stream().toList());
    }
    if (entry.has("instructions")) {
      allow(entry, "instructions", "delimiters");
      byte[] bytes = TextFile.bytesOf(entry.get("instructions"));
      fingerprint.add(bytes);
      Instructions instructions =
          new Instructions(entry.text("instructions"), TextFile.decode(bytes).text(), observations);
      String delimiters = entry.find("delimiters").map(Settings::asText).orElse("");
      return new Source(file, instructions.on(file, delimiters), instructions.observations());
    }
    int[] own = selection(entry);
    if (entry.has("pattern")) {
      allow(entry, "pattern", "where", "observations");
      return new Source(file, OutputReader.pattern(file, pattern(entry.get("pattern"))), own);
    }
    if (!entry.has("column")) {
      if (!file.toLowerCase(Locale.ROOT).endsWith(".json") || entry.has("at")) {
        throw entry.invalid(
            "Say how to read " + file + ": give a 'column', a 'pattern' or 'instructions'.");
      }
      allow(entry, "file", "where", "observations");
      return new Source(file, OutputReader.json(file), own);
    }
    ColumnOutput column = new ColumnOutput(context, file, entry.text("column"));
    if (!entry.has("at")) {
      allow(entry, "column", "names", "where", "observations");
      return new Source(
          file, entry.has("names") ? column.byName(entry.text("names")) : column.inOrder(), own);
    }
    allow(entry, "at", "column", "along", "where", "observations");
    double[] points = context.covariates().numbers(covariate(entry.get("at"), entry.text("at")));
    if (own == null) {
      own = unclaimed().filter(index -> !Double.isNaN(points[index])).toArray();
    }
    if (own.length == 0 || Arrays.stream(own).anyMatch(index -> Double.isNaN(points[index]))) {
      throw entry.invalid(
          "This output needs observations of its own, each with a value of '"
              + entry.text("at")
              + "'. Select them with 'where', as in where: {well: A}.");
    }
    String along = entry.text(entry.has("along") ? "along" : "at");
    fingerprint.add(along).add(Arrays.toString(points));
    return new Source(file, column.interpolated(along, points, own), own);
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

  private int @Nullable [] selection(Settings entry) {
    if (!entry.has("where") && !entry.has("observations")) {
      return null;
    }
    IntStream chosen =
        entry.has("observations")
            ? entry.list("observations").stream().mapToInt(this::observation)
            : IntStream.range(0, observations.size());
    for (String key : entry.find("where").map(Settings::keys).orElse(List.of())) {
      Settings wanted = entry.get("where").get(key);
      List<String> cells = context.covariates().texts(covariate(wanted, key));
      List<String> texts = wanted.asList().stream().map(Settings::asText).toList();
      chosen = chosen.filter(row -> texts.stream().anyMatch(text -> same(cells.get(row), text)));
    }
    int[] selection = chosen.toArray();
    if (selection.length == 0) {
      throw entry.invalid(
          "This selects no observation. Compare it with the observations' columns.");
    }
    return selection;
  }

  private static boolean same(String cell, String wanted) {
    return cell.strip().equals(wanted)
        || SimulatorNumbers.parse(cell.strip().replace(',', '.')) == SimulatorNumbers.parse(wanted);
  }

  private int observation(Settings name) {
    return observations
        .find(name.asText())
        .orElseThrow(
            () ->
                name.invalid(
                    "'" + name.asText() + "' is not an observation. Use " + observations + "."));
  }

  private String covariate(Settings place, String name) {
    List<String> columns = context.covariates().columnNames();
    return context
        .covariates()
        .find(name)
        .orElseThrow(
            () ->
                place.invalid(
                    "The observations have no column '"
                        + name
                        + "'. Add it"
                        + (columns.isEmpty()
                            ? "."
                            : ", or use one of " + new NameIndex(columns) + ".")));
  }

  private IntStream unclaimed() {
    return IntStream.range(0, observations.size()).filter(index -> !claimed.get(index));
  }

  private NameIndex names(int[] indices) {
    return new NameIndex(Arrays.stream(indices).mapToObj(observations::get).toList());
  }

  /** One run's values, as they come in. */
  private final class Collected implements OutputReader.Sink {
    private final double[] values = new double[observations.size()];
    private final BitSet filled = new BitSet();
    private final BitSet wanted = new BitSet();
    private final List<Double> inOrder = new ArrayList<>();
    private String files = "";

    void fill(Path folder, List<Source> group, int[] targets) throws IOException, RunFault {
      files = group.stream().map(Source::file).distinct().collect(Collectors.joining(" with "));
      wanted.clear();
      inOrder.clear();
      Arrays.stream(targets).forEach(wanted::set);
      for (Source source : group) {
        source.output().read(folder, this);
      }
      int[] open = Arrays.stream(targets).filter(index -> !filled.get(index)).toArray();
      if (open.length != inOrder.size()) {
        throw RunFault.failed(
            files + " has too " + (open.length < inOrder.size() ? "many" : "few") + " values",
            "Found "
                + inOrder.size()
                + " for "
                + open.length
                + " observations"
                + (open.length == 0 ? "." : ": " + names(open) + "."));
      }
      for (int index = 0; index < open.length; index++) {
        at(open[index], inOrder.get(index));
      }
    }

    @Override
    public void at(int observation, double value) throws RunFault {
      String name = observations.get(observation);
      if (!Double.isFinite(value)) {
        throw OutputReader.notANumber(files, "See the value for " + name + ".");
      }
      if (filled.get(observation)) {
        throw RunFault.failed(files + " gives an observation twice", "It is " + name + ".");
      }
      values[observation] = value;
      filled.set(observation);
    }

    @Override
    public void named(String name, double value) throws RunFault {
      OptionalInt observation = observations.find(name);
      if (observation.isPresent() && wanted.get(observation.getAsInt())) {
        at(observation.getAsInt(), value);
      }
    }

    @Override
    public void next(double value) {
      inOrder.add(value);
    }
  }
}
