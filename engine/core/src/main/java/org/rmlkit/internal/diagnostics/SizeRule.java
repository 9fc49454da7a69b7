package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.modelRuns;
import static org.rmlkit.internal.diagnostics.Figures.rounded;

import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.runs.Goal;

/** Says truly why a study has fewer draws than were asked for. */
final class SizeRule {
  /** With fewer effective draws than this, the diagnostics themselves cannot be relied on. */
  private static final int SMALLEST_ESS = 50;

  /** A last batch that does not fit leaves about this little of a budget that counts as spent. */
  private static final double SPENT_SHARE = 0.95;

  private SizeRule() {}

  static Remarks judge(Sample sample, double ess, Goal goal, Circumstances study) {
    String reached =
        goal.countsProposals()
            ? sample.body().proposals().rows().size() + " of " + goal.samples() + " proposals"
            : "an effective sample size of "
                + rounded(ess)
                + (ess < goal.ess() ? " of " + goal.ess() : ", with checks still to make");
    if (study.ending() == Circumstances.Ending.STILL_RUNNING) {
      return Remarks.doubt(
          "The study has not finished: it stands at "
              + reached
              + ". Let it run; if it has stopped, "
              + study.runAgain()
              + ".");
    }
    if (study.ending() == Circumstances.Ending.OUT_OF_BUDGET) {
      return Remarks.doubt(
          budgetEnded(goal, study.runs(), reached)
              + " Raise sampler.max_runs and "
              + study.runAgain()
              + ".");
    }
    // A method that stops short by design, or that knows the cause, has said so itself.
    boolean isExplained =
        sample.method().approximation().isPresent() || !sample.remarks().doubts().isEmpty();
    if (!goal.countsProposals() && ess < goal.ess()) {
      String fact =
          "The study stopped at " + reached + ", after " + modelRuns(study.runs().modelRuns());
      return Remarks.doubt(
          isExplained
              ? fact + "."
              : fact
                  + ", since more runs were adding next to nothing. Narrow the priors if you know more than they say, or fix a parameter that the data cannot tell from another.");
    }
    return ess < SMALLEST_ESS
        ? Remarks.doubt(
            "An effective sample size of "
                + rounded(ess)
                + " is too small to check. Ask for an ess of at least "
                + SMALLEST_ESS
                + ".")
        : Remarks.NONE;
  }

  private static String budgetEnded(Goal goal, RunTally runs, String reached) {
    String budget = "budget of " + modelRuns(goal.maxRuns());
    if ((double) runs.modelRuns() >= SPENT_SHARE * (double) goal.maxRuns()) {
      return "The " + budget + " was used up at " + reached + ".";
    }
    boolean hadRetries = runs.failedRuns() + runs.incompleteRuns() > 0;
    return "The study stopped after "
        + modelRuns(runs.modelRuns())
        + ", at "
        + reached
        + ": its next step would not fit into the rest of the "
        + budget
        + (hadRetries ? ", in which retries count too." : ".");
  }
}
