package org.rmlkit.examples.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.rmlkit.Posterior;

/**
 * What several seeds of one problem cost, and how right they were.
 *
 * @param trueEss the number of independent draws that would give the same mean squared CDF error
 * @param misleading how many were trusted with a missing mode, a CDF error above 2.5/√ess, or a log
 *     evidence off by more than 0.15
 */
record Score(
    double modelRuns,
    double reportedEss,
    double trueEss,
    long trusted,
    long misleading,
    double worstCdfError,
    OptionalDouble worstLogEvidenceError) {

  /** One seed's result, without its draws. */
  record Run(
      long modelRuns,
      double ess,
      boolean trusted,
      double cdfError,
      double meanSquaredGap,
      OptionalDouble logEvidenceError,
      boolean missesMode) {

    static Run of(Posterior posterior, Reference truth) {
      double[] gaps = truth.cdfGaps(posterior);
      return new Run(
          posterior.modelRuns(),
          posterior.ess(),
          posterior.verdict() == Posterior.Verdict.TRUSTED,
          Arrays.stream(gaps).map(Math::abs).max().orElseThrow(),
          Arrays.stream(gaps).map(gap -> gap * gap).average().orElseThrow(),
          posterior.logEvidence().stream()
              .map(evidence -> Math.abs(evidence - truth.logEvidence()))
              .findFirst(),
          truth.missesAnOrder(posterior));
    }

    boolean misleads() {
      return trusted
          && (missesMode || cdfError > 2.5 / Math.sqrt(ess) || logEvidenceError.orElse(0) > 0.15);
    }
  }

  static Score of(List<Run> runs, Reference truth) {
    return new Score(
        mean(runs, Run::modelRuns),
        mean(runs, Run::ess),
        truth.varianceOfOneDraw() / mean(runs, Run::meanSquaredGap),
        runs.stream().filter(Run::trusted).count(),
        runs.stream().filter(Run::misleads).count(),
        runs.stream().mapToDouble(Run::cdfError).max().orElseThrow(),
        runs.stream().flatMapToDouble(run -> run.logEvidenceError.stream()).max());
  }

  double runsPerTrueEss() {
    return modelRuns / trueEss;
  }

  private static double mean(List<Run> runs, ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
