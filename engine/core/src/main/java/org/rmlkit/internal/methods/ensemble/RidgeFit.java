package org.rmlkit.internal.methods.ensemble;

import org.rmlkit.internal.algebra.Cholesky;
import org.rmlkit.internal.algebra.Vectors;

/**
 * The fit of one output over the runs, at the ratio ρ of slope to bend that makes it likeliest.
 *
 * @param step that of ρ; see {@link RunKernel#ratio}
 * @param runWeights α, the runs' values times the inverse of their covariance
 * @param bendVariance the variance that the slope leaves unexplained at a typical central run
 */
record RidgeFit(int step, double[] runWeights, double bendVariance) {
  /** Fits values that have been centred. */
  static RidgeFit of(RunKernel kernel, double[] values) {
    int best = 0;
    double least = deviance(kernel.factor(0), values);
    // The likelihood is flat while ρ is too small to matter, so one step that fails ends nothing.
    for (int step = 1; step < RunKernel.RATIOS && step <= best + 2; step++) {
      double deviance = deviance(kernel.factor(step), values);
      if (deviance < least) {
        least = deviance;
        best = step;
      }
    }
    double[] runWeights = kernel.factor(best).solve(values);
    return new RidgeFit(best, runWeights, Vectors.dot(runWeights, values) / values.length);
  }

  /** Returns −2 log of the marginal likelihood at the best overall scale, up to a constant. */
  private static double deviance(Cholesky factor, double[] values) {
    return values.length * Math.log(Vectors.squaredNorm(factor.solveLower(values)))
        + factor.logDeterminant();
  }

  double ratio() {
    return RunKernel.ratio(step);
  }
}
