package org.rmlkit.internal.search.solve;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.methods.BentPlanes;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.search.solve.Solution.Stop;
import org.rmlkit.spi.Outcome;

class QuasiNewtonSolverTest {
  private static final QuasiNewtonSolver SOLVER = new QuasiNewtonSolver(0.01);

  /** A pair can have two minima, so the other solver starts at this one's end. */
  @Test
  void endsAtAMinimumOfTheTrustRegionSolver() {
    FormulaProblem.withModel(
        PlaneProblem.define(100, 20, "", new BentPlanes(100, 20, true)),
        model -> {
          for (int index = 0; index < 5; index++) {
            Perturbation perturbation =
                Perturbation.draw(100, 20, RandomStream.of(1, "test", index));

            Solution ours = SOLVER.solve(perturbation, model);

            Solution other =
                TrustRegionSolver.TIGHT.solve(
                    perturbation, ours.point(), model, TrustRegionSolver.Watcher.NONE);
            assertThat(ours.stop()).isEqualTo(Stop.CONVERGED);
            assertThat(
                    Math.sqrt(
                        Vectors.squaredDistance(ours.point().position(), other.point().position())))
                .isLessThan(20 * SOLVER.tolerance());
          }
        });
  }

  @Test
  void saysThatAFailingRegionBlockedIt() {
    FormulaProblem.withModel(
        PlaneProblem.define(
            1,
            1,
            "",
            x -> x[0] > 1 ? Outcome.failure("too large") : Outcome.success(10 * (x[0] - 2))),
        model -> {
          Solution solution = SOLVER.solve(Perturbation.none(1, 1), model);

          assertThat(solution.stop()).isEqualTo(Stop.BLOCKED);
          assertThat(solution.point().position()[0]).isBetween(0.9, 1.0);
        });
  }
}
