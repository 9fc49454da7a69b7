package org.rmlkit.internal.diagnostics;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Target;

/** Gives the verdict. Each rule that fails adds a reason, which says what to do next. */
public final class VerdictRules {
  private VerdictRules() {}

  public static Assessment assess(
      ProblemDefinition problem, Target target, Sample sample, Circumstances study) {
    Sample.Body body = sample.body();
    Goal goal = problem.sampler().goal();
    double ess = EntryFigures.smallest(body.essByEntry());
    double wantedEss = goal.countsProposals() ? ess : goal.ess();
    Optional<String> approximation = sample.method().approximation();
    Remarks remarks =
        approximation
            .map(Remarks::doubt)
            .orElse(Remarks.NONE)
            .and(SizeRule.judge(sample, ess, goal, study))
            .and(sample.remarks());
    if (body.draws().rows().length > 0) {
      remarks =
          remarks
              .and(MixingRule.judge(problem.prior(), body, wantedEss))
              .and(SearchRule.judgeModes(sample.search(), wantedEss, study))
              .and(PriorPressure.judge(problem.prior(), body.draws().rows()));
    }
    if (body.draws().approximation().isEmpty()) {
      remarks =
          remarks.and(
              ForecastRule.judge(
                  body.outputs().predictions(),
                  target.forecastRows(),
                  problem.observations().names()));
    }
    remarks =
        remarks
            .and(
                new Remarks(
                    List.of(), ModelRule.warnings(target.watch(), target.modelRuns()), List.of()))
            .and(fit(problem, target, sample, study))
            .and(SearchRule.judgeSmoothness(sample, target.derivatives().precision(), study))
            .and(FailureRule.judge(body, study));
    Optional<String> collapse =
        CollapseRule.of(target, body.draws(), study.ending() == Circumstances.Ending.FINISHED);
    if (collapse.isPresent()) {
      // The other rules see only its symptoms, and their advice would mislead.
      remarks =
          approximation.map(Remarks::doubt).orElse(Remarks.NONE).and(Remarks.doubt(collapse.get()));
    }
    return new Assessment(
        approximation.isPresent()
            ? Verdict.APPROXIMATE
            : remarks.doubts().isEmpty() ? Verdict.TRUSTED : Verdict.DOUBTFUL,
        remarks.doubts(),
        remarks.warnings(),
        ess,
        body.essByEntry(),
        body.chains().stream().mapToDouble(Sample.ChainHealth::rHat).findFirst(),
        body.weights().stream().mapToDouble(Sample.WeightHealth::paretoK).findFirst(),
        sample.search().unseenMass(),
        SearchRule.missableBasin(sample.search()));
  }

  /** Before there are draws, a poor fit may only mean that the search has not got far. */
  private static Remarks fit(
      ProblemDefinition problem, Target target, Sample sample, Circumstances study) {
    boolean hasSearched =
        sample.body().draws().rows().length > 0 || study.ending() == Circumstances.Ending.FINISHED;
    return target
        .watch()
        .bestFit()
        .filter(unused -> hasSearched)
        .map(
            best ->
                new FitRule(problem, target.likelihood())
                    .judge(best, sample.search().treacherous()))
        .orElse(Remarks.NONE);
  }
}
