package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.modelRuns;
import static org.rmlkit.internal.diagnostics.Figures.percent;

import java.util.Map;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;

/** Judges the runs that gave no result. */
final class FailureRule {
  /** Failures this common near the posterior could shift a CDF by about the sampling error. */
  private static final double LARGEST_FAILED_SHARE = 0.02;

  private FailureRule() {}

  static Remarks judge(Sample.Body body, Circumstances study) {
    RunTally runs = study.runs();
    String commonest =
        runs.failureCounts().entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(kind -> " (most often: " + kind.getKey() + ")")
            .orElse("");
    Remarks incomplete =
        runs.incompleteRuns() == 0
            ? Remarks.NONE
            : Remarks.doubt(
                modelRuns(runs.incompleteRuns())
                    + " could not be completed"
                    + commonest
                    + ", so nothing is known of the posterior there. Remove the cause, such as too short a timeout, and "
                    + study.runAgain()
                    + ".");
    return runs.failedRuns() == 0
        ? incomplete
        : incomplete.and(failures(body, modelRuns(runs.failedRuns()) + " failed" + commonest));
  }

  private static Remarks failures(Sample.Body body, String failed) {
    if (body.failedShare() > LARGEST_FAILED_SHARE) {
      return Remarks.doubt(
          failed
              + ", among them "
              + percent(body.failedShare())
              + " of those near the posterior. A failure counts as impossible parameters, so it shapes this answer. Fix the model there, or bound the priors if those values really are impossible.");
    }
    String where = body.proposals().rows().isEmpty() ? "" : ", away from the posterior's bulk";
    return Remarks.warning(failed + where + ". They count as impossible parameters.");
  }
}
