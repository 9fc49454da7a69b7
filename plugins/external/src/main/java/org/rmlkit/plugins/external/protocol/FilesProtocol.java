package org.rmlkit.plugins.external.protocol;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.JsonAnswer;
import org.rmlkit.plugins.external.format.NameIndex;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/** The protocol {@code files}: {@code inputs} in, {@code outputs} out. */
public final class FilesProtocol implements Protocol {
  private final InputFiles inputs;
  private final OutputFiles outputs;
  private final NameIndex observations;
  private final String jacobianFile;

  public FilesProtocol(Settings settings, ModelContext context, Fingerprint fingerprint) {
    inputs = new InputFiles(settings, context.parameters(), fingerprint);
    outputs = new OutputFiles(settings, context, fingerprint);
    observations = outputs.observations();
    jacobianFile =
        outputs.files().stream()
            .filter(file -> file.endsWith(".json"))
            .findFirst()
            .orElse(RunPath.join(RunPath.workdir(settings), "outputs.json"));
    for (String file : outputs.files()) {
      if (inputs.files().contains(file)) {
        throw settings
            .get(settings.has("outputs") ? "outputs" : "inputs")
            .invalid(
                file
                    + " is both an input and an output, so a run that wrote nothing would seem to work. Rename one.");
      }
    }
    if (settings.has("scaling") && settings.flag("jacobian", false)) {
      throw settings
          .get("scaling")
          .invalid("'scaling' cannot go with 'jacobian'. Scale the parameters inside the model.");
    }
  }

  @Override
  public Collection<String> inputFiles() {
    return inputs.files();
  }

  @Override
  public List<String> outputFiles(ModelRequest.Want want) {
    return want == ModelRequest.Want.VALUES ? outputs.files() : List.of(jacobianFile);
  }

  @Override
  public void write(Path folder, ModelRequest request) throws IOException, RunFault {
    inputs.write(folder, request.parameters());
  }

  @Override
  public double[] read(Path folder, ModelRequest request) throws IOException, RunFault {
    return request.want() == ModelRequest.Want.VALUES
        ? outputs.read(folder, request.parameters())
        : JsonAnswer.read(folder, jacobianFile).result(request, observations);
  }

  @Override
  public double[] asReceived(double[] parameters) {
    return inputs.asReceived(parameters);
  }

  @Override
  public List<String> rowKeys() {
    return outputs.rowKeys();
  }
}
