package org.rmlkit.internal.methods.auto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.BentPlanes;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Which method a budget gets, and that each budget gets an answer. */
class RoutesTest {
  private static final int DATA = 5;

  private final List<String> messages = new ArrayList<>();
  private final List<Optional<Answer>> interimsAtNews = new ArrayList<>();
  private Optional<Answer> interim = Optional.empty();

  @ParameterizedTest
  @CsvSource({"auto, 330, false", "auto, 100, true", "auto, 15, false", "weighted-rml, 330, false"})
  void aBudgetTooSmallForTheMethodGivesAnEnsemble(String method, int size, boolean adjoint) {
    Answer answer =
        run(new BentPlanes(size, DATA, adjoint), size, DATA, "max_runs: 150, method: " + method);

    assertThat(answer.method()).isEqualTo("ensemble-rml");
    assertThat(answer.methodReason()).contains("model runs", "max_runs");
    assertThat(answer.draws().rows().length).isGreaterThan(10);
    assertThat(answer.runs().modelRuns()).isBetween(145L, 150L);
  }

  @ParameterizedTest
  @CsvSource({"auto", "ensemble-rml", "weighted-rml", "pcn"})
  void everyBudgetGivesADraw(String method) {
    for (int budget : new int[] {1, 2, 3, 5, 9, 14, 22}) {
      String sampler = "max_runs: " + budget + ", method: " + method;

      assertThat(run(new BentPlanes(50, DATA, false), 50, DATA, sampler).draws().rows())
          .isNotEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "ess: 100, mixture-rml",
    "'ess: 100, emulate: true', emulated-rml",
    "max_runs: 200, emulated-rml",
    "'max_runs: 200, emulate: false', mixture-rml"
  })
  void fewParametersAreEmulatedAsAskedOrWhereTheBudgetIsSmall(String sampler, String method) {
    assertThat(run(new BentPlanes(2, 1, false), 2, 1, sampler).method()).isEqualTo(method);
  }

  @Test
  void withNoBudgetTheEnsembleComesFirstAndAnExactMethodFollows() {
    Answer answer = run(x -> Outcome.success(Vectors.sum(x) / 3 - 1), 45, 1, "ess: 100");

    assertThat(messages)
        .satisfiesExactly(
            first ->
                assertThat(first)
                    .contains("an ensemble comes first", "from about", "nearly linear"),
            second -> assertThat(second).contains("ensemble is ready", "would take about"));
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(interimsAtNews).hasSize(2);
    Answer ready = interimsAtNews.get(1).orElseThrow();
    assertThat(ready.method()).isEqualTo("ensemble-rml");
    assertThat(ready.draws().rows().length).isGreaterThanOrEqualTo(100);
    assertThat(ready.assessment().reasons())
        .noneMatch(text -> text.contains("draws of the priors"));
  }

  @Test
  void theEnsembleIsNotBlamedForTheExactMethodsDraws() {
    ProblemDefinition problem =
        PlaneProblem.define(45, 1, "ess: 100", x -> Outcome.success(Vectors.sum(x) / 3 - 1));
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {});
        ModelRuns runs = problem.runsOf(model, OptionalInt.of(1), Optional.empty())) {
      Target target = new Target(problem, runs);
      Sampler auto = new AutoSampler(target, problem.sampler(), target.start(false).orElseThrow());
      while (!auto.isFinished(problem.sampler().goal())) {
        auto.advance(problem.sampler().goal());
        Sample sample = auto.sample();
        if (sample.method().key().equals("ensemble-rml")) {
          assertThat(sample.remarks().warnings()).noneMatch(text -> text.contains("sketch"));
        }
      }
    }
  }

  private Answer run(ForwardModel model, int size, int data, String sampler) {
    StudyListener listener =
        new StudyListener() {
          @Override
          public void message(String line) {
            messages.add(line);
            interimsAtNews.add(interim);
          }

          @Override
          public void interim(Answer answer) {
            interim = Optional.of(answer);
          }
        };
    return Calibration.run(
        PlaneProblem.define(size, data, sampler, model),
        new StudyOptions(OptionalInt.empty(), Optional.empty(), listener));
  }
}
