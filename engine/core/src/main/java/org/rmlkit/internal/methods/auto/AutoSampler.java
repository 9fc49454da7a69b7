package org.rmlkit.internal.methods.auto;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.ensemble.EnsembleSampler;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Starts a method that can end as trusted only if the budget will carry it that far. Otherwise, and
 * wherever a slope would take a run for each of many parameters, it first makes an ensemble, which
 * stays the answer until there is a better one.
 */
final class AutoSampler implements Sampler {
  /** An ensemble that an exact method will follow need only serve for a first report. */
  private static final int EARLY_DRAWS = 100;

  private final Target target;
  private final SamplerSettings settings;
  private final Point working;
  private @Nullable EnsembleSampler ensemble;
  private @Nullable Sampler exact;

  /** The goal of the last round. */
  private Goal goal;

  AutoSampler(Target target, SamplerSettings settings, Point working) {
    this.target = target;
    this.settings = settings;
    this.working = working;
    goal = settings.goal();
  }

  @Override
  public void advance(Goal roundGoal) {
    goal = roundGoal;
    if (exact == null && isExactDue(goal)) {
      List<Point> known = ensemble == null ? List.of() : ensemble.points();
      target.measurePrecision(working);
      exact = new ExactSampler(target, settings.seed(), working, known);
    }
    if (exact != null) {
      exact.advance(goal);
      return;
    }
    if (ensemble == null) {
      ensemble = new EnsembleSampler(target, settings, working);
    }
    ensemble.advance(ensembleGoal(goal));
  }

  private boolean isExactDue(Goal toward) {
    return affordsExact(toward)
        && (ensemble == null
            ? !routes(toward).wantsEarlyAnswer()
            : ensemble.isFinished(ensembleGoal(toward)));
  }

  private boolean affordsExact(Goal toward) {
    Routes routes = routes(toward);
    if (routes.workload().hasFewDimensions()) {
      return true;
    }
    return routes.fitsInMemory()
        && routes.leastExactRuns(isNearlyLinear())
            <= (double) (toward.maxRuns() - target.modelRuns());
  }

  private Goal ensembleGoal(Goal toward) {
    return affordsExact(toward)
        ? new Goal((int) Math.min(EARLY_DRAWS, routes(toward).wanted()), 0, toward.maxRuns())
        : toward;
  }

  private boolean isNearlyLinear() {
    return ensemble != null && ensemble.findsModelLinear();
  }

  private Routes routes(Goal toward) {
    return new Routes(
        Workload.beforeAnySolve(target.dimension(), target.derivatives()),
        target.residualCount(),
        toward);
  }

  @Override
  public boolean isFinished(Goal toward) {
    if (exact != null) {
      return exact.isFinished(toward);
    }
    return ensemble != null && !affordsExact(toward) && ensemble.isFinished(toward);
  }

  @Override
  public void recover(List<Point> points) {
    if (exact != null) {
      exact.recover(points);
    } else if (ensemble != null) {
      ensemble.recover(points);
    }
  }

  @Override
  public double ess() {
    return exact != null ? exact.ess() : ensemble != null ? ensemble.ess() : 0;
  }

  @Override
  public OptionalDouble runsLeft(Goal toward) {
    if (exact != null) {
      return exact.runsLeft(toward);
    }
    return ensemble == null || affordsExact(toward)
        ? OptionalDouble.empty()
        : ensemble.runsLeft(toward);
  }

  @Override
  public Sample sample() {
    if (exact == null) {
      EnsembleSampler made =
          ensemble != null ? ensemble : new EnsembleSampler(target, settings, working);
      return made.sample().chosenBecause(whyEnsemble());
    }
    if (ensemble == null || exact.ess() >= Math.min(ensemble.ess(), Routes.USEFUL_ESS) / 2) {
      return exact.sample();
    }
    Sample unfinished = exact.sample();
    return ensemble
        .sample()
        .chosenBecause(
            "The ensemble stands until an exact method has enough draws, and %s has an effective sample size of only %d."
                .formatted(unfinished.method().key(), Math.round(exact.ess())))
        .with(new Remarks(List.of(), unfinished.remarks().doubts(), List.of()));
  }

  private String whyEnsemble() {
    Routes routes = routes(goal);
    if (!routes.fitsInMemory()) {
      return "With so many parameters and data, and no derivatives, the exact methods are out of reach.";
    }
    double runs = routes.inRuns(routes.exact(isNearlyLinear())).total(goal);
    String cost =
        String.format(
            Locale.ROOT,
            "An exact answer would take about %,d more model runs",
            new BigDecimal(runs).round(new MathContext(2)).longValue());
    return affordsExact(goal)
        ? cost + ", so the ensemble comes first, for an early answer."
        : cost + ", which sampler.max_runs does not allow.";
  }
}
