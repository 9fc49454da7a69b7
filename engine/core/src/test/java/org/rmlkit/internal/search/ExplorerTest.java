package org.rmlkit.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

class ExplorerTest {
  private static void search(ProblemDefinition problem, Consumer<Explorer> check) {
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {});
        ModelRuns runs = problem.runsOf(model, OptionalInt.of(1), Optional.empty())) {
      Target target = new Target(problem, runs);
      Explorer explorer =
          new Explorer(target, problem.sampler().seed(), target.start(true).orElseThrow());
      Goal goal = problem.sampler().goal();
      while (explorer.wantsMore(goal) && !target.isExhausted()) {
        explorer.advance(goal);
      }
      check.accept(explorer);
    }
  }

  /** The first two seeds are ones at which an estimate of the unseen mass falls to 0 too early. */
  @ParameterizedTest
  @CsvSource({
    "hard/three-peaks, 2, 6",
    "hard/three-decays, 2, 6",
    "adversarial/unlike-decays, 1, 6",
    "adversarial/four-peaks, 1, 24"
  })
  void findsEveryOrderOfParametersThatSwapRoles(String name, int seed, int orders) {
    search(
        KnownProblem.named(name).read("ess=200", "seed=" + seed),
        explorer -> {
          ModeCatalogue catalogue = explorer.catalogues().get(0);
          assertThat(catalogue.modes())
              .filteredOn(mode -> mode.logMass() > catalogue.logMass() - 8)
              .hasSize(orders);
          assertThat(catalogue.stoppingRule().rivals()).hasSize(1);
        });
  }

  @Test
  void looksBeyondTheNarrowEndOfAFunnel() {
    search(
        KnownProblem.named("adversarial/groups-50").read("ess=200", "seed=1"),
        explorer -> assertThat(explorer.obstacle()).contains(Obstacle.FUNNEL));
  }

  @Test
  void tellsAStepFromAParameterThatDoesNothing() {
    search(
        PlaneProblem.define(2, 1, "ess: 200", x -> Outcome.success(3 * x[0] + 9 * Math.rint(x[1]))),
        explorer -> assertThat(explorer.obstacle()).contains(Obstacle.STEPS));
    search(
        PlaneProblem.define(2, 1, "ess: 200", x -> Outcome.success(3 * x[0])),
        explorer -> assertThat(explorer.doubt()).isEmpty());
  }

  @Test
  void doubtsASearchThatTheBudgetCutShort() {
    KnownProblem problem = KnownProblem.named("hard/ladder-12-peaks");

    search(
        problem.read("ess=200", "max_runs=1200"),
        explorer -> assertThat(explorer.doubt().orElseThrow()).contains("cut short"));
    search(problem.read("ess=200"), explorer -> assertThat(explorer.doubt()).isEmpty());
  }
}
