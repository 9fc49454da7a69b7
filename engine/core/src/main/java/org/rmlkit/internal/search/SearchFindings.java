package org.rmlkit.internal.search;

import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Mode;

/**
 * What the solves showed of the landscape.
 *
 * @param solves how many started at random, counted as draws from the prior
 * @param roughShare the share of tight solves that stalled, as at a kink
 * @param treacherous whether plateaus or local minima could hide a better fit
 */
public record SearchFindings(
    double solves,
    double roughShare,
    boolean treacherous,
    OptionalDouble unseenMass,
    List<Mode> modes) {
  /** However small the sample, a missing twentieth would show in a 90% interval. */
  private static final double MOST_UNSEEN_MASS = 0.05;

  /** Half the standard error of a median's level, 0.5/√ess, is lost in the noise. */
  private static final double UNSEEN_STANDARD_ERRORS = 0.25;

  /** Returns the search of a method that lists no modes. */
  public static SearchFindings unlisted(double solves, double roughShare) {
    return new SearchFindings(solves, roughShare, false, OptionalDouble.empty(), List.of());
  }

  public SearchFindings treacherousIf(boolean condition) {
    return new SearchFindings(solves, roughShare, condition, unseenMass, modes);
  }

  /** Returns the most unseen mass that leaves a sample of this effective size undisturbed. */
  public static double tolerableUnseenMass(double ess) {
    return Math.min(MOST_UNSEEN_MASS, UNSEEN_STANDARD_ERRORS / Math.sqrt(ess));
  }
}
