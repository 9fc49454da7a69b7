package org.rmlkit.internal.methods.ensemble;

import org.rmlkit.internal.runs.Goal;

/**
 * Shares the runs between fresh members, which show the regression new directions, and corrections,
 * which make members fit. The sizes never depend on how many runs can be made at once.
 *
 * @param dimension n
 * @param spent the model runs of the study so far
 */
record Schedule(int dimension, Goal goal, long spent) {
  /** Enough to fill most clusters. Later members then gain from this round's runs. */
  static final int LARGEST_ROUND = 300;

  /** After so many corrections a member has come as close as the regression can bring it. */
  static final int MOST_CORRECTIONS = 6;

  /** On the aquifers two rounds of learning leave larger errors, and four too few draws. */
  static final int LEARNING_ROUNDS = 3;

  /** While the misfit still plunges, learning may go on to this many rounds' worth. */
  private static final int MOST_LEARNING_ROUNDS = 5;

  /** A round of learning takes at most this share of the budget, which leaves 4/7 for the draws. */
  private static final double LEARNING_ROUND_SHARE = 1.0 / 7;

  /** Even with few parameters, this many runs are needed to see the model's bends. */
  private static final int USUAL_SMALLEST_ROUND = 30;

  /** With fewer, a cohort has no spread to speak of. */
  private static final int SMALLEST_COHORT = 4;

  /** A further cohort adds too little below this, and the runs go to corrections. */
  private static final int SMALLEST_FURTHER_COHORT = 12;

  /** A correction divides the squared distance from the minimum by about this, on the aquifers. */
  private static final double GAIN_PER_CORRECTION = 7;

  /** No draw takes more runs than this, but for failures; twice as many mean that most fail. */
  private static final int MOST_RUNS_PER_DRAW = 2 * (1 + MOST_CORRECTIONS);

  /** What is left when the runs do not divide evenly among the rounds. */
  private static final double LEFT_OVER_SHARE = 0.015;

  /** Returns the number of draws to make. */
  long wantedDraws() {
    return goal.countsProposals() ? goal.samples() : goal.ess();
  }

  /** Returns the runs that may still be made. */
  long left() {
    long patience =
        (long) MOST_LEARNING_ROUNDS * learningRound() + MOST_RUNS_PER_DRAW * wantedDraws();
    return Math.max(0, Math.min(goal.maxRuns(), patience) - spent);
  }

  /** Tells whether so few runs are left that waiting for another round is not worth it. */
  boolean isSpent() {
    return left() <= LEFT_OVER_SHARE * (double) spent;
  }

  /** Tells whether that is the budget's doing, and not that of runs that kept failing. */
  boolean isBudgetSpent() {
    return (double) (goal.maxRuns() - spent) <= LEFT_OVER_SHARE * (double) spent;
  }

  int learningRound() {
    int useful = Math.max(USUAL_SMALLEST_ROUND, Math.min(LARGEST_ROUND, dimension));
    return (int)
        Math.max(SMALLEST_COHORT, Math.min(useful, LEARNING_ROUND_SHARE * (double) goal.maxRuns()));
  }

  /**
   * Tells whether to make another round of learning.
   *
   * @param known the runs that the regression has been given
   * @param plunging whether the last round fitted far better than the one before
   */
  boolean wantsLearning(long known, boolean plunging) {
    int rounds = plunging ? MOST_LEARNING_ROUNDS : LEARNING_ROUNDS;
    return known < (rounds - 0.5) * learningRound() && left() >= 2L * learningRound();
  }

  /**
   * Forecasts the corrections of a cohort.
   *
   * @param unsettled how many times too far from their minima fresh members last were
   */
  static int correctionsFor(double unsettled) {
    double needed = Math.log(unsettled) / Math.log(GAIN_PER_CORRECTION);
    // The last correction gains least, so it is better spent on more members.
    return unsettled <= 1 ? 0 : (int) Math.max(1, Math.min(MOST_CORRECTIONS, Math.floor(needed)));
  }

  /** Returns the size of the next cohort of draws, with some to spare if it may have stragglers. */
  int cohortSize(long drawsSoFar, int corrections) {
    long lacking = wantedDraws() - drawsSoFar + (corrections == 0 ? 0 : SMALLEST_FURTHER_COHORT);
    long members = Math.max(1, Math.min(lacking, left() / (1 + corrections)));
    long cohorts = (members + LARGEST_ROUND - 1) / LARGEST_ROUND;
    return (int) Math.min(left(), Math.max(SMALLEST_COHORT, (members + cohorts - 1) / cohorts));
  }

  /** Tells whether the runs left would bring a further cohort to an end. */
  boolean affordsCohort(int corrections) {
    return corrections == 0 || left() >= (long) SMALLEST_FURTHER_COHORT * (1 + corrections);
  }
}
