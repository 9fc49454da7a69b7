package org.rmlkit.internal.methods.auto;

import java.util.List;
import java.util.OptionalDouble;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.checked.CheckedSampler;
import org.rmlkit.internal.methods.hamiltonian.HamiltonianSampler;
import org.rmlkit.internal.methods.mixture.MixtureSampler;
import org.rmlkit.internal.methods.weighted.WeightedSampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Coverage;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Starts as mixture RML, whose exploring and first draws are the pilot, and turns to another method
 * that solves guide once that promises fewer model runs.
 */
final class SolveGuidedSampler implements Sampler {
  /** Listing modes takes about this many solves for each. */
  private static final double SOLVES_PER_MODE = 8;

  /** With their ridges, more modes would not fit the catalogue. */
  private static final int MOST_MODES = 3000;

  /** Enough for two solves to meet in one of up to a thousand modes. */
  private static final int PILOT_SOLVES = 60;

  /** Each chain's steps before its forecast means anything. */
  private static final int PILOT_STEPS = 60;

  /** Beyond this share of stalled solves, the verdict would doubt checked RML. */
  private static final double LARGEST_ROUGH_SHARE = 0.02;

  /** An exact method is worth its runs if it can reach this effective sample size. */
  private static final double USEFUL_ESS = 50;

  /** Fewer solves of weighted RML would say less than the mixture's draws so far. */
  private static final int FEWEST_WEIGHTED_SOLVES = 10;

  /** Among countless modes, this share of checked RML's runs gives more than a short list would. */
  private static final double USEFUL_SHARE_OF_CHECKED = 0.1;

  /** The mixture may spend this share of checked RML's cost before it gives way to that. */
  private static final double PATIENCE_SHARE = 0.05;

  /** The chains start from the mixture's runs, which spares them part of their forecast. */
  private static final double HAMILTONIAN_DISCOUNT = 0.7;

  /**
   * A poor mixture's forecast is about this much too low, as its largest weights are yet to come.
   */
  private static final double MIXTURE_FLATTERY = 3;

  private final Target target;
  private final long seed;
  private final Explorer explorer;
  private final MixtureSampler mixture;
  private Sampler current;
  private String switchReason = "";
  private boolean triedHamiltonian;

  SolveGuidedSampler(Target target, long seed, Point working, List<Point> known) {
    this.target = target;
    this.seed = seed;
    explorer = new Explorer(target, seed, working);
    mixture = new MixtureSampler(target, seed, explorer);
    explorer.adopt(known);
    known.forEach(mixture.trainingRuns()::add);
    current = mixture;
  }

  Explorer explorer() {
    return explorer;
  }

  /** Tells whether the next round goes into the search for modes. */
  boolean isSearching(Goal goal) {
    return current instanceof MixtureSampler && explorer.wantsMore(goal);
  }

  boolean mayHideArms() {
    return current instanceof MixtureSampler && mixture.mayHideArms();
  }

  boolean isChecking() {
    return current instanceof CheckedSampler;
  }

  @Override
  public boolean canRecover() {
    return current instanceof MixtureSampler && !triedHamiltonian;
  }

  @Override
  public void advance(Goal goal) {
    Costs costs = new Costs(target, explorer, goal);
    if (current instanceof MixtureSampler) {
      reconsiderMixture(costs, goal);
    } else if (current instanceof HamiltonianSampler chains) {
      reconsiderChains(chains, costs, goal);
    } else if (current instanceof WeightedSampler && affordsExactAnswer(costs)) {
      // The budget has been raised.
      switchTo(mixture, "");
    }
    current.advance(goal);
  }

  private void reconsiderMixture(Costs costs, Goal goal) {
    // While nothing fits, only the mixture goes on searching.
    boolean mayCheck = isSmooth() && costs.hasFewDimensions() && !explorer.isPoorFit();
    if (mayCheck
        && hasTooManyModes(costs, goal)
        && USEFUL_SHARE_OF_CHECKED * costs.checked() < costs.budgetLeft()) {
      switchTo(
          new CheckedSampler(target, seed),
          "After %d solves, new modes were still turning up: too many to list."
              .formatted(explorer.solves()));
      return;
    }
    if (!triedHamiltonian
        && !explorer.wantsMore(goal)
        && mixture.strayMass() > SearchFindings.tolerableUnseenMass(goal.scale())
        && costs.hamiltonian(USEFUL_ESS) < costs.budgetLeft()) {
      tryHamiltonian("The solves found minima that a mixture of few directions cannot cover.");
      return;
    }
    if (mixture.drawCount() == 0 || mixture.drawCount() < costs.mixturePilot()) {
      return;
    }
    // Weights flatter a poor mixture, the more so the longer it has failed to finish.
    double mixtureCost = mixture.runsToReach(goal.scale()) + mixture.drawCount() / 2.0;
    String poorly = "A mixture fitted the posterior poorly after " + mixture.drawCount() + " draws";
    if (!affordsExactAnswer(costs)) {
      switchTo(
          new WeightedSampler(target, seed, explorer.best()),
          poorly + ", and max_runs is too small for an exact method.");
    } else if (!triedHamiltonian
        && !explorer.leavesModesUnseen(goal)
        && mixtureCost > HAMILTONIAN_DISCOUNT * costs.hamiltonian(goal.scale())
        && costs.hamiltonian(USEFUL_ESS) < costs.budgetLeft()) {
      tryHamiltonian(poorly + ", and chains that follow its curvature take fewer model runs.");
    } else if (mayCheck
        && mixture.drawCount() > PATIENCE_SHARE * costs.checked()
        && mixtureCost > costs.checked()
        && costs.checked() < costs.budgetLeft()) {
      switchTo(new CheckedSampler(target, seed), poorly + ".");
    }
  }

  private void tryHamiltonian(String reason) {
    triedHamiltonian = true;
    switchTo(new HamiltonianSampler(target, seed, explorer, mixture.trainingRuns()), reason);
  }

  private boolean affordsExactAnswer(Costs costs) {
    return costs.hasFewDimensions()
        || Math.min(
                mixture.runsToReach(USEFUL_ESS) * MIXTURE_FLATTERY, costs.hamiltonian(USEFUL_ESS))
            < costs.budgetLeft()
        || (!(current instanceof WeightedSampler)
            && costs.budgetLeft() < FEWEST_WEIGHTED_SOLVES * costs.weightedSolve());
  }

  /** Tells whether neither listing the modes nor drawing from the prior would be cheap enough. */
  private boolean hasTooManyModes(Costs costs, Goal goal) {
    if (explorer.solves() < PILOT_SOLVES
        || !explorer.leavesModesUnseen(goal)
        || (explorer.wantsProbes(goal) && explorer.wantsMore(goal))) {
      return false;
    }
    double modes = explorer.effectiveModeCount();
    double listing = modes * SOLVES_PER_MODE * explorer.callsPerSolve();
    double drawing =
        explorer.coverages().stream()
            .mapToDouble(Coverage::runsPerEffectiveDraw)
            .reduce(goal.scale(), (product, factor) -> product * factor);
    return drawing > costs.checked()
        && (modes > MOST_MODES || listing > costs.checked() || !explorer.wantsMore(goal));
  }

  /** Chains that are caught in separate modes never finish, while the other methods can. */
  private void reconsiderChains(HamiltonianSampler chains, Costs costs, Goal goal) {
    double otherwise =
        Math.min(
            MIXTURE_FLATTERY * mixture.runsToReach(goal.scale()),
            isSmooth() ? costs.checked() : Double.POSITIVE_INFINITY);
    if (costs.hasFewDimensions()
        && chains.stepsPerChain() >= PILOT_STEPS
        && chains.runsLeft(goal).orElse(Double.POSITIVE_INFINITY) > otherwise
        && !goal.countsProposals()) {
      switchTo(mixture, "");
    }
  }

  private void switchTo(Sampler next, String reason) {
    current = next;
    switchReason = reason;
  }

  private boolean isSmooth() {
    return !target.derivatives().precision().isNoisy()
        && explorer.roughShare() <= LARGEST_ROUGH_SHARE;
  }

  @Override
  public boolean isFinished(Goal goal) {
    return current.isFinished(goal);
  }

  @Override
  public void recover(List<Point> points) {
    current.recover(points);
  }

  @Override
  public double ess() {
    return current.ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return current.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    if (switchReason.isEmpty()) {
      return mixture.sample().chosenBecause(whyMixture());
    }
    return current.ess() == 0 && mixture.ess() > 0
        ? mixture.sample().chosenBecause("The method that was to follow it has made no draw yet.")
        : current.sample().chosenBecause(switchReason);
  }

  private String whyMixture() {
    return isSmooth()
        ? "A mixture over the modes that "
            + explorer.solves()
            + " pilot solves found promised the fewest model runs."
        : (target.derivatives().precision().isNoisy()
                ? "The model's outputs are noisy or rounded"
                : "Some solves stalled")
            + ", and this method's weights need no derivatives.";
  }
}
