package org.rmlkit.internal.emulation;

import java.util.Arrays;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;

/**
 * The range of each output over the real runs, by which emulated outputs are scored. An emulator
 * that takes a mean count of almost 0 to below 0 would cut a hole in the posterior, where no test
 * would ever go. Held within the range it errs toward too much density, which tests do find.
 */
record OutputRange(Likelihood likelihood, double[] lowest, double[] highest) {
  static OutputRange empty(Likelihood likelihood) {
    return new OutputRange(likelihood, new double[0], new double[0]);
  }

  /** Returns the range with one more run. Under known Gaussian errors no output is impossible. */
  OutputRange with(double[] outputs) {
    if (likelihood.isKnownGaussian() || outputs.length == 0) {
      return this;
    }
    double[] low = outputs.clone();
    double[] high = outputs.clone();
    for (int row = 0; row < lowest.length; row++) {
      low[row] = Math.min(low[row], lowest[row]);
      high[row] = Math.max(high[row], highest[row]);
    }
    return new OutputRange(likelihood, low, high);
  }

  /** Scores emulated outputs as they are or, if they are impossible, held within the range. */
  Point score(double[] position, double[] parameters, double[] outputs) {
    Point plain = likelihood.point(position, parameters, outputs);
    if (plain.isUsable() || lowest.length == 0) {
      return plain;
    }
    double[] held = outputs.clone();
    Arrays.stream(likelihood.fittedRows())
        .forEach(row -> held[row] = Math.max(lowest[row], Math.min(highest[row], held[row])));
    return likelihood.point(position, parameters, held);
  }
}
