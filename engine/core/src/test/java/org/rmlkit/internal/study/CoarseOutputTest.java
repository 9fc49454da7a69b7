package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.ModelRuns;
import org.rmlkit.internal.runs.Phase;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;
import org.rmlkit.spi.Outcome;

/** With g = (a + b, a) and a = 2 + z/2, the posterior is Gaussian and G is known. */
class CoarseOutputTest extends StudyTestBase {
  private void print(String format) {
    simulator = (start, x) -> Outcome.success(shown(format, x[0] + x[1]), shown(format, x[0]));
  }

  private static double shown(String format, double value) {
    return switch (format) {
      case "float32" -> (float) value;
      case "jitter" -> value + 1e-6 * new Random(Double.hashCode(value)).nextGaussian();
      default -> Double.parseDouble(String.format(Locale.ROOT, format, value));
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"float32", "%.5e", "%.4f", "jitter"})
  void differencesStayAccurate(String format) {
    print(format);
    ProblemDefinition problem = problem();
    try (ModelRuns runs =
        problem.runsOf(
            problem.model().open(Optional.empty(), messages::add),
            OptionalInt.of(1),
            Optional.empty())) {
      Target target = new Target(problem, runs);
      Point centre = target.start(true).orElseThrow();
      double[] column =
          target
              .each(Phase.EXPLORING, 1, 4, (i, model) -> model.linearize(centre))
              .get(0)
              .jacobian()
              .column(0);
      assertThat(column).containsExactly(new double[] {2.5, 2.5}, within(0.05));
      assertThat(target.derivatives().precision().isNoisy()).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"1, %.16e, false", "0, %.16e, false", "1, %.5e, true", "0, %.5e, true"})
  void aPlateauAtTheCentreIsJudgedByTheDigitsBeyondIt(double level, String format, boolean noisy) {
    simulator =
        (start, x) ->
            Outcome.success(shown(format, level + Math.max(0, Math.abs(x[0] - 2) - 0.1)), level);
    ProblemDefinition problem = problem();
    try (ModelRuns runs =
        problem.runsOf(
            problem.model().open(Optional.empty(), messages::add),
            OptionalInt.of(1),
            Optional.empty())) {
      Target target = new Target(problem, runs);
      assertThat(target.start(true)).isPresent();
      assertThat(target.derivatives().precision().isNoisy()).isEqualTo(noisy);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"float32", "%.5e"})
  void thePosteriorIsRight(String format) {
    print(format);
    Answer answer = study("sampler.ess=400");

    // The precision matrix is [[54, 25], [25, 26]], and it maps the mean to (133, 75).
    double mean = (26 * 133 - 25 * 75) / 779.0;
    double standardError = Math.sqrt(26 / 779.0 / 400);
    double criticalValue = 4.9; // a false alarm once in a million
    assertThat(Arrays.stream(answer.draws().rows()).mapToDouble(row -> row[0]).average())
        .hasValueCloseTo(mean, within(criticalValue * standardError));
    assertThat(answer.assessment().ess()).isGreaterThanOrEqualTo(400);
  }
}
