package org.rmlkit.examples.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rmlkit.Problem;

class ScoreTest {
  /**
   * Plain RML draws independently from a linear problem's posterior. The mean squared CDF error of
   * one parameter has a relative sd of 0.9, so that of 200 seeds is within 35% at 5 standard
   * errors.
   */
  @Test
  void trueEssOfIndependentDrawsIsTheirNumber() {
    Path file = Path.of(System.getProperty("rmlkit.checkout"), "examples/problems/linear.yaml");
    Reference truth = Reference.beside(file);

    List<Score.Run> runs =
        IntStream.range(0, 200)
            .mapToObj(
                seed -> Problem.read(file, "sampler={method: rml, ess: 16, seed: " + seed + "}"))
            .map(problem -> Score.Run.of(problem.run(), truth))
            .toList();

    assertThat(1 / Score.of(runs, truth).trueEss()).isCloseTo(1 / 16.0, withinPercentage(35));
  }

  @Test
  void onlyATrustedRunMisleads() {
    OptionalDouble none = OptionalDouble.empty();

    assertThat(new Score.Run(1, 100, true, 0.24, 0, none, false).misleads()).isFalse();
    assertThat(new Score.Run(1, 100, true, 0.26, 0, none, false).misleads()).isTrue();
    assertThat(new Score.Run(1, 100, true, 0, 0, OptionalDouble.of(0.2), false).misleads())
        .isTrue();
    assertThat(new Score.Run(1, 100, true, 0, 0, none, true).misleads()).isTrue();
    assertThat(new Score.Run(1, 100, false, 0.9, 0, none, false).misleads()).isFalse();
  }
}
