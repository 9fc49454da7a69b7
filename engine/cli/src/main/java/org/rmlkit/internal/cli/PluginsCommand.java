package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.rmlkit.internal.plugin.PluginFault;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.plugin.Provided;
import org.rmlkit.internal.reading.ProblemSchema;
import org.rmlkit.spi.Setting;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code rmlkit plugins}. */
@Command(
    name = "plugins",
    description = "List each type of model, prior and errors, its settings and its JAR.")
final class PluginsCommand implements Callable<Integer> {

  /** The longest bundled setting fits. */
  private static final int NAME_WIDTH = 22;

  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin PluginOptions plugins = new PluginOptions();

  @Override
  public Integer call() {
    PluginRegistry registry = plugins.load(Path.of(""));
    PrintWriter out = spec.commandLine().getOut();
    out.println("Models (model.type); * marks a required setting");
    registry.models().forEach(type -> describe(type, type.settings(), out));
    out.println();
    out.println("Transforms (prior.type)");
    registry.transforms().forEach(type -> describe(type, ProblemSchema.priorSettings(type), out));
    out.println();
    out.println("Error models (errors.type); a number may also be a column or a parameter");
    registry.errorModels().forEach(type -> describe(type, type.settings(), out));
    PrintWriter err = spec.commandLine().getErr();
    registry.faults().stream()
        .filter(PluginFault::mayBeLibrary)
        .forEach(fault -> err.println("note: " + fault.message()));
    PluginOptions.warn(registry, err);
    registry.clashes().forEach(clash -> err.println("warning: " + clash));
    return ExitStatus.DONE;
  }

  private static void describe(Provided<?> type, List<Setting> settings, PrintWriter out) {
    out.println();
    out.println("  " + type.type() + ": " + type.description());
    describe(settings, "    ", out);
    String version = type.source().version();
    out.println(
        "    from " + type.source().location() + (version.isEmpty() ? "" : ", version " + version));
  }

  private static void describe(List<Setting> settings, String indent, PrintWriter out) {
    for (Setting setting : settings) {
      out.printf(
          Locale.ROOT,
          "%-" + NAME_WIDTH + "s %-8s %s%n",
          indent + setting.name() + (setting.isRequired() ? "*" : ""),
          setting.kind().name().toLowerCase(Locale.ROOT),
          setting.description());
      describe(setting.children(), indent + "  ", out);
    }
  }
}
