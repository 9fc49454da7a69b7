package org.rmlkit.internal.report.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class AxisTest {
  @Test
  void aLogAxisOfUnderADecadeIsLabelledAlongItsWholeLength() {
    Axis axis = new Axis("", Axis.Scale.LOG, Math.log10(0.25), Math.log10(2.2));
    assertThat(axis.ticks(240, Plot::lengthAcross))
        .extracting(Axis.Tick::text)
        .containsExactly("0.5", "1", "2");
  }

  @Test
  void everyTickSaysWhereItIs() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      boolean log = trial % 2 == 0;
      double unit = log ? 10 : Math.pow(10, random.nextInt(-20, 20));
      double from = unit * random.nextGaussian();
      double length = unit * Math.pow(10, random.nextDouble(-6, 0.5));
      Axis axis = new Axis("", log ? Axis.Scale.LOG : Axis.Scale.LINEAR, from, from + length);
      List<Axis.Tick> ticks = axis.ticks(random.nextInt(150, 400), Plot::lengthAcross);

      assertThat(ticks).as("%s", axis).isNotEmpty();
      for (Axis.Tick tick : ticks) {
        double said = Double.parseDouble(tick.text());
        assertThat(log ? Math.log10(said) : said)
            .as("%s", axis)
            .isCloseTo(tick.position(), within(1e-6 * length))
            .isCloseTo(from + length / 2, within(0.501 * length));
      }
    }
  }
}
