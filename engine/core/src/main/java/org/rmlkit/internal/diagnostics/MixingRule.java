package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.rounded;

import org.rmlkit.internal.methods.Barriers;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.problem.prior.Prior;

/** Judges the chains' agreement and the weights' evenness. */
final class MixingRule {
  private MixingRule() {}

  /** Takes the effective sample size that the answer is held to. */
  static Remarks judge(Prior prior, Sample.Body body, double wantedEss) {
    Remarks chains =
        body.chains()
            .filter(health -> !(health.rHat() <= Sample.ChainHealth.LARGEST_R_HAT))
            .map(
                health ->
                    Remarks.doubt(
                        "The chains disagree: R-hat is "
                            + rounded(health.rHat())
                            + ", above "
                            + Sample.ChainHealth.LARGEST_R_HAT
                            + ". "
                            + Barriers.betweenChains(prior, body.draws())
                                .orElse(
                                    "They may be caught in different modes. Run longer, or try another method.")))
            .orElse(Remarks.NONE);
    return chains.and(
        body.weights()
            .filter(health -> health.isHeavyTailed(wantedEss))
            .map(
                health ->
                    Remarks.doubt(
                        "A few draws carry much of the weight (Pareto k is "
                            + rounded(health.paretoK())
                            + ", above 0.7), so part of the posterior is poorly covered. Raise sampler.ess, which lets the proposal adapt further."))
            .orElse(Remarks.NONE));
  }
}
