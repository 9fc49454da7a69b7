package org.rmlkit.internal.methods.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Mode;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.diagnostics.Circumstances;
import org.rmlkit.internal.diagnostics.VerdictRules;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.KnownProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.Ability;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

class AutoSamplerTest {
  /** For each check, if the effective sample size is honest. */
  private static final double FALSE_ALARM_RATE = 1e-4;

  /** The normal quantile of that rate, on two sides. */
  private static final double STANDARD_ERRORS = 3.9;

  private static final int ESS = 1000;

  /** Makes processor time worth spending to save runs, and is still too large to emulate for. */
  private static final String TIGHT_BUDGET = "ess: " + ESS + ", max_runs: " + 100 * ESS;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "paper-1",
        "paper-2",
        "paper-2-sharp",
        "paper-3",
        "chirp",
        "cubic",
        "banana",
        "two-decays",
        "linear",
        "chirp-4",
        "sinusoid-10",
        "real/oude-korendijk",
        "real/misra1a",
        "real/rat42"
      })
  void matchesTheKnownPosteriorAndEvidence(String name) {
    KnownProblem problem = KnownProblem.named(name);

    Answer answer = problem.run("ess=" + ESS, "derivatives=finite-differences");

    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(answer.assessment().ess()).isGreaterThanOrEqualTo(ESS);
    assertThat(answer.methodReason()).isNotBlank();
    assertThat(problem.cdfError(answer)).isLessThan(problem.cdfTolerance(ESS, FALSE_ALARM_RATE));
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(problem.logEvidence(), within(STANDARD_ERRORS / Math.sqrt(ESS)));
  }

  @Test
  void isTrustedOnASmallBudget() {
    Answer answer =
        KnownProblem.named("real/oude-korendijk").run("ess=200", "derivatives=finite-differences");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.TRUSTED);
    assertThat(answer.runs().modelRuns()).isLessThanOrEqualTo(800);
  }

  @Test
  void doubtsAHundredModesFromThreeHundredRuns() {
    Answer answer = KnownProblem.named("paper-2").run("max_runs=300");

    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.DOUBTFUL);
    assertThat(answer.draws().rows()).isNotEmpty();
  }

  @Test
  void listsTheModesWithTheirMasses() {
    // Both roots are equally steep, so their masses are as the prior densities at 0 and 1.
    Answer answer = run(x -> Outcome.success(50 * x[0] * (x[0] - 1), x[1]), 2, 2, "ess: " + ESS);

    double heavier = 1 / (1 + Math.exp(-0.5));
    assertThat(answer.modes()).hasSize(2);
    Mode first = answer.modes().get(0);
    assertThat(first.mass()).isCloseTo(heavier, within(STANDARD_ERRORS * 0.5 / Math.sqrt(ESS)));
    assertThat(first.parameters()[0]).isCloseTo(0, within(0.01));
    assertThat(answer.modes().get(1).parameters()[0]).isCloseTo(1, within(0.01));
  }

  /**
   * The squared radius is χ² with four degrees of freedom under the prior, and a direction free.
   */
  @Test
  void takesAThinShellForOneModeAndSpendsFewRunsOnIt() {
    Answer answer =
        run(
            x -> Outcome.success(10 * (x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3] - 3)),
            4,
            1,
            TIGHT_BUDGET);

    double chiSquaredDensityAtThree = 3 * Math.exp(-1.5) / 4;
    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(answer.modes()).hasSize(1);
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(
            Math.log(chiSquaredDensityAtThree / 10), within(STANDARD_ERRORS / Math.sqrt(ESS)));
    // Drawing from the prior would take 17 runs for each effective draw.
    assertThat(answer.runs().modelRuns()).isLessThan(5 * ESS);
  }

  /**
   * Two precise data fix x₂ and x₃ as functions of x₀ and x₁. That leaves the prior's density on
   * this surface, whose integral and marginals a grid gives.
   */
  @Test
  void followsASurfaceTooThinToHitByChance() {
    UnaryOperator<double[]> surface =
        x -> new double[] {Math.sin(x[0]) * x[1], Math.exp(x[1] / 3) - x[0] * x[0] / 2};
    double sd = 0.002;
    Answer answer =
        run(
            x ->
                Outcome.success(
                    (x[2] - surface.apply(x)[0]) / sd, (x[3] - surface.apply(x)[1]) / sd),
            4,
            2,
            TIGHT_BUDGET);

    PlaneProblem truth = new PlaneProblem(surface);
    assertThat(answer.assessment().reasons()).isEmpty();
    assertThat(truth.cdfError(answer.draws().rows()))
        .isLessThan(PlaneProblem.cdfTolerance(ESS, FALSE_ALARM_RATE));
    assertThat(answer.logEvidence().orElseThrow())
        .isCloseTo(
            truth.logEvidence() + 2 * Math.log(sd), within(STANDARD_ERRORS / Math.sqrt(ESS)));
    assertThat(answer.runs().modelRuns()).isLessThan(10 * ESS);
  }

  @Test
  void turnsToCheckedRmlWhenModesCannotBeListed() {
    Answer answer =
        run(
            x -> {
              double[] values = new double[x.length];
              for (int i = 0; i < x.length; i++) {
                values[i] = 10 * Math.sin(2 * Math.PI * (x[i] + 0.1 * x[(i + 1) % x.length]));
              }
              return Outcome.success(values);
            },
            6,
            6,
            "ess: 100");

    assertThat(answer.method()).isEqualTo("checked-rml");
    assertThat(answer.methodReason()).contains("too many to list");
  }

  /** Prior N(0, 1) and 2x − 3 = 0 with unit noise give N(1.2, 0.2), which one solve finds. */
  @Test
  void sketchesAnAnswerBeforeAnyDrawIsRun() {
    ProblemDefinition problem = PlaneProblem.define(1, 1, "", x -> Outcome.success(2 * x[0] - 3));
    try (ForwardModel model = problem.model().open(Optional.empty(), line -> {});
        ModelRuns runs = problem.runsOf(model, OptionalInt.of(1), Optional.empty())) {
      Target target = new Target(problem, runs);
      ExactSampler sampler = new ExactSampler(target, 1, target.start(true).orElseThrow());

      sampler.advance(problem.sampler().goal());

      Sample sample = sampler.sample();
      double[][] rows = sample.body().draws().rows();
      assertThat(sample.body().proposals().rows()).isEmpty();
      assertThat(KnownProblem.shareBelow(rows, 0, 1.2 + Math.sqrt(0.2)))
          .isCloseTo(0.8413, within(STANDARD_ERRORS * 0.5 / Math.sqrt(rows.length)));
      assertThat(
              VerdictRules.assess(
                      problem,
                      target,
                      sample,
                      new Circumstances(runs.tally(), Circumstances.Ending.STILL_RUNNING, false))
                  .reasons())
          .anyMatch(reason -> reason.contains("sketch"));
    }
  }

  @Test
  void suspectsDerivativesOnWhichSolvesStall() {
    ForwardModel wrongSign =
        new ForwardModel() {
          @Override
          public Outcome evaluate(double[] x) {
            return Outcome.success(2 * x[0] - 3);
          }

          @Override
          public Set<Ability> abilities() {
            return Set.of(Ability.JACOBIAN);
          }

          @Override
          public Outcome jacobian(double[] x) {
            return Outcome.success(-2);
          }
        };

    assertThat(run(wrongSign, 1, 1, "ess: 100").assessment().warnings())
        .anyMatch(text -> text.contains("rmlkit check"));
  }

  @Test
  void warnsOfAFitFarWorseThanTheNoise() {
    Answer answer = run(x -> Outcome.success(x[0] - 9, x[0] + 9), 1, 2, "ess: 200");

    assertThat(answer.assessment().warnings()).anyMatch(text -> text.contains("far worse than"));
  }

  @Test
  void warnsOfAPosteriorInThePriorsTail() {
    Answer inTail = run(x -> Outcome.success(20 * (x[0] - 4)), 1, 1, "ess: 200");
    Answer inBulk = run(x -> Outcome.success(20 * (x[0] - 1)), 1, 1, "ess: 200");

    assertThat(inTail.assessment().warnings()).singleElement().asString().contains("upper tail");
    assertThat(inBulk.assessment().warnings()).isEmpty();
  }

  @Test
  void warnsOfAPosteriorAtABound() {
    Answer answer =
        KnownProblem.run(
            FormulaProblem.read(
                """
                parameters: [{name: p, prior: {type: uniform, min: 0, max: 1}}]
                observations: [{name: d, value: 1.03, sd: 0.01}]
                model: {type: formula, expression: p}
                """),
            OptionalInt.empty());

    assertThat(answer.assessment().warnings()).anyMatch(text -> text.contains("upper bound, 1"));
  }

  private static Answer run(ForwardModel model, int size, int data, String sampler) {
    return KnownProblem.run(PlaneProblem.define(size, data, sampler, model), OptionalInt.empty());
  }
}
