package org.rmlkit.internal.methods.ensemble;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The members that are the draws.
 *
 * @param stragglers how many were left out because they fit far worse than the others
 * @param medianChiSquare of the data, over the members
 */
record Ensemble(List<Member> members, int stragglers, double medianChiSquare) {
  /** Members that have not converged spread about this far; a true draw never does. */
  private static final double MEDIANS_ALLOWED = 3;

  /** With few data χ² is skewed: one datum exceeds its median by this once in 10⁵ draws. */
  private static final double EXCESS_ALLOWED = 20;

  static Ensemble of(List<Member> candidates, Scoring scoring) {
    double[] misfits =
        candidates.stream().map(Member::run).mapToDouble(scoring::chiSquare).toArray();
    double median = Medians.of(Arrays.stream(misfits));
    List<Member> kept =
        IntStream.range(0, misfits.length)
            .filter(i -> misfits[i] <= MEDIANS_ALLOWED * median + EXCESS_ALLOWED)
            .mapToObj(candidates::get)
            .toList();
    return new Ensemble(kept, candidates.size() - kept.size(), median);
  }
}
