package org.rmlkit.internal.reading.observations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.rmlkit.internal.methods.FormulaProblem;

class UnreadKeysTest {
  private static List<String> warnings(String keys, String expression) {
    return FormulaProblem.read(
            """
        parameters: [{name: c, prior: {type: normal, mean: 0, sd: 1}}]
        observations: [{value: 10, sd: 0.3, %s}]
        model: {type: formula, expression: "%s"}
        """
                .formatted(keys, expression))
        .observations()
        .warnings();
  }

  @Test
  void keysThatNothingReadsAreNamed() {
    assertThat(warnings("transform: log, distribution: laplace, dose: 2", "c*dose"))
        .singleElement()
        .asString()
        .contains("Nothing reads 'transform', 'distribution' in")
        .doesNotContain("dose");
  }

  @Test
  void labelsAndTimesAreLeftAlone() {
    assertThat(warnings("t: 3, well: A, group: heads, unit: m", "c")).isEmpty();
  }
}
