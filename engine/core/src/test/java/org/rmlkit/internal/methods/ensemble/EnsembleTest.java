package org.rmlkit.internal.methods.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rmlkit.Posterior;
import org.rmlkit.Problem;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Exhibit;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.BentPlanes;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Tolerances are those of independent draws, which centred ones beat. */
class EnsembleTest {
  /**
   * The normal quantile for a false alarm in 10⁻⁴ of the tests, each of 100 comparisons at most.
   */
  private static final double STANDARD_ERRORS = 4.9;

  private static final int SIZE = 80;
  private static final int DATA = 10;

  /** The data see the first coordinates of x, reflected: 3y − 2 = 0, so that y is N(0.6, 0.1). */
  private static double[] linear(double[] x) {
    return Arrays.stream(BentPlanes.reflected(x)).limit(DATA).map(y -> 3 * y - 2).toArray();
  }

  @Test
  void aLinearProblemTendsToTheClosedForm() {
    double[] errors =
        IntStream.of(50, 100, 700)
            .mapToDouble(budget -> Vectors.norm(meanErrors(run(EnsembleTest::linear, budget))))
            .toArray();
    Answer answer = run(EnsembleTest::linear, 700);

    assertThat(errors[1]).isLessThan(errors[0]);
    assertThat(errors[2]).isLessThan(errors[1] / 10);
    double[][] standard = standardised(answer);
    assertThat(standard.length).as("a linear model needs no corrections").isGreaterThan(400);
    for (int coordinate = 0; coordinate < SIZE; coordinate++) {
      double[] values = column(standard, coordinate);
      assertThat(Vectors.squaredNorm(values) / values.length)
          .isCloseTo(1, within(STANDARD_ERRORS * Math.sqrt(2.0 / values.length)));
    }
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
    assertThat(answer.assessment().warnings()).isEmpty();
  }

  @Test
  void aBentModelMatchesTheQuadrature() {
    Answer answer = run(new BentPlanes(SIZE, DATA, false), "max_runs: 600");

    PlaneProblem pair = new PlaneProblem(BentPlanes::residual);
    double[][] rows = answer.draws().rows();
    assertThat(rows.length).isGreaterThan(100);
    for (int index = 0; index < DATA; index++) {
      assertThat(pair.cdfError(BentPlanes.pairs(rows, index)))
          .isLessThan(PlaneProblem.cdfTolerance(rows.length, 1e-4 / DATA));
    }
    assertThat(answer.assessment().reasons()).noneMatch(reason -> reason.contains("do not fit"));
    double[] runs = column(exhibit(answer, "ensemble_rounds").rows(), 0);
    assertThat(Arrays.stream(runs).min().orElseThrow()).as("the smallest round").isGreaterThan(20);
  }

  @Test
  void drawsWereRunAndFailuresAreReplaced() {
    Set<Integer> run = ConcurrentHashMap.newKeySet();
    ForwardModel bent = new BentPlanes(SIZE, DATA, false);
    ForwardModel flaky =
        x -> {
          if (Math.floorMod(Arrays.hashCode(x), 5) == 0) {
            return Outcome.failure("did not converge");
          }
          run.add(Arrays.hashCode(x));
          return bent.evaluate(x);
        };

    Answer answer = run(flaky, "ess: 60");

    double[][] rows = answer.draws().rows();
    assertThat(answer.runs().failedRuns()).isPositive();
    assertThat(rows.length).isGreaterThanOrEqualTo(60);
    for (int draw = 0; draw < rows.length; draw++) {
      assertThat(run).contains(Arrays.hashCode(rows[draw]));
      assertThat(answer.predictions().values()[draw])
          .containsExactly(((Outcome.Success) bent.evaluate(rows[draw])).values());
    }
  }

  @Test
  void aModelThatFailsAfterItsFirstRunEndsWithThatRun() {
    Answer answer =
        run(
            x -> Vectors.norm(x) == 0 ? Outcome.success(new double[DATA]) : Outcome.failure("no"),
            "ess: 10");

    assertThat(answer.draws().rows().length).isOne();
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("not yet moved"));
  }

  @Test
  void aDatumThatThePriorsCannotReachIsNamed() {
    Answer answer =
        run(
            x -> {
              double[] outputs = linear(x);
              outputs[3] = 40 + Math.tanh(outputs[3]);
              return outputs;
            },
            200);

    assertThat(exhibit(answer, "ensemble_outside_prior").rowLabels()).containsExactly("d3");
    assertThat(answer.assessment().warnings())
        .anyMatch(warning -> warning.contains("draws of the priors: d3."));
    assertThat(answer.assessment().reasons()).anyMatch(reason -> reason.contains("do not fit"));
  }

  /**
   * Each of 20 parameters is measured three times. The posterior of the sd is found by quadrature,
   * from the spread within the triples and that of their means.
   */
  @Test
  void anUnknownSdIsFoundFarFromItsPrior(@TempDir Path folder) throws IOException {
    double[] data = new double[60];
    Arrays.setAll(data, row -> Math.sin(Math.floorDiv(row, 3)) + 0.05 * Math.sin(7.0 * row * row));
    Path file =
        Files.writeString(
            folder.resolve("problem.yaml"),
            """
            parameters:
              - {name: x, size: 50, prior: {type: normal, mean: 0, sd: 1}}
              - {name: sigma, prior: {type: lognormal, median: 1, sigma: 2}}
            observations: {file: data.csv, errors: {type: normal, sd: sigma}}
            sampler: {max_runs: 300}
            """);
    Files.writeString(
        folder.resolve("data.csv"),
        Arrays.stream(data)
            .mapToObj(Double::toString)
            .collect(Collectors.joining("\n", "value\n", "\n")));
    ForwardModel model =
        x -> Outcome.success(IntStream.range(0, 60).mapToDouble(row -> x[row / 3]).toArray());

    Posterior posterior = Problem.read(file, model).run();

    double[] logSds = IntStream.range(0, 800).mapToDouble(i -> -6 + i / 100.0).toArray();
    double[] shares =
        Vectors.normalizedWeights(Arrays.stream(logSds).map(at -> logDensity(data, at)).toArray());
    double mean = Vectors.dot(shares, logSds);
    double sd = Math.sqrt(Vectors.dot(shares, Vectors.product(logSds, logSds)) - mean * mean);
    double[] drawn =
        Arrays.stream(posterior.draws("sigma"))
            .map(sigma -> (Math.log(sigma) - mean) / sd)
            .toArray();
    assertThat(posterior.method()).isEqualTo("ensemble-rml");
    assertThat(Vectors.sum(drawn) / drawn.length)
        .isCloseTo(0, within(STANDARD_ERRORS / Math.sqrt(drawn.length)));
    assertThat(Vectors.squaredNorm(drawn) / drawn.length)
        .isCloseTo(1, within(STANDARD_ERRORS * Math.sqrt(2.0 / drawn.length)));
  }

  private static double logDensity(double[] data, double logSd) {
    double variance = Math.exp(2 * logSd);
    double sum = logSd * logSd / 4;
    for (int first = 0; first < data.length; first += 3) {
      double[] triple = Arrays.copyOfRange(data, first, first + 3);
      double between = Math.pow(Vectors.sum(triple), 2) / 3;
      sum += (Vectors.squaredNorm(triple) - between) / variance + 2 * Math.log(variance);
      sum += between / (variance + 3) + Math.log(variance + 3);
    }
    return -sum / 2;
  }

  @Test
  void aLargerBudgetGoesOnAndAnotherStudyLearnsFromTheLedger(@TempDir Path folder) {
    AtomicInteger paid = new AtomicInteger();
    ForwardModel kept =
        new ForwardModel() {
          @Override
          public Outcome evaluate(double[] x) {
            paid.incrementAndGet();
            return Outcome.success(linear(x));
          }

          @Override
          public Optional<String> fingerprint() {
            return Optional.of("linear");
          }
        };
    StudyOptions options =
        new StudyOptions(OptionalInt.empty(), Optional.of(folder), new StudyListener() {});
    Answer last = null;
    for (String sampler : List.of("max_runs: 60", "max_runs: 150", "max_runs: 50, seed: 2")) {
      last = Calibration.run(PlaneProblem.define(SIZE, DATA, sampler, kept), options);
    }

    assertThat(paid.get()).isLessThanOrEqualTo(150 + 50);
    assertThat(Vectors.norm(meanErrors(last)))
        .isLessThan(Vectors.norm(meanErrors(run(EnsembleTest::linear, 50))) / 10);
  }

  /** Returns the draws in the coordinates in which the linear posterior is standard normal. */
  private static double[][] standardised(Answer answer) {
    return Arrays.stream(answer.draws().rows())
        .map(BentPlanes::reflected)
        .map(
            y ->
                IntStream.range(0, SIZE)
                    .mapToDouble(i -> i < DATA ? (y[i] - 0.6) / Math.sqrt(0.1) : y[i])
                    .toArray())
        .toArray(double[][]::new);
  }

  private static double[] meanErrors(Answer answer) {
    return Vectors.mean(List.of(standardised(answer)));
  }

  private static double[] column(double[][] rows, int index) {
    return Arrays.stream(rows).mapToDouble(row -> row[index]).toArray();
  }

  private static Exhibit exhibit(Answer answer, String key) {
    return answer.exhibits().stream()
        .filter(each -> each.key().equals(key))
        .findFirst()
        .orElseThrow();
  }

  private static Answer run(UnaryOperator<double[]> model, int budget) {
    return run(x -> Outcome.success(model.apply(x)), "max_runs: " + budget);
  }

  private static Answer run(ForwardModel model, String sampler) {
    return KnownProblem.run(
        PlaneProblem.define(SIZE, DATA, "method: ensemble-rml, " + sampler, model),
        OptionalInt.empty());
  }
}
