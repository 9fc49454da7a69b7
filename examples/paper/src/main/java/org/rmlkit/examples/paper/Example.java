package org.rmlkit.examples.paper;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;

/**
 * One of the paper's problems, with the ρ and γ that the paper uses on it.
 *
 * @param changes made to the problem file, as by {@code --set}
 */
record Example(String title, Path file, double rho, double gamma, List<String> changes) {
  static final int PROPOSALS = 40_000;

  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  Example(String title, Path file, double rho, double gamma) {
    this(title, file, rho, gamma, List.of());
  }

  Example withRho(double other) {
    return new Example(title, file, other, gamma, changes);
  }

  Example changed(String change) {
    return new Example(title, file, rho, gamma, List.of(change));
  }

  ProblemDefinition read(String... settings) {
    Stream<String> sampler = Arrays.stream(settings).map(setting -> "sampler." + setting);
    return ProblemReader.read(file, Stream.concat(changes.stream(), sampler).toList(), PLUGINS);
  }

  /** Samples with settings such as {@code method=pcn}. */
  Answer run(String... settings) {
    return Calibration.run(
        read(settings),
        new StudyOptions(OptionalInt.empty(), Optional.empty(), new StudyListener() {}));
  }

  Answer runMethod(String method) {
    return run("method=" + method, "samples=" + PROPOSALS);
  }

  /** Runs Algorithm 2 with finite differences, as the paper does. */
  Answer runAlgorithm2() {
    return run(
        "method=augmented-rml",
        "samples=" + PROPOSALS,
        "rho=" + rho,
        "gamma=" + gamma,
        "derivatives=finite-differences");
  }

  /** Runs tasks against the whitened model, outside any sampler. */
  <T> List<T> each(int count, Target.Task<T> task) {
    ProblemDefinition problem = read();
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {});
        ModelRuns runs = problem.runsOf(model, OptionalInt.empty(), Optional.empty())) {
      Target target = new Target(problem, runs);
      return target.each(Phase.STEPPING, count, Integer.MAX_VALUE, task);
    }
  }

  /** Returns one parameter's value in each draw. */
  static double[] column(Answer answer, int entry) {
    return Arrays.stream(answer.draws().rows()).mapToDouble(row -> row[entry]).toArray();
  }
}
