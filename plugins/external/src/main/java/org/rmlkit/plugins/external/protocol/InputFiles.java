package org.rmlkit.plugins.external.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.InputNumbers;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.format.SimulatorJson;
import org.rmlkit.plugins.external.format.Template;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Settings;

/** The files that hand x to a simulator. */
final class InputFiles {
  private interface Contents {
    byte[] of(double[] values) throws RunFault;
  }

  private final Map<String, Contents> files = new LinkedHashMap<>();
  private final List<Parameter> parameters;
  private final InputNumbers slots;

  InputFiles(Settings settings, List<Parameter> parameters, Fingerprint fingerprint) {
    this.parameters = parameters;
    slots = new InputNumbers(parameters, settings.find("scaling"));
    slots.addTo(fingerprint.part("the parameters or their scaling"));
    for (Settings input : settings.list("inputs")) {
      if (!input.isMapping()) {
        throw input.invalid("Write an input as {template: deck.tpl, file: deck.in}.");
      }
      String file = RunPath.ofFile(input.get("file"));
      String label = input.has("template") ? input.text("template") : "the input " + file;
      if (files.put(file, contents(input, fingerprint.part(label).add(file))) != null) {
        throw input.invalid("Two inputs write " + file + ". Give each a file of its own.");
      }
    }
    if (files.isEmpty()) {
      files.put(RunPath.join(RunPath.workdir(settings), "parameters.json"), json());
    }
    if (!slots.unused().isEmpty()) {
      throw settings
          .get("inputs")
          .invalid(
              "No input holds "
                  + new NameIndex(slots.unused())
                  + ", so the simulator would never see it. Put {{"
                  + slots.unused().get(0)
                  + "}} or a PEST field into a template, or remove the parameter.");
    }
  }

  Set<String> files() {
    return files.keySet();
  }

  void write(Path folder, double[] parameters) throws IOException, RunFault {
    double[] values = slots.values(parameters);
    for (Map.Entry<String, Contents> file : files.entrySet()) {
      byte[] bytes = file.getValue().of(values);
      // A template may be the very script that is run.
      boolean script = bytes.length > 1 && bytes[0] == '#' && bytes[1] == '!';
      Path target = RunPath.prepare(folder, file.getKey());
      ProcessSupervisor.writeFile(target, script, () -> Files.write(target, bytes));
    }
  }

  double[] asReceived(double[] parameters) {
    try {
      return slots.asReceived(parameters);
    } catch (RunFault tooNarrow) {
      // The run itself will say so.
      return parameters;
    }
  }

  private Contents contents(Settings input, Fingerprint.Part fingerprint) {
    if (input.has("template") && input.has("parameter")) {
      throw input.invalid("An input has a 'template' or a 'parameter', not both. Remove one.");
    }
    if (input.has("template")) {
      byte[] bytes = TextFile.bytesOf(input.get("template"));
      fingerprint.add("template").add(bytes);
      TextFile source = TextFile.decode(bytes);
      Template template = new Template(input.text("template"), source.text(), slots);
      return values -> template.render(values).getBytes(source.charset());
    }
    if (input.has("parameter")) {
      Settings name = input.get("parameter");
      Parameter parameter =
          slots
              .parameter(name.asText())
              .orElseThrow(
                  () -> name.invalid("'" + name.asText() + "' is not a parameter. Declare it."));
      slots.use(parameter);
      fingerprint.add("array").add(parameter.name());
      return values -> (Template.array(parameter, values) + "\n").getBytes(UTF_8);
    }
    if (!input.text("file").toLowerCase(Locale.ROOT).endsWith(".json")) {
      throw input.invalid(
          "Say what goes into this file: give a 'template' or a 'parameter', or end its name in"
              + " .json to get all parameters.");
    }
    fingerprint.add("json");
    return json();
  }

  private Contents json() {
    parameters.forEach(slots::use);
    return values ->
        SimulatorJson.line(json -> SimulatorJson.writeParameters(json, parameters, values))
            .getBytes(UTF_8);
  }
}
