package org.rmlkit.internal.methods;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;
import org.yaml.snakeyaml.Yaml;

/** Problems that a test writes out, and their models as a solver sees them. */
public final class FormulaProblem {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  private FormulaProblem() {}

  public static ProblemDefinition read(String yaml) {
    Map<String, Object> tree = new Yaml().load(yaml);
    return ProblemReader.read(tree, Path.of("."), PLUGINS);
  }

  /** Runs a check as one task of a study. */
  public static void withModel(ProblemDefinition problem, Consumer<ModelAccess> check) {
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {});
        ModelRuns runs = problem.runsOf(model, OptionalInt.of(1), Optional.empty())) {
      Target target = new Target(problem, runs);
      target.each(
          Phase.STEPPING,
          1,
          Integer.MAX_VALUE,
          (index, access) -> {
            check.accept(access);
            return index;
          });
    }
  }
}
