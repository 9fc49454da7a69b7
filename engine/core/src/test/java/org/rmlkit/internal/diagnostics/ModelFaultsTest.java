package org.rmlkit.internal.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rmlkit.internal.methods.FormulaProblem;
import org.rmlkit.internal.methods.PlaneProblem;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.spi.Outcome;

/** Faults of a model or its data that a study notices from its own runs, under any method. */
class ModelFaultsTest {
  private final List<String> messages = Collections.synchronizedList(new ArrayList<>());

  private List<String> warnings(ProblemDefinition problem) {
    StudyListener listener =
        new StudyListener() {
          @Override
          public void message(String line) {
            messages.add(line);
          }
        };
    return Calibration.run(problem, new StudyOptions(OptionalInt.of(1), Optional.empty(), listener))
        .assessment()
        .warnings();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "pcn"})
  void aDeafModelIsNamedEarlyAndInTheSummary(String method) {
    List<String> warnings =
        warnings(
            PlaneProblem.define(2, 1, "ess: 60, method: " + method, x -> Outcome.success(1.2)));

    assertThat(warnings).anyMatch(text -> text.startsWith("No output responds to any parameter"));
    assertThat(messages).filteredOn(text -> text.contains("No output responds")).hasSize(1);
  }

  @Test
  void aModelThatDoesNotRepeatItselfIsNamed() {
    Random noise = new Random(1);

    assertThat(
            warnings(
                PlaneProblem.define(
                    1,
                    2,
                    "ess: 60, max_runs: 5000",
                    x -> Outcome.success(5 * x[0] + noise.nextGaussian() / 2, x[0]))))
        .anyMatch(text -> text.startsWith("The model does not repeat itself"));
  }

  @Test
  void aRoundedModelRepeatsItself() {
    assertThat(
            warnings(
                PlaneProblem.define(
                    1,
                    1,
                    "ess: 60, max_runs: 5000",
                    x -> Outcome.success(Math.rint(50 * x[0]) / 10))))
        .noneMatch(text -> text.contains("repeat") || text.contains("responds"));
  }

  @ParameterizedTest
  @CsvSource({"-9999, true", "-999.25, true", "1.0E30, true", "1500, false"})
  void aRowThatNothingFitsIsNamed(String value, boolean isFlag) {
    List<String> warnings =
        warnings(
            FormulaProblem.read(
                """
        parameters: [{name: a, prior: {type: uniform, min: 0, max: 1}}]
        observations:
          - {name: first, t: 1, value: 0.5, sd: 0.1}
          - {name: second, t: 2, value: %s, sd: 0.1}
          - {name: third, t: 3, value: 1.5, sd: 0.1}
        model: {type: formula, expression: a*t}
        sampler: {ess: 60, max_runs: 3000}
        """
                    .formatted(value)));

    String row = "'second' (observation 2) is " + value;
    assertThat(warnings)
        .anyMatch(text -> text.contains("It misses most: " + row))
        .noneMatch(text -> text.contains("'first'"));
    assertThat(messages).anyMatch(text -> text.contains(row));
    assertThat(messages.stream().anyMatch(text -> text.contains("missing: [" + value + "]")))
        .isEqualTo(isFlag);
  }
}
