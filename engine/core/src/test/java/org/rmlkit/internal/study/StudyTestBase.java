package org.rmlkit.internal.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Studies of a model that passes for a simulator, and counts its starts. */
abstract class StudyTestBase {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());
  private static final String PROBLEM =
      """
      parameters:
        - {name: a, prior: {type: normal, mean: 2, sd: 0.5}}
        - {name: b, prior: {type: normal, mean: 0, sd: 1}}
      observations:
        - {name: sum, value: 3, sd: 0.2}
        - {name: curve, value: 2, sd: 0.2}
      model: {type: linear}
      sampler: {ess: 60}
      """;

  @TempDir Path folder;
  final AtomicInteger starts = new AtomicInteger();
  final List<String> messages = new CopyOnWriteArrayList<>();
  String fingerprint = "first";
  int jobs = 2;
  Set<Ability> abilities = Set.of();

  /** Takes the number of the start, from 1, and x. */
  BiFunction<Integer, double[], Outcome> simulator = (start, x) -> truth(x);

  static Outcome truth(double[] x) {
    return Outcome.success(x[0] + x[1], x[0] - 0.1 * x[1] * x[1]);
  }

  Path ledger() {
    return folder.resolve("out/runs.jsonl");
  }

  ProblemDefinition problem(String... settings) {
    try {
      Path file = Files.writeString(folder.resolve("problem.yaml"), PROBLEM);
      ProblemDefinition read = ProblemReader.read(file, List.of(settings), PLUGINS);
      return new ProblemDefinition(
          "test", read.prior(), read.observations(), (state, news) -> model(), read.sampler());
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }

  /** Runs or resumes the study in the folder "out". */
  Answer study(String... settings) {
    return run(Optional.of(folder.resolve("out")), settings);
  }

  /** Runs a study without a ledger, and does not count its starts. */
  Answer unbroken(String... settings) {
    int before = starts.getAndSet(0);
    Answer answer = run(Optional.empty(), settings);
    starts.set(before);
    return answer;
  }

  private Answer run(Optional<Path> out, String... settings) {
    StudyListener listener =
        new StudyListener() {
          @Override
          public void message(String line) {
            messages.add(line);
          }
        };
    return Calibration.run(
        problem(settings), new StudyOptions(OptionalInt.of(jobs), out, listener));
  }

  private ForwardModel model() {
    return new ForwardModel() {
      @Override
      public Outcome evaluate(double[] parameters) {
        return simulator.apply(starts.incrementAndGet(), parameters);
      }

      @Override
      public Set<Ability> abilities() {
        return abilities;
      }

      @Override
      public Outcome jacobian(double[] parameters) {
        return Outcome.failure("the answer has no jacobian");
      }

      @Override
      public Optional<String> fingerprint() {
        return Optional.of(fingerprint);
      }
    };
  }
}
