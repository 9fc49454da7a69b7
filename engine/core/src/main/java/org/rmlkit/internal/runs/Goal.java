package org.rmlkit.internal.runs;

/**
 * When to stop. These are the settings that may change when a study resumes, so the ledger records
 * the goal that each round was planned for.
 *
 * @param ess the effective sample size to reach, unless {@code samples} is set
 * @param samples the number of proposals to make; 0 if not set
 * @param maxRuns the budget; {@link #UNLIMITED} if not set
 */
public record Goal(int ess, long samples, long maxRuns) {
  public static final long UNLIMITED = Long.MAX_VALUE;

  public boolean countsProposals() {
    return samples > 0;
  }

  /** Returns the number of effective draws that the warm-up should be sized for. */
  public int scale() {
    return (int)
        Math.max(1, Math.min(Math.min(countsProposals() ? samples : ess, maxRuns / 2), 1 << 30));
  }
}
