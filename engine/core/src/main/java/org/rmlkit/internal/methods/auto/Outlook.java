package org.rmlkit.internal.methods.auto;

import java.util.Locale;
import java.util.Optional;
import org.rmlkit.internal.methods.EntryFigures;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.population.PopulationMethod;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Explorer;
import org.rmlkit.internal.search.Obstacle;
import org.rmlkit.internal.search.SearchFindings;
import org.rmlkit.internal.search.Slicing;
import org.rmlkit.internal.target.Target;

/** Tells whether the methods that solves guide are getting anywhere, and if not, why. */
final class Outlook {
  /** They may spend this share of the fallback's cost on adapting, which so adds little to it. */
  private static final double PATIENCE_SHARE = 0.15;

  /**
   * Where solves fail the fallback often takes twice its usual runs, so it must promise as much.
   */
  private static final double FALLBACK_RISK = 2;

  /** Checked RML takes solves for every step, so its chains show their worth much later. */
  private static final double CHECKED_PATIENCE_SHARE = 2;

  /** A budget that covers this effective sample size makes the fallback better than no answer. */
  private static final double USEFUL_ESS = 50;

  /** The draws after which a method that has adapted as far as it will is judged. */
  private static final double PATIENCE = 4000;

  /** ... and more for each dimension, as chains take longer to warm up. */
  private static final double PATIENCE_PER_DIMENSION = 500;

  /** Dearer than checked-rml on the hardest problem shipped; nobody waits for that unasked. */
  private static final double HOPELESS_RUNS_PER_DRAW = 1500;

  /** For a model with a ledger, this is days of computing at the default ess. */
  private static final double HOPELESS_EXPENSIVE_RUNS_PER_DRAW = 300;

  /** Noise below a tenth of an sd, over all outputs together, does not disturb the weights. */
  private static final double DISTURBING_NOISE = 0.1;

  /** Some solves stall on any hard posterior, but a quarter only on a rough model. */
  private static final double ROUGH_SHARE = 0.25;

  private final Target target;
  private final SolveGuidedSampler guided;
  private final Explorer explorer;
  private long runsAtLastRound;
  private long runsSampling;
  private boolean wasSearching = true;

  Outlook(Target target, SolveGuidedSampler guided) {
    this.target = target;
    this.guided = guided;
    explorer = guided.explorer();
    runsAtLastRound = target.modelRuns();
  }

  /** Counts the runs of the round just made, unless they went into the search. */
  void noteRound(Goal goal) {
    runsSampling += wasSearching ? 0 : target.modelRuns() - runsAtLastRound;
    runsAtLastRound = target.modelRuns();
    wasSearching = guided.isSearching(goal);
  }

  /** Returns why a fallback should take over now, if it should and can. */
  Optional<String> reasonToFallBack(Goal goal) {
    if (!affordsFallback(goal)
        || guided.isSearching(goal)
        || explorer.obstacle().equals(Optional.of(Obstacle.DATA_OUT_OF_REACH))) {
      return Optional.empty();
    }
    double cost = costs(goal).population(goal.scale());
    boolean failing =
        (explorer.doubt().isPresent() && !guided.isChecking())
            || (explorer.isPoorFit() && explorer.isTreacherous())
            || ((guided.isFinished(goal) || runsSampling > PATIENCE) && guided.mayHideArms())
            || (guided.isFinished(goal)
                ? fallsShort(guided.sample(), goal)
                : runsSampling
                        > (guided.isChecking() ? CHECKED_PATIENCE_SHARE : PATIENCE_SHARE) * cost
                    && runsLeft(goal) > FALLBACK_RISK * cost);
    return failing ? Optional.of(cause(goal)) : Optional.empty();
  }

  private boolean affordsFallback(Goal goal) {
    Costs costs = costs(goal);
    if (goal.countsProposals() || target.dimension() > Slicing.LARGEST_DIMENSION) {
      return false;
    }
    return goal.maxRuns() == Goal.UNLIMITED
        ? !target.isExpensive()
        : costs.population(Math.max(USEFUL_ESS, guided.ess())) < costs.budgetLeft();
  }

  private static boolean fallsShort(Sample sample, Goal goal) {
    Sample.Body body = sample.body();
    return EntryFigures.smallest(body.essByEntry()) < goal.ess()
        || body.weights().filter(weights -> weights.isHeavyTailed(goal.ess())).isPresent()
        || body.chains().filter(c -> !(c.rHat() <= Sample.ChainHealth.LARGEST_R_HAT)).isPresent()
        || sample.search().unseenMass().orElse(0) > SearchFindings.tolerableUnseenMass(goal.ess());
  }

  /** A poor method flatters itself, so what it has gained for its runs so far counts too. */
  private double runsLeft(Goal goal) {
    double byRecord = (double) runsSampling * (goal.ess() / Math.max(1, guided.ess()) - 1);
    return Math.max(byRecord / 2, guided.runsLeft(goal).orElse(0));
  }

  /** Returns why a study without a budget should end now, short of its goal, and what may help. */
  Optional<String> reasonToGiveUp(Goal goal, boolean lacksFallback) {
    double perDraw =
        target.isExpensive() ? HOPELESS_EXPENSIVE_RUNS_PER_DRAW : HOPELESS_RUNS_PER_DRAW;
    boolean hopeless =
        goal.maxRuns() == Goal.UNLIMITED
            && !goal.countsProposals()
            && runsSampling > PATIENCE + PATIENCE_PER_DIMENSION * target.dimension()
            && runsLeft(goal) > perDraw * goal.ess()
            && (lacksFallback || !affordsFallback(goal));
    if (!hopeless) {
      return Optional.empty();
    }
    return Optional.of(
        "The study was getting nowhere, and was stopped. " + cause(goal) + ". " + remedy(goal));
  }

  private String cause(Goal goal) {
    double noise = target.derivatives().precision().noise();
    if (explorer.obstacle().isPresent()) {
      return explorer.obstacle().map(Obstacle::cause).orElseThrow();
    }
    if (explorer.isPoorFit()) {
      return "No solve found parameters that fit the data";
    }
    if (noise > DISTURBING_NOISE) {
      return "The model's outputs are noisy or rounded, by an amount that matters beside the sd";
    }
    if (explorer.leavesModesUnseen(goal) || explorer.doubt().isPresent()) {
      return "New modes kept turning up after " + explorer.solves() + " solves";
    }
    return explorer.roughShare() > ROUGH_SHARE
        ? "Many solves stalled, as they do at a kink or a jump of the model"
        : "The posterior seems to be a thin or branching ridge, which no Gaussians cover well";
  }

  private String remedy(Goal goal) {
    String own;
    if (explorer.obstacle().isPresent()) {
      own = explorer.obstacle().map(Obstacle::remedy).orElseThrow();
    } else if (explorer.isPoorFit()) {
      own = "Check the data, their units and their sd, and that the priors allow a fit.";
    } else if (target.derivatives().precision().noise() > DISTURBING_NOISE) {
      own = "Tighten the model's tolerances, print more digits, or add its noise to the sd.";
    } else {
      own = "Fix or narrow the parameters that the data cannot tell apart, or check the sd.";
    }
    return target.dimension() > PopulationMethod.LARGEST_DIMENSION
        ? own + " To go on regardless, set sampler.max_runs."
        : own
            + String.format(
                Locale.ROOT,
                " Or set sampler.max_runs to %,.0f or more, to allow a method that needs no solves.",
                (double) target.modelRuns() + FALLBACK_RISK * costs(goal).population(goal.ess()));
  }

  private Costs costs(Goal goal) {
    return new Costs(target, explorer, goal);
  }
}
