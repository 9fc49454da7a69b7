package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.search.SearchFindings;

/** Judges how well the best run fits the data. */
final class FitRule {
  private FitRule() {}

  static Remarks judge(ProblemDefinition problem, SearchFindings search) {
    double misfit = search.bestMisfit();
    int count = problem.observations().fittedRows().length;
    if (!Double.isFinite(misfit) || !SearchFindings.isPoorFit(misfit, count)) {
      return Remarks.NONE;
    }
    Remarks poorFit =
        Remarks.warning(
            "The best fit is far worse than the stated noise allows: its residuals are "
                + rounded(Math.sqrt(2 * misfit / count))
                + " times their sd (root mean square). The model, the priors, the units or the sd may be wrong, and the intervals are then too narrow.");
    return search.treacherous()
        ? poorFit.and(
            Remarks.doubt(
                "Nothing fits the data, and the model may have plateaus or local minima, among which a narrow region that does fit could have been missed. Check the sd, narrow the priors, or raise sampler.ess to search harder."))
        : poorFit;
  }
}
