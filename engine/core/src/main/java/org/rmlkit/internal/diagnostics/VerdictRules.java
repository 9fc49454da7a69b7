package org.rmlkit.internal.diagnostics;

import static org.rmlkit.internal.diagnostics.Figures.percent;
import static org.rmlkit.internal.diagnostics.Figures.rounded;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rmlkit.internal.answer.Assessment;
import org.rmlkit.internal.answer.RunTally;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.SearchFindings;

/** Gives the verdict. Each rule that fails adds a reason, which says what to do next. */
public final class VerdictRules {
  /** With fewer effective draws than this, the diagnostics themselves cannot be relied on. */
  private static final int SMALLEST_ESS = 50;

  private static final double LARGEST_ROUGH_SHARE = 0.02;
  private static final double SUSPICIOUS_ROUGH_SHARE = 0.25;
  private static final double LARGEST_FAILED_SHARE = 0.02;

  /** How a study ended. */
  public enum Ending {
    FINISHED,
    OUT_OF_BUDGET,
    STILL_RUNNING
  }

  private final ProblemDefinition problem;
  private final Sample sample;
  private final RunTally runs;
  private final Goal goal;
  private final double ess;
  private final List<String> reasons = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  private VerdictRules(ProblemDefinition problem, Sample sample, RunTally runs) {
    this.problem = problem;
    this.sample = sample;
    this.runs = runs;
    goal = problem.sampler().goal();
    ess = EntryFigures.smallest(sample.body().essByEntry());
  }

  /**
   * Judges a sample.
   *
   * @param noisyModel whether the model's outputs are too noisy for second derivatives
   */
  public static Assessment assess(
      ProblemDefinition problem, Sample sample, RunTally runs, Ending ending, boolean noisyModel) {
    return new VerdictRules(problem, sample, runs).assess(ending, noisyModel);
  }

  private Assessment assess(Ending ending, boolean noisyModel) {
    Optional<String> approximation = sample.method().approximation();
    approximation.ifPresent(reasons::add);
    checkSize(ending);
    reasons.addAll(sample.remarks().doubts());
    warnings.addAll(sample.remarks().warnings());
    if (sample.body().draws().rows().length > 0) {
      checkMixing();
      checkModes();

      checkFit();
      warnings.addAll(PriorPressure.warnings(problem.prior(), sample.body().draws().rows()));
    }
    checkSmoothness(noisyModel);
    checkFailures();
    SearchFindings search = sample.search();
    return new Assessment(
        approximation.isPresent()
            ? Verdict.APPROXIMATE
            : reasons.isEmpty() ? Verdict.TRUSTED : Verdict.DOUBTFUL,
        List.copyOf(reasons),
        List.copyOf(warnings),
        ess,
        sample.body().essByEntry(),
        sample.body().chains().stream().mapToDouble(Sample.ChainHealth::rHat).findFirst(),
        sample.body().weights().stream().mapToDouble(Sample.WeightHealth::paretoK).findFirst(),
        search.unseenMass(),
        search.solves() > 0
            ? OptionalDouble.of(1 - Math.pow(0.05, 1 / search.solves()))
            : OptionalDouble.empty());
  }

  private void checkSize(Ending ending) {
    String reached =
        goal.countsProposals()
            ? sample.body().proposals().rows().size() + " of " + goal.samples() + " proposals"
            : "an effective sample size of " + rounded(ess) + " of " + goal.ess();
    if (ending == Ending.STILL_RUNNING) {
      reasons.add(
          "The study has not finished: it stands at "
              + reached
              + ". Let it run, or run the same"
              + " command again if it has stopped.");
    } else if (ending == Ending.OUT_OF_BUDGET) {
      reasons.add(
          "The budget of "
              + modelRuns(goal.maxRuns())
              + " was used up at "
              + reached
              + ". Raise"
              + " sampler.max_runs and run again.");
    } else if (!goal.countsProposals() && ess < goal.ess()) {
      reasons.add(
          "The sampler stalled at "
              + reached
              + ". Try another method, or narrower priors if you"
              + " know more than they say.");
    } else if (ess < SMALLEST_ESS) {
      reasons.add(
          "An effective sample size of "
              + rounded(ess)
              + " is too small to check. Ask for an ess of"
              + " at least "
              + SMALLEST_ESS
              + ".");
    }
  }

  private void checkMixing() {
    sample
        .body()
        .chains()
        .filter(chains -> !(chains.rHat() <= Sample.ChainHealth.LARGEST_R_HAT))
        .ifPresent(
            chains ->
                reasons.add(
                    "The chains disagree: R-hat is "
                        + rounded(chains.rHat())
                        + ", above "
                        + Sample.ChainHealth.LARGEST_R_HAT
                        + ". They may be caught in different modes. Run longer, or try another"
                        + " method."));
    sample
        .body()
        .weights()
        .filter(weights -> weights.isHeavyTailed(goal.countsProposals() ? ess : goal.ess()))
        .ifPresent(
            weights ->
                reasons.add(
                    "A few draws carry much of the weight (Pareto k is "
                        + rounded(weights.paretoK())
                        + ", above 0.7), so part of the posterior is poorly covered. Raise"
                        + " sampler.ess, which lets the proposal adapt further."));
  }

  private void checkModes() {
    double unseen = sample.search().unseenMass().orElse(0);
    if (unseen > SearchFindings.tolerableUnseenMass(goal.countsProposals() ? ess : goal.ess())) {
      reasons.add(
          "New modes were still turning up: those not yet found may hold "
              + percent(unseen)
              + " of the posterior. Allow more model runs, or try method checked-rml.");
    }
  }

  private void checkFit() {
    double misfit = sample.search().bestMisfit();
    int count = problem.observations().fittedRows().length;
    if (Double.isFinite(misfit) && SearchFindings.isPoorFit(misfit, count)) {
      String poorFit =
          "The best fit is far worse than the stated noise allows: its residuals are "
              + rounded(Math.sqrt(2 * misfit / count))
              + " times their sd (root mean square). ";
      warnings.add(
          poorFit
              + "The model, the priors, the units or the sd may be wrong, and the intervals are"
              + " then too narrow.");
      if (sample.search().treacherous()) {
        reasons.add(
            "Nothing fits the data, and the model may have plateaus or local minima, among which a"
                + " narrow region that does fit could have been missed. Check the sd, narrow the"
                + " priors, or raise sampler.ess to search harder.");
      }
    }
  }

  private void checkSmoothness(boolean noisyModel) {
    if (!sample.method().needsSmoothModel()) {
      if (runs.gradientRuns() > 0 && sample.search().roughShare() > SUSPICIOUS_ROUGH_SHARE) {
        warnings.add(
            percent(sample.search().roughShare())
                + " of the solves stalled, which wastes runs. Unless the model has kinks, its"
                + " derivatives may be wrong; 'rmlkit check' tests them.");
      }
      return;
    }
    String remedy =
        ", and "
            + sample.method().key()
            + " is exact only for a smooth model. Use method"
            + " mixture-rml, whose weights need no derivatives.";
    if (noisyModel) {
      reasons.add("The model's outputs are noisy or rounded" + remedy);
    } else if (sample.search().roughShare() > LARGEST_ROUGH_SHARE) {
      reasons.add(
          percent(sample.search().roughShare()) + " of the solves stalled, as at a kink" + remedy);
    }
  }

  private static String modelRuns(long count) {
    return count + (count == 1 ? " model run" : " model runs");
  }

  private void checkFailures() {
    String commonest =
        runs.failureCounts().entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(kind -> " (most often: " + kind.getKey() + ")")
            .orElse("");
    if (runs.incompleteRuns() > 0) {
      reasons.add(
          modelRuns(runs.incompleteRuns())
              + " could not be completed"
              + commonest
              + ", so nothing is"
              + " known of the posterior there. Remove the cause, such as too short a timeout, and"
              + " run the same command again.");
    }
    if (runs.failedRuns() == 0) {
      return;
    }
    String failed = modelRuns(runs.failedRuns()) + " failed" + commonest;
    if (sample.body().failedShare() > LARGEST_FAILED_SHARE) {
      reasons.add(
          failed
              + ", among them "
              + percent(sample.body().failedShare())
              + " of those near the posterior. A failure counts as impossible parameters, so it"
              + " shapes this answer. Fix the model there, or bound the priors if those values"
              + " really are impossible.");
    } else if (sample.body().proposals().rows().isEmpty()) {
      warnings.add(failed + ". They count as impossible parameters.");
    } else {
      warnings.add(
          failed + ", away from the posterior's bulk. They count as impossible parameters.");
    }
  }
}
