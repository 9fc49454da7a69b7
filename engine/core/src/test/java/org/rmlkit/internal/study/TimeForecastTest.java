package org.rmlkit.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class TimeForecastTest {
  private final TimeForecast forecast = new TimeForecast();

  private void round(double seconds, long runs, double runsLeft) {
    forecast.roundEnded(seconds, runs, runs, OptionalDouble.of(runsLeft));
  }

  @Test
  void aSteadyStudyIsForecastAtItsPace() {
    round(10, 100, 900);
    assertThat(forecast.secondsLeft(10, 100, 100)).isEmpty();
    round(20, 200, 800);

    assertThat(forecast.secondsLeft(30, 300, 300).orElseThrow()).isCloseTo(70, within(1e-9));
  }

  @Test
  void aGoalThatKeepsRecedingIsNotForecast() {
    round(100, 100_000, 50);
    round(101, 101_000, 50);

    assertThat(forecast.secondsLeft(101, 101_000, 101_000)).isEmpty();
  }

  @Test
  void aForecastThatHasBeenOverrunIsWithdrawn() {
    round(10, 100, 200);
    round(20, 200, 100);

    assertThat(forecast.secondsLeft(40, 400, 400)).isEmpty();
  }

  @Test
  void timeSpentBetweenRunsCounts() {
    round(1, 1000, 200);
    round(51, 1100, 100);

    assertThat(forecast.secondsLeft(51, 1100, 1100).orElseThrow()).isCloseTo(50, within(1e-9));
  }
}
