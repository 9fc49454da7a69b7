package org.rmlkit.internal.search;

import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Mode;

/**
 * What the solves showed of the landscape.
 *
 * @param solves how many started at random, counted as draws from the prior
 * @param roughShare the share of tight solves that stalled, as at a kink
 * @param bestMisfit the smallest ½|r|² seen
 * @param treacherous whether plateaus or local minima could hide a better fit
 */
public record SearchFindings(
    double solves,
    double roughShare,
    double bestMisfit,
    boolean treacherous,
    OptionalDouble unseenMass,
    List<Mode> modes) {

  /** Returns the search of a method that lists no modes. */
  public static SearchFindings unlisted(double solves, double roughShare, double bestMisfit) {
    return new SearchFindings(
        solves, roughShare, bestMisfit, false, OptionalDouble.empty(), List.of());
  }

  public SearchFindings treacherousIf(boolean condition) {
    return new SearchFindings(solves, roughShare, bestMisfit, condition, unseenMass, modes);
  }

  /** Returns the most unseen mass that leaves a sample of this effective size undisturbed. */
  public static double tolerableUnseenMass(double ess) {
    return Math.min(0.05, 0.25 / Math.sqrt(ess));
  }

  /**
   * Tells whether a misfit is far above what m whitened residuals allow: beyond the 1 − 10⁻⁶
   * quantile of χ², by Wilson and Hilferty's approximation.
   */
  public static boolean isPoorFit(double misfit, int residualCount) {
    double variance = 2.0 / (9 * residualCount);
    return 2 * misfit > residualCount * Math.pow(1 - variance + 4.75 * Math.sqrt(variance), 3);
  }
}
