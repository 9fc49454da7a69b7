package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.algebra.Vectors;

/**
 * How much each entry of x matters to the data: the prior variance of its slope in the regression.
 * Each fit revises it by MacKay's rule, as the slope found over the slope that chance would give.
 *
 * <p>A few hundred runs say little about one entry among thousands. So entries borrow from their
 * family: those whose names differ only in digits, such as the cells of one layer.
 */
final class Relevance {
  /** Slopes of pure chance are simulated this many times; more give no better draws. */
  private static final int SIMULATIONS = 32;

  /** An entry's family counts as much as one well-measured slope of its own. */
  private static final double FAMILY_WEIGHT = 1;

  /** All entries together count for little, but keep a family of one from vanishing. */
  private static final double OVERALL_WEIGHT = 0.1;

  private static final Pattern DIGITS = Pattern.compile("[0-9]+");

  private final int[] familyOf;
  private final int familyCount;
  private double[] variances;

  Relevance(List<String> entryNames) {
    Map<String, Integer> families = new HashMap<>();
    familyOf = new int[entryNames.size()];
    for (int entry = 0; entry < familyOf.length; entry++) {
      String family = DIGITS.matcher(entryNames.get(entry)).replaceAll("");
      familyOf[entry] = families.computeIfAbsent(family, unused -> families.size());
    }
    familyCount = families.size();
    variances = new double[familyOf.length];
    int[] sizes = new int[familyCount];
    Arrays.stream(familyOf).forEach(family -> sizes[family]++);
    // One cell of many matters less than a parameter that acts on them all, but not in proportion.
    Arrays.setAll(variances, entry -> 1 / Math.sqrt(sizes[familyOf[entry]]));
  }

  double[] variances() {
    return variances;
  }

  /** Revises the variances by a fit that was made with them. */
  void learnFrom(Regression regression) {
    double[] weights = new double[regression.fits().size()];
    // A component counts as far as the data inform it.
    Arrays.setAll(weights, c -> 1 - 1 / (1 + regression.priorCovariance()[c][c]));
    if (Vectors.sum(weights) > 0) {
      revise(found(regression, weights), expected(regression, weights));
    }
  }

  /** Returns each entry's squared slope over its prior variance, summed over the components. */
  private double[] found(Regression regression, double[] weights) {
    double[] found = new double[variances.length];
    for (int c = 0; c < weights.length; c++) {
      RidgeFit fit = regression.fits().get(c);
      double[] slope = regression.slopes()[c];
      Vectors.addScaled(
          found, weights[c] / (fit.ratio() * fit.bendVariance()), Vectors.product(slope, slope));
    }
    double[] ones = new double[found.length];
    Arrays.fill(ones, 1);
    double[] squaredScales = regression.kernel().scaled(regression.kernel().scaled(ones));
    Arrays.setAll(found, entry -> found[entry] / squaredScales[entry]);
    return found;
  }

  /** Returns what that sum would be on average, were the variances right. */
  private double[] expected(Regression regression, double[] weights) {
    RunKernel kernel = regression.kernel();
    RandomStream random = RandomStream.of(0, "relevance", kernel.runCount());
    double share = Vectors.sum(weights) / SIMULATIONS;
    double[][] runWeights = new double[SIMULATIONS][];
    int component = 0;
    double covered = weights[0];
    for (int i = 0; i < SIMULATIONS; i++) {
      while (covered < (i + 0.5) * share) {
        covered += weights[++component];
      }
      RidgeFit fit = regression.fits().get(component);
      runWeights[i] =
          Vectors.scaled(
              Math.sqrt(fit.ratio()),
              kernel.factor(fit.step()).solveUpper(random.normals(kernel.runCount())));
    }
    double[] expected = new double[variances.length];
    for (double[] slope : kernel.combine(runWeights)) {
      Vectors.addScaled(expected, share, Vectors.product(slope, slope));
    }
    return expected;
  }

  private void revise(double[] found, double[] expected) {
    double[] sizes = new double[familyCount];
    double[] familyVariance = new double[familyCount];
    double[] familyFound = new double[familyCount];
    double[] familyExpected = new double[familyCount];
    for (int entry = 0; entry < found.length; entry++) {
      // A noise parameter has no features, and says nothing of its family.
      if (expected[entry] > 0) {
        sizes[familyOf[entry]]++;
        familyVariance[familyOf[entry]] += variances[entry];
        familyFound[familyOf[entry]] += found[entry];
        familyExpected[familyOf[entry]] += expected[entry];
      }
    }
    double overall = Vectors.sum(familyVariance) / Vectors.sum(sizes);
    double[] revised = new double[found.length];
    for (int entry = 0; entry < found.length; entry++) {
      int family = familyOf[entry];
      double mean = familyVariance[family] / Math.max(1, sizes[family]);
      double ofFamily =
          (mean * familyFound[family] + OVERALL_WEIGHT * overall)
              / (familyExpected[family] + OVERALL_WEIGHT);
      revised[entry] =
          (variances[entry] * found[entry] + FAMILY_WEIGHT * ofFamily)
              / (expected[entry] + FAMILY_WEIGHT);
    }
    variances = Vectors.scaled(1 / overall, revised);
  }
}
