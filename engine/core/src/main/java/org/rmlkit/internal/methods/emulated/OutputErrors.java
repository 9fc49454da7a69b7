package org.rmlkit.internal.methods.emulated;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Predictions;
import org.rmlkit.internal.emulation.Completion;
import org.rmlkit.internal.target.Point;

/** How far the emulated outputs at the draws are from the model's. */
record OutputErrors(FreshRunTest test, Completion completion) {
  /** A forecast that is followed to this share of its range has a shape that carries on beyond. */
  private static final double EXACT_SHARE = 1e-4;

  /**
   * Returns the root mean square error of each output; NaN without a test. That of a forecast also
   * covers what so few runs cannot have shown.
   */
  double[] of(Predictions emulated, int outputCount, int[] forecastRows) {
    double[] errors = measured(outputCount);
    List<Point> tests =
        test.pairs().stream().map(FreshRunTest.Pair::run).filter(Point::isUsable).toList();
    for (int row : tests.isEmpty() ? new int[0] : forecastRows) {
      double[] real = completion.realValues(row);
      DoubleSummaryStatistics tested =
          tests.stream().mapToDouble(run -> run.predicted()[row]).summaryStatistics();
      if (tested.getMin() == tested.getMax()) {
        errors[row] = Math.max(errors[row], offPlateau(real, tested.getMin(), tests.size()));
      } else if (errors[row] > EXACT_SHARE * (tested.getMax() - tested.getMin())) {
        errors[row] = Math.max(errors[row], beyondRuns(real, emulated, row));
      }
    }
    return errors;
  }

  private double[] measured(int outputCount) {
    double[] squares = new double[outputCount];
    double[] shares = test.shares();
    double total = 0;
    for (int i = 0; i < shares.length; i++) {
      Point run = test.pairs().get(i).run();
      if (run.isUsable()) {
        double[] error = completion.errorsAt(run, test.emulator());
        Vectors.addScaled(squares, shares[i], Vectors.product(error, error));
        total += shares[i];
      }
    }
    return Arrays.stream(Vectors.scaled(1 / total, squares)).map(Math::sqrt).toArray();
  }

  /** Where all tests gave one value, as a spill of 0, the next could be like the nearest other. */
  private static double offPlateau(double[] real, double plateau, int tests) {
    return Arrays.stream(real)
            .map(value -> Math.abs(value - plateau))
            .filter(gap -> gap > 0)
            .min()
            .orElse(0)
        / Math.sqrt(tests + 1.0);
  }

  /** Counts as error all that the draws have beyond the range of the real runs. */
  private static double beyondRuns(double[] real, Predictions emulated, int row) {
    DoubleSummaryStatistics range = Arrays.stream(real).summaryStatistics();
    double[] squares =
        Arrays.stream(emulated.values())
            .mapToDouble(outputs -> outputs[row])
            .map(value -> Math.max(0, Math.max(range.getMin() - value, value - range.getMax())))
            .map(excess -> excess * excess)
            .toArray();
    return Math.sqrt(Vectors.dot(emulated.weights(), squares));
  }
}
