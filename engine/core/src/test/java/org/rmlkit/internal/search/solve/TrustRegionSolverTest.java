package org.rmlkit.internal.search.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.algebra.Matrix;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.search.solve.Solution.Stop;
import org.rmlkit.internal.target.Linearization;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

class TrustRegionSolverTest {
  private static final TrustRegionSolver SOLVER = TrustRegionSolver.TIGHT;

  /** The tolerance is measured in the solver's own model of the curvature, hence the factor. */
  private static final double NEAR = 10 * SOLVER.tolerance();

  /** With several minima, two solvers may choose differently, so the oracle starts at ours. */
  @ParameterizedTest(name = "{0} with {1}")
  @CsvSource({
    "linear, auto, false",
    "paper-3, finite-differences, false",
    "paper-1, auto, true",
    "paper-2, finite-differences, true",
    "banana, auto, true",
    "two-decays, auto, true"
  })
  void endsWhereCommonsMathDoes(String name, String derivatives, boolean severalMinima) {
    assertAgreement(KnownProblem.named(name).read("derivatives=" + derivatives), severalMinima, 30);
  }

  @Test
  void solvesInDataSpaceWithManyParameters() {
    assertAgreement(
        FormulaProblem.read(
            """
            parameters: [{name: w, size: 60, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{name: a, value: 1, sd: 0.1}, {name: b, value: -2, sd: 0.3}]
            model: {type: formula, expressions: ["w[0] + w[7] + exp(w[59]/4)", "w[0] - 3*w[30]"]}
            """),
        false,
        3);
  }

  @Test
  void staysInTheBasinWhereItStarts() {
    FormulaProblem.withModel(
        KnownProblem.named("paper-2").read(),
        model -> {
          // The basin of the zero at 1 reaches from 0.75 to 1.25, and is nearly flat at its edges.
          Solution solution =
              SOLVER.solve(new Perturbation(new double[] {0.77, 1.23}, new double[2]), model);
          assertThat(Vectors.squaredDistance(solution.point().position(), new double[] {1, 1}))
              .isLessThan(1e-6);
        });
  }

  @ParameterizedTest(name = "{0}: {2}")
  @CsvSource({
    "x,             150, CONVERGED",
    "x,             1,   OUT_OF_STEPS",
    "abs(x - 0.3),  150, STALLED",
    "x + 0*log(x),  150, BLOCKED",
    "log(x - 5),    150, FAILED"
  })
  void saysWhyItStopped(String expression, int maxSteps, Stop expected) {
    FormulaProblem.withModel(
        FormulaProblem.read(
            """
            parameters: [{name: x, prior: {type: normal, mean: 0, sd: 1}}]
            observations: [{name: d, value: -1, sd: 0.1}]
            model: {type: formula, expression: %s}
            """
                .formatted(expression)),
        model -> {
          Perturbation perturbation = new Perturbation(new double[] {1}, new double[1]);
          assertThat(new TrustRegionSolver(2e-3, maxSteps).solve(perturbation, model).stop())
              .isEqualTo(expected);
        });
  }

  private static void assertAgreement(ProblemDefinition problem, boolean fromOurs, int solves) {
    int data = problem.observations().fittedRows().length;
    FormulaProblem.withModel(
        problem,
        model -> {
          for (int i = 0; i < solves; i++) {
            Perturbation perturbation =
                Perturbation.draw(problem.prior().dimension(), data, RandomStream.of(1, "test", i));
            Solution solution = SOLVER.solve(perturbation, model);
            assertThat(solution.stop()).isEqualTo(Stop.CONVERGED);

            double[] ours = solution.point().position();
            double[] gap =
                Vectors.minus(
                    ours, oracle(perturbation, fromOurs ? ours : perturbation.anchor(), model));
            Matrix jacobian = Objects.requireNonNull(solution.linear()).jacobian();
            assertThat(Math.hypot(Vectors.norm(gap), Vectors.norm(jacobian.times(gap))))
                .isLessThan(NEAR);
          }
        });
  }

  private static double[] oracle(Perturbation perturbation, double[] start, ModelAccess model) {
    return new LevenbergMarquardtOptimizer()
        .optimize(
            new LeastSquaresBuilder()
                .start(start)
                .target(stacked(perturbation.anchor(), perturbation.noise()))
                .model(
                    z -> stacked(z, model.evaluate(z).residual()), z -> stackedJacobian(z, model))
                .maxEvaluations(10_000)
                .maxIterations(10_000)
                .build())
        .getPoint()
        .toArray();
  }

  private static double[][] stackedJacobian(double[] position, ModelAccess model) {
    Point point = model.evaluate(position);
    Linearization at = Objects.requireNonNull(model.linearize(point));
    Matrix transposed = at.jacobian().transpose();
    double[][] rows = new double[position.length + point.residual().length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] =
          i < position.length
              ? Vectors.unit(position.length, i)
              : transposed.column(i - position.length);
    }
    return rows;
  }

  private static double[] stacked(double[] top, double[] bottom) {
    return DoubleStream.concat(DoubleStream.of(top), DoubleStream.of(bottom)).toArray();
  }
}
