package org.rmlkit.internal.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments of every command that reads a problem. */
final class ProblemOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command = CommandSpec.create();

  @Parameters(index = "0", paramLabel = "PROBLEM", description = "The problem file: YAML or JSON.")
  Path file = Path.of("");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Change a value of the problem, as in sampler.seed=7. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Mixin PluginOptions plugins = new PluginOptions();

  Path file() {
    return file;
  }

  /** Returns the values of --plugins. */
  List<Path> pluginPaths() {
    return plugins.paths;
  }

  ProblemDefinition read() {
    PluginRegistry registry = plugins.load(file.resolveSibling(""));
    ProblemDefinition problem = ProblemReader.read(file, overrides, registry);
    PluginOptions.warn(registry, command.commandLine().getErr());
    return problem;
  }
}
