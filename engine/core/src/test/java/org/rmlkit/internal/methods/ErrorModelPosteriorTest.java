package org.rmlkit.internal.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.random.JDKRandomGenerator;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.Posterior;
import org.rmlkit.Problem;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Outcome;

/** The posteriors under error models, against references and by simulation. */
class ErrorModelPosteriorTest {
  private static final PluginRegistry PLUGINS = PluginRegistry.load(List.of());

  /** For each comparison of a problem's draws, or of a set of ranks. */
  private static final double FALSE_ALARM_RATE = 1e-3;

  /** A study samples until the standard error is below 0.045, so this is 3.3 of those. */
  private static final double EVIDENCE_TOLERANCE = 0.15;

  /** A larger number makes a sharper check by hand. */
  private static final int STUDIES = Integer.getInteger("rmlkit.simulations", 60);

  private static final double[] TIMES = {0, 0.5, 1, 2, 3, 5};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "censored",
        "counts",
        "log-errors",
        "ordered",
        "outliers",
        "proportional",
        "unknown-sd"
      })
  void autoMatchesTheReference(String name) {
    KnownProblem problem = KnownProblem.named("errors/" + name);
    Answer answer = problem.run("ess=2000");
    assertMatches(problem, answer);
    assertThat(answer.assessment().warnings()).isEmpty();
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(problem.logEvidence(), within(EVIDENCE_TOLERANCE));
  }

  @ParameterizedTest
  @CsvSource({"hamiltonian-rml, outliers", "checked-rml, proportional"})
  void soDoTheOtherExactMethods(String method, String name) {
    KnownProblem problem = KnownProblem.named("errors/" + name);
    assertMatches(problem, problem.run("ess=500", "method=" + method));
  }

  private static void assertMatches(KnownProblem problem, Answer answer) {
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(problem.cdfError(answer))
        .isLessThan(problem.cdfTolerance(answer.assessment().ess(), FALSE_ALARM_RATE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"augmented-rml", "marginal-rml"})
  void theMethodsOfThePaperRefuseByName(String method) {
    ProblemDefinition problem =
        decay(Map.of("type", "poisson"), new double[] {3}, Map.of("method", method));
    assertThatThrownBy(() -> KnownProblem.run(problem, OptionalInt.of(1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(method, "poisson");
  }

  @Test
  void namesARowThatNoRunCanGive() {
    ProblemDefinition problem =
        decay(Map.of("type", "poisson"), new double[] {3}, Map.of(), x -> Outcome.success(0));
    assertThatThrownBy(() -> KnownProblem.run(problem, OptionalInt.of(1)))
        .isInstanceOf(StudyFailedException.class)
        .hasMessageContainingAll("'obs1'", "poisson");
  }

  @Test
  void anUnknownSdDoesNotHideAMarkForNoValue() {
    double[] data = {9.8, 8.7, 7.3, -9999, 4.2, 2.1, 1.9, 1.3, 0.8, 0.6};
    Posterior posterior =
        Problem.builder()
            .parameter("sigma", "loguniform", Map.of("min", 0.01, "max", 1e5))
            .parameter(positive("a", 10))
            .observations(data, "normal", Map.of("sd", "sigma"))
            .model(
                x ->
                    Outcome.success(
                        IntStream.range(0, data.length)
                            .mapToDouble(t -> x[0] * Math.exp(-0.3 * t))
                            .toArray()))
            .sampler("ess", 100)
            .build()
            .run();
    assertThat(posterior.warnings())
        .anyMatch(text -> text.contains("obs4") && text.contains("9999"));
  }

  @Test
  void theReportPlotsNoResidualForALimitThatHolds(@TempDir Path folder) throws IOException {
    Problem.read(KnownProblem.named("errors/censored").file(), "sampler.ess=100")
        .run()
        .save(folder);
    assertThat(Files.readString(folder.resolve("report.html")))
        .containsPattern("Left out: \\d+ censored values");
  }

  @Test
  void ranksAreUniformWithAnUnknownSd() {
    Random noise = new Random(2);
    assertUniformRanks(
        Map.of("type", "normal", "sd", "sigma"),
        (mean, sigma) -> mean + sigma * noise.nextGaussian());
  }

  @Test
  void ranksAreUniformWithCounts() {
    JDKRandomGenerator noise = new JDKRandomGenerator(2);
    assertUniformRanks(
        Map.of("type", "poisson"),
        (mean, unused) -> new PoissonDistribution(noise, mean, 1e-12, 10_000_000).sample());
  }

  /**
   * The parameters that made the data have uniform ranks in the posterior. So has their distance
   * from the data, which a posterior that ignored the data would not pass.
   */
  private static void assertUniformRanks(Map<String, ?> errors, DoubleBinaryOperator measure) {
    Random random = new Random(1);
    double[][] ranks = new double[4][STUDIES];
    for (int study = 0; study < STUDIES; study++) {
      double[] truth = {
        10 * Math.exp(random.nextGaussian() / 2),
        0.3 * Math.exp(random.nextGaussian() / 2),
        Math.exp(random.nextGaussian() / 2)
      };
      double[] data =
          Arrays.stream(curve(truth, TIMES.length))
              .map(mean -> measure.applyAsDouble(mean, truth[2]))
              .toArray();
      Answer answer =
          KnownProblem.run(
              decay(errors, data, Map.of("ess", 150, "seed", study)), OptionalInt.of(1));
      double[][] rows =
          Arrays.stream(answer.draws().rows())
              .map(row -> withDistance(row, data))
              .toArray(double[][]::new);
      for (int k = 0; k < ranks.length; k++) {
        double below = KnownProblem.shareBelow(rows, k, withDistance(truth, data)[k]) * rows.length;
        ranks[k][study] = (below + random.nextDouble()) / (rows.length + 1);
      }
    }
    for (double[] each : ranks) {
      assertThat(
              new KolmogorovSmirnovTest()
                  .kolmogorovSmirnovTest(new UniformRealDistribution(), each))
          .isGreaterThan(FALSE_ALARM_RATE / ranks.length);
    }
  }

  private static double[] withDistance(double[] parameters, double[] data) {
    double[] measures = Arrays.copyOf(parameters, 4);
    measures[3] = Vectors.squaredDistance(curve(parameters, data.length), data);
    return measures;
  }

  private static double[] curve(double[] parameters, int count) {
    return Arrays.stream(TIMES, 0, count)
        .map(time -> parameters[0] * Math.exp(-parameters[1] * time))
        .toArray();
  }

  private static ProblemDefinition decay(
      Map<String, ?> errors, double[] data, Map<String, ?> sampler) {
    return decay(errors, data, sampler, x -> Outcome.success(curve(x, data.length)));
  }

  private static ProblemDefinition decay(
      Map<String, ?> errors, double[] data, Map<String, ?> sampler, ForwardModel model) {
    return ProblemReader.read(
        Map.of(
            "parameters",
            List.of(positive("a", 10), positive("k", 0.3), positive("sigma", 1)),
            "observations",
            Arrays.stream(data)
                .mapToObj(value -> Map.of("value", value, "errors", errors))
                .toList(),
            "model",
            model,
            "sampler",
            sampler),
        Path.of(""),
        PLUGINS);
  }

  private static Map<String, ?> positive(String name, double median) {
    return Map.of(
        "name", name, "prior", Map.of("type", "lognormal", "median", median, "sigma", 0.5));
  }
}
