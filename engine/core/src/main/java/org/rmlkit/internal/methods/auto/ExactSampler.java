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
 * The choice among the exact methods. It starts as mixture RML, whose exploring and first draws are
 * the pilot, and turns to another method once that promises fewer model runs.
 */
public final class ExactSampler implements Sampler {
  /** Listing modes takes about this many solves for each. */
  private static final double SOLVES_PER_MODE = 8;

  private static final int MOST_MODES = 3000;
  private static final int PILOT_SOLVES = 60;
  private static final int PILOT_STEPS = 60;
  private static final double LARGEST_ROUGH_SHARE = 0.02;

  /** An exact method is worth its runs if it can reach this effective sample size. */
  private static final double USEFUL_ESS = 50;

  private static final int FEWEST_WEIGHTED_SOLVES = 10;

  private final Target target;
  private final long seed;
  private final Explorer explorer;
  private final MixtureSampler mixture;
  private Sampler current;
  private String switchReason = "";
  private boolean triedHamiltonian;

  public ExactSampler(Target target, long seed, Point working) {
    this.target = target;
    this.seed = seed;
    explorer = new Explorer(target, seed, working);
    mixture = new MixtureSampler(target, seed, explorer);
    current = mixture;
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
    if (mayCheck && hasTooManyModes(costs, goal) && costs.checked() / 10 < costs.budgetLeft()) {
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
        && mixtureCost > 0.7 * costs.hamiltonian(goal.scale())
        && costs.hamiltonian(USEFUL_ESS) < costs.budgetLeft()) {
      tryHamiltonian(poorly + ", and chains that follow its curvature take fewer model runs.");
    } else if (mayCheck
        && mixture.drawCount() > costs.checked() / 20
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
        || Math.min(mixture.runsToReach(USEFUL_ESS) * 3, costs.hamiltonian(USEFUL_ESS))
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
            3 * mixture.runsToReach(goal.scale()),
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
        : "The model is noisy or has kinks, and this method's weights need no derivatives.";
  }
}
