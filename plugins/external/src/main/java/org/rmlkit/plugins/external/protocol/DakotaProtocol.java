package org.rmlkit.plugins.external.protocol;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.DakotaResults;
import org.rmlkit.plugins.external.format.EntryText;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Settings;

/** The protocol {@code dakota}: the parameters and results files of Dakota's fork interface. */
public final class DakotaProtocol implements Protocol {
  /** From here on, a status is the shell's word that the driver did not run or was killed. */
  private static final int FIRST_SHELL_STATUS = 126;

  private final Settings command;
  private final ModelContext context;
  private final List<String> variables;
  private final NameIndex responses;
  private final String parametersFile;
  private final String resultsFile;
  private final boolean aprepro;
  private final boolean verbatim;
  private final List<String> components;
  private final BitSet integers = new BitSet();
  private final AtomicLong evaluations = new AtomicLong();
  private final AtomicBoolean warned = new AtomicBoolean();
  private final String driver;
  private final Platform platform;

  public DakotaProtocol(
      Settings settings, ModelContext context, Environment environment, Fingerprint fingerprint) {
    this.context = context;
    command = settings.get("command");
    variables =
        context.parameters().stream()
            .flatMap(parameter -> parameter.entryNames().stream())
            .toList();
    responses = new NameIndex(context.observationNames());
    Optional<Settings> options = settings.find("dakota");
    Function<String, Optional<Settings>> option = key -> options.flatMap(all -> all.find(key));
    parametersFile = option.apply("parameters_file").map(RunPath::ofFile).orElse("params.in");
    resultsFile = option.apply("results_file").map(RunPath::ofFile).orElse("results.out");
    verbatim = option.apply("verbatim").map(Settings::asFlag).orElse(false);
    components =
        option.apply("analysis_components").stream()
            .flatMap(list -> list.asList().stream())
            .map(Settings::asText)
            .toList();
    String format = option.apply("format").map(Settings::asText).orElse("standard");
    aprepro = format.equals("aprepro");
    if (!aprepro && !format.equals("standard")) {
      throw option
          .apply("format")
          .orElseThrow()
          .invalid("The format is 'standard' or 'aprepro', not '" + format + "'.");
    }
    if (parametersFile.equals(resultsFile)) {
      throw options.orElseThrow().invalid("Give the parameters and results files different names.");
    }
    for (Parameter parameter : context.parameters()) {
      integers.set(
          parameter.offset(), parameter.offset() + parameter.size(), parameter.isWholeNumber());
    }
    NameIndex known = new NameIndex(variables);
    for (Settings name : option.apply("integers").map(Settings::asList).orElse(List.of())) {
      integers.set(
          known
              .find(name.asText())
              .orElseThrow(
                  () ->
                      name.invalid(
                          "'" + name.asText() + "' is not a parameter. Use " + known + ".")));
    }
    for (String label :
        Stream.concat(variables.stream(), context.observationNames().stream()).toList()) {
      if (label.chars().anyMatch(Character::isWhitespace)) {
        throw settings
            .get("protocol")
            .invalid("Dakota's names hold no blanks. Rename '" + label + "'.");
      }
    }
    driver =
        command.asList().stream()
            .filter(word -> !word.isList() && !word.isMapping())
            .map(Settings::asText)
            .collect(Collectors.joining(" "));
    fingerprint
        .part("the options in 'dakota'")
        .add(List.of(parametersFile, resultsFile, format, verbatim, integers))
        .add(components);
    // The driver is told them, so it may depend on them.
    fingerprint.present("the observations' names").add(context.observationNames());
    platform = environment.platform();
    environment.setDefault("DAKOTA_PARAMETERS_FILE", parametersFile);
    environment.setDefault("DAKOTA_RESULTS_FILE", resultsFile);
  }

  @Override
  public boolean namesRowsToProgram() {
    return true;
  }

  @Override
  public Collection<String> inputFiles() {
    return List.of(parametersFile);
  }

  @Override
  public List<String> outputFiles(ModelRequest.Want want) {
    return List.of(resultsFile);
  }

  @Override
  public List<Command> complete(List<Command> commands) {
    if (commands.size() > 1) {
      throw command.invalid(
          "The protocol 'dakota' runs one driver. Call the filters and drivers from one script.");
    }
    Command only = commands.get(0);
    Optional<String> shellLine = platform.shellLineOf(only.words());
    if (shellLine.isPresent()) {
      List<String> line =
          withFileNames(
              List.of(shellLine.get().stripTrailing()),
              platform.quote(parametersFile),
              platform.quote(resultsFile));
      return List.of(new Command(only.label(), platform.shellWords(String.join(" ", line))));
    }
    return List.of(
        new Command(only.label(), withFileNames(only.words(), parametersFile, resultsFile)));
  }

  private List<String> withFileNames(List<String> written, String parameters, String results) {
    List<String> words = new ArrayList<>();
    written.forEach(
        word -> words.add(word.replace("{PARAMETERS}", parameters).replace("{RESULTS}", results)));
    if (!verbatim) {
      words.addAll(List.of(parameters, results));
    }
    return words;
  }

  @Override
  public boolean tolerates(int status) {
    // Windows reports a crash as a negative status.
    boolean own = status > 0 && status < FIRST_SHELL_STATUS;
    if (own && !warned.getAndSet(true)) {
      context.inform(
          "The driver exited with status "
              + status
              + ". As in Dakota, its results file decides whether a run failed.");
    }
    return own;
  }

  @Override
  public void write(Path folder, ModelRequest request) throws IOException {
    StringBuilder text = new StringBuilder();
    text.append(count(variables.size(), "variables", "VARS"));
    for (Parameter parameter : context.parameters()) {
      for (int index = parameter.offset(); index < parameter.offset() + parameter.size(); index++) {
        text.append(
            line(valueText(parameter, index, request.parameters()[index]), variables.get(index)));
      }
    }
    text.append(count(responses.size(), "functions", "FNS"));
    int activeSet = request.want() == ModelRequest.Want.JACOBIAN ? 3 : 1;
    for (int index = 0; index < responses.size(); index++) {
      text.append(line(activeSet, "ASV_" + (index + 1) + ":" + responses.get(index)));
    }
    int[] reals = reals();
    text.append(count(reals.length, "derivative_variables", "DER_VARS"));
    for (int index = 0; index < reals.length; index++) {
      text.append(line(reals[index] + 1, "DVV_" + (index + 1) + ":" + variables.get(reals[index])));
    }
    text.append(count(components.size(), "analysis_components", "AN_COMPS"));
    for (int index = 0; index < components.size(); index++) {
      text.append(line(string(components.get(index)), "AC_" + (index + 1) + ":" + driver));
    }
    text.append(count(evaluations.incrementAndGet(), "eval_id", "EVAL_ID"));
    text.append(count(0, "metadata", "METADATA"));
    Files.writeString(RunPath.prepare(folder, parametersFile), text);
  }

  @Override
  public double[] read(Path folder, ModelRequest request) throws IOException, RunFault {
    String text = TextFile.decode(Files.readAllBytes(folder.resolve(resultsFile))).text();
    DakotaResults results = new DakotaResults(resultsFile, text, responses);
    if (request.want() == ModelRequest.Want.VALUES) {
      return results.values();
    }
    int[] reals = reals();
    double[] jacobian = new double[responses.size() * variables.size()];
    List<double[]> gradients = results.gradients(reals.length);
    for (int row = 0; row < gradients.size(); row++) {
      for (int column = 0; column < reals.length; column++) {
        jacobian[row * variables.size() + reals[column]] = gradients.get(row)[column];
      }
    }
    return jacobian;
  }

  @Override
  public double[] asReceived(double[] parameters) {
    double[] received = parameters.clone();
    integers.stream().forEach(index -> received[index] = (double) Math.round(parameters[index]));
    return received;
  }

  private String valueText(Parameter parameter, int index, double value) {
    if (!parameter.labels().isEmpty()) {
      return string(EntryText.of(parameter, value));
    }
    return integers.get(index)
        ? Long.toString(Math.round(value))
        : String.format(Locale.ROOT, "%.16e", value);
  }

  private String string(String text) {
    return aprepro ? '"' + text + '"' : text;
  }

  private int[] reals() {
    return IntStream.range(0, variables.size()).filter(index -> !integers.get(index)).toArray();
  }

  private String count(long value, String standardTag, String apreproTag) {
    return line(value, aprepro ? "DAKOTA_" + apreproTag : standardTag);
  }

  private String line(Object value, String tag) {
    return aprepro
        ? String.format(Locale.ROOT, "%20s{ %-15s = %22s }\n", "", tag, value)
        : String.format(Locale.ROOT, "%43s %s\n", value, tag);
  }
}
