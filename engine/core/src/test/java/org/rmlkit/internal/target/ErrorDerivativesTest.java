package org.rmlkit.internal.target;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.reading.ProblemFiles;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/**
 * By whichever means the model offers, derivatives must be those of r, error parameters included.
 */
class ErrorDerivativesTest {
  private static final String PROBLEM =
      """
      parameters:
        - {name: sigma, prior: {type: lognormal, median: 0.4, sigma: 0.5}}
        - {name: a, prior: {type: lognormal, median: 5, sigma: 0.3}}
        - {name: length, prior: {type: uniform, min: 0, max: 3}}
        - {name: k, prior: {type: normal, mean: 0.3, sd: 0.1}}
      observations:
        - {t: 1, value: 4, sd: 0.5}
        - {t: 9}
        - {t: 2, value: <2.5, errors: {type: normal, sd: sigma, proportional: 0.1}}
        - {t: 2, value: 0, errors: {type: negative-binomial, dispersion: length}}
        - {t: 3, value: 3, errors: {type: student-t, df: length, scale: sigma}}
        - {t: 3, value: 0, errors: {type: laplace, scale: sigma}}
        - file: series.csv
          errors: {type: lognormal, sigma: sigma}
          correlation: {along: t, length: length}
      model: {type: formula, expression: a*exp(-k*t)}
      """;

  private static final double[] POSITION = {0.3, -0.5, 0.2, 0.7};
  private static final double STEP = 1e-3;

  private ProblemFiles files;

  @BeforeEach
  void writeSeries(@TempDir Path folder) {
    files = new ProblemFiles(folder);
    files.write("series.csv", "t,value\n0,5.5\n2,2.1\n1,4.4\n");
  }

  /** Offers some of the derivatives that follow from a formula's Jacobian. */
  private record Offering(ForwardModel formula, Set<Ability> abilities) implements ForwardModel {
    @Override
    public Outcome evaluate(double[] inputs) {
      return formula.evaluate(inputs);
    }

    @Override
    public Outcome jacobian(double[] inputs) {
      return formula.jacobian(inputs);
    }

    @Override
    public Outcome adjoint(double[] inputs, double[] weights) {
      return Outcome.success(matrix(inputs).transposeTimes(weights));
    }

    @Override
    public Outcome tangent(double[] inputs, double[] direction) {
      return Outcome.success(matrix(inputs).times(direction));
    }

    private Matrix matrix(double[] inputs) {
      double[] flat = ((Outcome.Success) formula.jacobian(inputs)).values();
      int width = inputs.length;
      return Matrix.ofRows(
          width,
          IntStream.range(0, flat.length / width)
              .mapToObj(i -> Arrays.copyOfRange(flat, i * width, (i + 1) * width))
              .toList());
    }
  }

  private static void inTask(
      ProblemDefinition problem, String ability, BiConsumer<Target, ModelAccess> test) {
    Set<Ability> abilities = ability.isEmpty() ? Set.of() : Set.of(Ability.valueOf(ability));
    ForwardModel model =
        new Offering(problem.model().open(Optional.empty(), line -> {}), abilities);
    try (ModelRuns runs = problem.runsOf(model, OptionalInt.of(1), Optional.empty())) {
      Target target = new Target(problem, runs);
      target.each(
          Phase.EXPLORING,
          1,
          1000,
          (index, access) -> {
            test.accept(target, access);
            return index;
          });
    }
  }

  private static double[] slope(ModelAccess model, double[] at, double[] direction) {
    return Vectors.scaled(
        0.5 / STEP,
        Vectors.minus(
            model.evaluate(Vectors.plusScaled(at, STEP, direction)).residual(),
            model.evaluate(Vectors.plusScaled(at, -STEP, direction)).residual()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "JACOBIAN", "ADJOINT", "TANGENT"})
  void derivativesAreThoseOfTheResidual(String ability) {
    inTask(
        files.read(PROBLEM),
        ability,
        (target, model) -> {
          Point point = model.evaluate(POSITION);
          assertThat(point.misfit()).isEqualTo(Vectors.squaredNorm(point.residual()) / 2);
          Linearization linear = Objects.requireNonNull(model.linearize(point));
          double[] weights = RandomStream.of(1, "weights", 0).normals(target.residualCount());
          double[] gradient = Objects.requireNonNull(model.adjoint(point, weights));
          double[] second =
              Objects.requireNonNull(model.secondDerivatives(linear)).weightedBy(weights, model);
          for (int j = 0; j < POSITION.length; j++) {
            double[] unit = Vectors.unit(POSITION.length, j);
            double[] expected = slope(model, POSITION, unit);
            assertThat(linear.jacobian().column(j)).containsExactly(expected, within(1e-5));
            assertThat(model.tangent(point, unit)).containsExactly(expected, within(1e-5));
            assertThat(gradient[j]).isCloseTo(Vectors.dot(weights, expected), within(1e-4));
            for (int k = 0; k < POSITION.length; k++) {
              double[] across = Vectors.unit(POSITION.length, k);
              double[] change =
                  Vectors.minus(
                      slope(model, Vectors.plusScaled(POSITION, STEP, across), unit),
                      slope(model, Vectors.plusScaled(POSITION, -STEP, across), unit));
              assertThat(second[j * POSITION.length + k])
                  .isCloseTo(Vectors.dot(weights, change) / (2 * STEP), within(2e-3));
            }
          }
        });
  }

  @Test
  void errorParametersCostNoRuns() {
    inTask(
        files.read(PROBLEM),
        "",
        (target, model) -> {
          assertThat(target.modelCoordinates()).containsExactly(1, 3);
          Point point = model.evaluate(POSITION);
          Point wider = model.evaluateNear(point, Vectors.plus(POSITION, Vectors.unit(4, 0)));
          assertThat(model.modelRuns()).isEqualTo(1);
          Linearization linear = Objects.requireNonNull(model.linearize(point));
          assertThat(model.modelRuns()).isEqualTo(1 + 2);
          Point settled = model.withBestNoise(point);
          assertThat(settled.objective()).isLessThan(point.objective());
          assertThat(settled.predicted()).isSameAs(point.predicted());
          model.secondDerivatives(linear);
          assertThat(model.modelRuns()).isEqualTo(1 + 2 + 5);
          assertThat(wider.misfit()).isEqualTo(model.evaluate(wider.position()).misfit());
        });
  }

  @Test
  void slopesOfTheOutputsCompleteToThoseOfTheResidual() {
    inTask(
        files.read(PROBLEM),
        "JACOBIAN",
        (target, model) -> {
          Point point = model.evaluate(POSITION);
          List<double[]> outputSlopes = new ArrayList<>();
          for (int j = 0; j < POSITION.length; j++) {
            Point moved = model.evaluate(Derivatives.moved(POSITION, j, 1e-7));
            outputSlopes.add(
                Vectors.scaled(1e7, Vectors.minus(moved.predicted(), point.predicted())));
          }
          Point scored = target.score(POSITION, point.predicted());
          assertThat(
                  target
                      .linearize(scored, Matrix.ofColumns(target.outputCount(), outputSlopes))
                      .gradient())
              .containsExactly(model.linearize(point).gradient(), within(1e-4));
        });
  }

  /** At the best sd for k data, the information in log sd is 2k. */
  @Test
  void gaussNewtonSeesAllTheInformationOnAnUnknownSd() {
    int count = 40;
    String rows =
        IntStream.range(0, count)
            .mapToObj(i -> "{value: " + (i % 2 * 2 - 1) + ", errors: {type: normal, sd: sigma}}")
            .collect(Collectors.joining(", "));
    ProblemDefinition problem =
        files.read(
            """
            parameters:
              - {name: sigma, prior: {type: lognormal, median: 1, sigma: 1}}
              - {name: a, prior: {type: normal, mean: 0, sd: 1}}
            observations: [%s]
            model: {type: formula, expression: a}
            """
                .formatted(rows));
    inTask(
        problem,
        "",
        (target, model) ->
            assertThat(model.linearize(model.evaluate(new double[2])).jacobian().columnGram()[0])
                .isCloseTo(2.0 * count, within(0.1)));
  }
}
