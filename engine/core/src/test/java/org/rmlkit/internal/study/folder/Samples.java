package org.rmlkit.internal.study.folder;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.DataFit;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.answer.Proposals;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;

/** Problems and answers made up for tests of results, so that none depends on a sampler. */
final class Samples {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  private Samples() {}

  /** Returns g(x) = x with two parameters, one datum and one forecast, all named after a text. */
  static ProblemDefinition problem(String text) {
    Map<String, ?> normal = Map.of("type", "normal", "mean", 0, "sd", 1);
    return ProblemReader.read(
        Map.of(
            "name",
            text,
            "parameters",
            List.of(
                Map.of("name", text + "1", "prior", normal),
                Map.of("name", text + "2", "prior", normal)),
            "observations",
            List.of(
                Map.of("name", text + "3", "value", 1, "sd", 0.5, "place", text + "5"),
                Map.of("name", text + "4", "place", text + "6")),
            "model",
            Map.of("type", "linear")),
        Path.of(""),
        PLUGINS);
  }

  static ProblemDefinition read(Path file, String... overrides) {
    return ProblemReader.read(file, List.of(overrides), PLUGINS);
  }

  /** Returns an answer for g(x) = x, whose every text is the given one. */
  static Answer answer(Verdict verdict, String text, double[]... draws) {
    return answer(draws.length == 0 ? 0 : 100, verdict, text, draws);
  }

  static Answer answer(double ess, Verdict verdict, String text, double[]... draws) {
    OptionalDouble none = OptionalDouble.empty();
    double[] weights = new double[draws.length];
    Arrays.fill(weights, 1.0 / draws.length);
    List<double[]> first = Arrays.stream(draws).limit(2).toList();
    return new Answer(
        "mixture-rml",
        text,
        Map.of("rho", 0.5),
        new Assessment(
            verdict,
            verdict == Verdict.TRUSTED ? List.of() : List.of(text),
            List.of(text),
            ess,
            new double[] {ess, ess},
            none,
            OptionalDouble.of(0.2),
            none,
            none),
        none,
        OptionalDouble.of(-1.5),
        new Draws(draws, 1, true),
        new Proposals(
            Arrays.stream(draws).map(x -> new Proposals.Row(x, -Math.abs(x[0]), true, 0)).toList(),
            false),
        new Predictions(
            draws,
            weights,
            Arrays.stream(draws).map(x -> at(x[1])).toArray(double[][]::new),
            new double[0]),
        first.stream().map(x -> new Mode(1.0 / first.size(), x)).toList(),
        new RunTally(
            10,
            0,
            1,
            0,
            0,
            Map.of("sampling", 10L),
            Map.of(text, 1L),
            first.stream().limit(1).map(x -> new RunTally.FailedRun(x, text)).toList()),
        0.25,
        List.of(),
        DataFit.NONE,
        List.of());
  }

  static double[] at(double... x) {
    return x;
  }
}
