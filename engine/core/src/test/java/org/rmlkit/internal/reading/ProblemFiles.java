package org.rmlkit.internal.reading;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;

/** Writes a test's files into a folder and reads problems from there. */
public record ProblemFiles(Path folder) {
  static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  /** A problem for tests to change by overrides. */
  public static final String SIMPLE =
      """
      parameters:
        - {name: a, prior: {type: normal, mean: 1, sd: 2}}
        - {name: b, prior: {type: uniform, min: 0, max: 1e-2}}
      observations:
        - {name: d, value: 0.8, variance: 0.01}
      model:
        type: formula
        expression: a + b
      """;

  public Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public ProblemDefinition read(String yaml, String... overrides) {
    return ProblemReader.read(write("problem.yaml", yaml), List.of(overrides), PLUGINS);
  }
}
