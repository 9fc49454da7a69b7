package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.percent;

import java.util.OptionalDouble;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.StoppingRule;
import org.rmlkit.internal.target.Precision;

/** Judges what the search for modes may have missed, and how its solves went. */
final class SearchRule {
  /** A method that needs a smooth model is off by about the share of its solves that stall. */
  private static final double LARGEST_ROUGH_SHARE = 0.02;

  /** Right derivatives of a smooth model stall far fewer solves than this. */
  private static final double SUSPICIOUS_ROUGH_SHARE = 0.25;

  private SearchRule() {}

  /** Takes the effective sample size that the answer is held to. */
  static Remarks judgeModes(SearchFindings search, double wantedEss, Circumstances study) {
    double unseen = search.unseenMass().orElse(0);
    if (unseen <= SearchFindings.tolerableUnseenMass(wantedEss)) {
      return Remarks.NONE;
    }
    String remedy =
        study.ending() == Circumstances.Ending.FINISHED
            ? "Narrow the priors around the modes that make sense, or order the parameters that can swap roles."
            : "More model runs would show them; so would narrower priors.";
    return Remarks.doubt(
        "The search cannot rule out further modes: those not yet found may hold "
            + percent(unseen)
            + " of the posterior. "
            + remedy);
  }

  static OptionalDouble missableBasin(SearchFindings search) {
    return search.solves() > 0
        ? OptionalDouble.of(StoppingRule.missableBasin(search.solves()))
        : OptionalDouble.empty();
  }

  static Remarks judgeSmoothness(Sample sample, Precision precision, Circumstances study) {
    double roughShare = sample.search().roughShare();
    if (!sample.method().needsSmoothModel()) {
      return study.runs().gradientRuns() > 0 && roughShare > SUSPICIOUS_ROUGH_SHARE
          ? Remarks.warning(
              percent(roughShare)
                  + " of the solves stalled, which wastes runs. Unless the model has kinks, its derivatives may be wrong; 'rmlkit check' tests them.")
          : Remarks.NONE;
    }
    String remedy =
        ", and "
            + sample.method().key()
            + " is exact only for a smooth model. Use method mixture-rml, whose weights need no derivatives.";
    if (precision.isNoisy()) {
      return Remarks.doubt("The model's outputs are noisy or rounded" + remedy);
    }
    return roughShare > LARGEST_ROUGH_SHARE
        ? Remarks.doubt(percent(roughShare) + " of the solves stalled, as at a kink" + remedy)
        : Remarks.NONE;
  }
}
