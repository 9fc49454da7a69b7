package org.rmlkit.internal.methods.mixture;

import org.rmlkit.internal.runs.Goal;

/**
 * How many draws a mixture's next round makes.
 *
 * @param made the draws so far, which are worth {@code ess}
 * @param drawsLeft those that the goal probably still takes
 */
record RoundSize(Goal goal, int made, double ess, double drawsLeft) {
  /** About a second of a formula, so that progress and interim answers keep coming. */
  private static final int LARGEST_ROUND = 1 << 17;

  /** 64 MB of points in flight. */
  private static final long MOST_NUMBERS_PER_ROUND = 8_000_000;

  /** The first round is a quarter of the goal, so that a poor start wastes little. */
  private static final double FIRST_ROUNDS_PER_GOAL = 4.0;

  /** ... and no more than it takes to judge a mixture. */
  private static final int LARGEST_FIRST_ROUND = 128;

  /** ... unless it has so many components that each needs a few draws. */
  private static final int DRAWS_PER_COMPONENT = 4;

  /** Rounds double while the mixture adapts, and then grow faster. */
  private static final int GROWTH_IF_SETTLED = 4;

  /** Fills a small cluster. */
  private static final int SMALLEST_ROUND = 16;

  /** A last round aims a little high, as one more would cost a whole round's wait. */
  private static final double OVERSHOOT = 1.02;

  /** ... and by a few draws where few are left. */
  private static final int SPARE_DRAWS = 8;

  /** Past the goal, only an eighth more draws can change a diagnostic. */
  private static final double DRAWS_PER_EXTRA_DRAW = 8.0;

  /** Short of it, a round of under a fiftieth is not worth weighing all draws again. */
  private static final double DRAWS_PER_LAST_DRAW = 50.0;

  int of(int components, boolean isAdapting, long numbersPerDraw) {
    double first =
        Math.max(
            Math.min(goal.scale() / FIRST_ROUNDS_PER_GOAL, LARGEST_FIRST_ROUND),
            Math.min(goal.scale(), DRAWS_PER_COMPONENT * components));
    double growth = isAdapting ? 1 : GROWTH_IF_SETTLED;
    double size = Math.min(Math.max(Math.max(SMALLEST_ROUND, first), growth * made), mostNeeded());
    long mostInFlight = Math.min(LARGEST_ROUND, MOST_NUMBERS_PER_ROUND / numbersPerDraw);
    return (int) Math.max(1, Math.min(size, (double) mostInFlight));
  }

  private double mostNeeded() {
    if (goal.countsProposals()) {
      return (double) (goal.samples() - made);
    }
    return made == 0
        ? Double.POSITIVE_INFINITY
        : Math.max(
            OVERSHOOT * drawsLeft + SPARE_DRAWS,
            made / (ess >= goal.ess() ? DRAWS_PER_EXTRA_DRAW : DRAWS_PER_LAST_DRAW));
  }
}
