package org.rmlkit.internal.methods.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.answer.Answer;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.toy.PriorDrawsMethod;
import org.rmlkit.internal.plugin.PluginRegistry;
import org.rmlkit.internal.reading.ProblemReader;
import org.rmlkit.internal.study.Calibration;
import org.rmlkit.internal.study.StudyListener;
import org.rmlkit.internal.study.StudyOptions;
import org.rmlkit.spi.InvalidInputException;

/** A method needs its folder and one line of registration, and nothing else knows of it. */
class MethodsTest {
  private static final Methods METHODS = Methods.BUNDLED.with(new PriorDrawsMethod());

  @Test
  void aNewMethodIsReadRunAndJudged() {
    Answer answer = run(Map.of("method", "prior-draws", "ess", 60, "width", 2));

    assertThat(answer.method()).isEqualTo("prior-draws");
    assertThat(answer.draws().rows()).hasNumberOfRows(60);
    assertThat(answer.tuning()).containsEntry("width", 2.0);
    assertThat(answer.assessment().verdict()).isEqualTo(Verdict.APPROXIMATE);
    assertThat(answer.assessment().reasons()).containsExactly("prior-draws ignores the data.");
    assertThat(answer.assessment().warnings()).noneMatch(text -> text.contains("no effect"));
  }

  @Test
  void itsSettingIsChecked() {
    assertThatThrownBy(() -> run(Map.of("method", "prior-draws", "width", -1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'width' is -1. Give a value above 0");
  }

  @Test
  void aSettingOfAnotherMethodGetsAWarning() {
    Answer answer = run(Map.of("method", "mixture-rml", "ess", 60, "beta", 0.5));

    assertThat(answer.assessment().warnings())
        .anyMatch(text -> text.startsWith("sampler.beta has no effect: it belongs to pcn"));
  }

  private static Answer run(Map<String, ?> sampler) {
    Map<String, ?> problem =
        Map.of(
            "parameters",
                List.of(Map.of("name", "x", "prior", Map.of("type", "normal", "mean", 0, "sd", 1))),
            "observations", List.of(Map.of("value", 0.5, "sd", 1)),
            "model", Map.of("type", "formula", "expression", "x"),
            "sampler", sampler);
    return Calibration.run(
        ProblemReader.read(problem, Path.of(""), PluginRegistry.load(List.of()), METHODS),
        new StudyOptions(OptionalInt.empty(), Optional.empty(), new StudyListener() {}),
        METHODS);
  }
}
