package org.rmlkit.internal.results.content;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rmlkit.internal.answer.Explanation;

class ForecastSummaryTest {
  @ParameterizedTest
  @CsvSource({
    "0.4812, 0.0158, 1000, 48% ± 2%",
    "0.0213, 0.0046, 1000, 2.1% ± 0.5%",
    "0.4, 0.17, 8, 40% ± 17%",
    "0, 0.001, 1000, under 0.3%",
    "1, 0.0172, 57, over 94%",
    "0.999, 0.0014, 1000, over 99.6%"
  })
  void aProbabilityHasItsErrorAndIsNeverCertain(
      double value, double error, double ess, String text) {
    Statistics any = Statistics.of(new double[] {0, 1});
    assertThat(
            new ForecastSummary(
                    "f", 0, 0, any, ess, Optional.empty(), value, error, 0, Explanation.NONE)
                .chance())
        .isEqualTo(text);
  }
}
