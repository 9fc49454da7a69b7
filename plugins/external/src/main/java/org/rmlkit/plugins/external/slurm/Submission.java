package org.rmlkit.plugins.external.slurm;

import java.util.regex.Pattern;

/**
 * What came of asking Slurm for an array. The words are those of its slurm_errno.c and job reasons.
 */
enum Submission {
  ACCEPTED,
  /** The user may have no more jobs; only the end of one of the user's own can change that. */
  AT_OWN_LIMIT,
  /** The site, or the user's group, takes no more jobs now, or none in so large an array. */
  AT_SHARED_LIMIT,
  /** The controller did not answer, and may or may not have the array. */
  UNKNOWN,
  /** Anything else: wrong settings, or a partition that is drained for a while. */
  REFUSED;

  private static final Pattern OWN_LIMIT = Pattern.compile("(?i)MaxSubmitJob(PerUser)?Limit");
  private static final Pattern SHARED_LIMIT =
      Pattern.compile(
          "(?i)MaxSubmit|SubmitJobs?Limit|MaxJobCount|temporarily (unable|unavailable|disabled)|Invalid job array|rate limit|per hour limit");
  private static final Pattern UNREACHABLE =
      Pattern.compile(
          "(?i)unable to contact|timed out|connection (refused|reset)|zero bytes|transport endpoint|"
              + "communication|standby mode|try again|munge|authentication|no answer|I/O error");

  /** Reads what sbatch printed when it failed. */
  static Submission ofComplaint(String text) {

    if (OWN_LIMIT.matcher(text).find()) {
      return AT_OWN_LIMIT;
    }
    if (SHARED_LIMIT.matcher(text).find()) {
      return AT_SHARED_LIMIT;
    }
    return UNREACHABLE.matcher(text).find() ? UNKNOWN : REFUSED;
  }
}
