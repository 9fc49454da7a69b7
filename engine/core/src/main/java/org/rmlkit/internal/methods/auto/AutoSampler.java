package org.rmlkit.internal.methods.auto;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

  /** The exact methods hold several Jacobians, and one of this many numbers takes 400 MB. */
  private static final double LARGEST_JACOBIAN = 5e7;

  private final Target target;
  private final SamplerSettings settings;
  private final Point working;
  private @Nullable EnsembleSampler ensemble;

  /** The method that can end as trusted, with or without an emulator. */
  private @Nullable Sampler exact;

  /** It may be made before it is chosen, to say what it will cost. */
  private @Nullable Sampler emulated;

  private boolean isEmulating;

  AutoSampler(Target target, SamplerSettings settings, Point working) {
    this.target = target;
    this.settings = settings;
    this.working = working;
  }

  @Override
  public void advance(Goal goal) {
    if (exact == null && isExactDue(goal)) {
      isEmulating = routes(goal).emulates();
      exact = isEmulating ? emulated() : direct();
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

  private Sampler emulated() {
    if (emulated == null || ensemble != null) {
      List<Point> known = new ArrayList<>(List.of(working));
      known.addAll(ensemble == null ? List.of() : ensemble.keptRuns());
      emulated = AutoMethod.EMULATED.start(target, settings, known);
    }
    return emulated;
  }

  private Sampler direct() {
    target.measurePrecision(working);
    return new ExactSampler(
        target, settings.seed(), working, ensemble == null ? List.of() : ensemble.points());
  }

  private boolean isExactDue(Goal goal) {
    return affordsExact(goal)
        && (ensemble == null
            ? !routes(goal).wantsEarlyAnswer()
            : ensemble.isFinished(ensembleGoal(goal)));
  }

  private boolean affordsExact(Goal goal) {
    return fitsInMemory()
        && routes(goal).within((double) (goal.maxRuns() - target.modelRuns())).isPresent();
  }

  private boolean fitsInMemory() {
    return !routes(settings.goal()).wantsEarlyAnswer()
        || (double) target.dimension() * target.residualCount() <= LARGEST_JACOBIAN;
  }

  private Goal ensembleGoal(Goal goal) {
    return affordsExact(goal)
        ? new Goal((int) Math.min(EARLY_DRAWS, routes(goal).wanted()), 0, goal.maxRuns())
        : goal;
  }

  private Routes routes(Goal goal) {
    return new Routes(
        Workload.beforeAnySolve(target.dimension(), target.derivatives()),
        goal,
        settings.emulate(),
        target.isExpensive(),
        ensemble != null && ensemble.findsModelLinear());
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (exact != null) {
      return exact.isFinished(goal);
    }
    return ensemble != null && !affordsExact(goal) && ensemble.isFinished(goal);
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
  public boolean canRecover() {
    return exact == null || exact.canRecover();
  }

  @Override
  public double ess() {
    return exact != null ? exact.ess() : ensemble != null ? ensemble.ess() : 0;
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    if (exact != null) {
      return exact.runsLeft(goal);
    }
    return ensemble == null || affordsExact(goal)
        ? OptionalDouble.empty()
        : ensemble.runsLeft(goal);
  }

  @Override
  public Sample sample() {
    if (exact == null) {
      EnsembleSampler made =
          ensemble != null ? ensemble : new EnsembleSampler(target, settings, working);
      return made.sample().chosenBecause(whyEnsemble(settings.goal()));
    }
    Sample later = exact.sample();
    if (ensemble == null || exact.ess() >= Math.min(ensemble.ess(), Routes.USEFUL_ESS) / 2) {
      return isEmulating ? later.chosenBecause(whyEmulated()) : later;
    }
    return ensemble
        .sample()
        .chosenBecause(
            "The ensemble stands until an exact method has enough draws, and %s has an effective sample size of only %d."
                .formatted(later.method().key(), Math.round(exact.ess())))
        .with(new Remarks(List.of(), whyItEnded(exact, later), List.of()));
  }

  /** Returns an exact method's doubts once it has ended, but for those on draws not shown. */
  private List<String> whyItEnded(Sampler sampler, Sample sample) {
    if (!target.isExhausted() && !sampler.isFinished(settings.goal())) {
      return List.of();
    }
    String standIn = sample.body().draws().approximation();
    return sample.remarks().doubts().stream()
        .filter(doubt -> standIn.isEmpty() || !doubt.contains(standIn))
        .map(
            doubt -> "Of %s, whose draws are not shown: %s".formatted(sample.method().key(), doubt))
        .toList();
  }

  @Override
  public Optional<String> notice() {
    if (exact != null) {
      return exact.notice();
    }
    Goal asked = settings.goal();
    if (ensemble == null) {
      if (!isExactDue(asked)) {
        return Optional.of(whyEnsemble(asked));
      }
      return routes(asked).emulates() ? emulated().notice() : Optional.empty();
    }
    return isExactDue(asked)
        ? Optional.of(
            "The ensemble is ready, and 'rmlkit report' shows it. "
                + exactCost(asked)
                + "; stop the study if that is too many.")
        : ensemble.notice();
  }

  private String whyEmulated() {
    if (settings.emulate() == SamplerSettings.Emulate.TRUE) {
      return "sampler.emulate asks for an emulator.";
    }
    return target.isExpensive()
        ? "An emulator saves runs of this model."
        : "sampler.max_runs is too small to do without an emulator.";
  }

  private String whyEnsemble(Goal goal) {
    if (!fitsInMemory()) {
      return "With so many parameters and data, and no derivatives, only an ensemble is in reach.";
    }
    Routes ifLinear = routes(goal).ifNearlyLinear();
    boolean isOpen = ensemble == null || !ensemble.isFinished(ensembleGoal(goal));
    if (isOpen && ifLinear.runsToTrusted() < routes(goal).runsToTrusted()) {
      boolean mayAfford =
          ifLinear.within((double) (goal.maxRuns() - target.modelRuns())).isPresent();
      return "An exact answer would take from about %s model runs, if the model is nearly linear, to about %s%s"
          .formatted(
              roughly(ifLinear),
              roughly(routes(goal)),
              mayAfford
                  ? ", so an ensemble comes first, for an early answer and to tell which."
                  : ", which sampler.max_runs does not allow, so the answer is an ensemble.");
    }
    return exactCost(goal)
        + (affordsExact(goal)
            ? ", so an ensemble comes first, for an early answer."
            : ", which sampler.max_runs does not allow, so the answer is an ensemble.");
  }

  private String exactCost(Goal goal) {
    return "An exact answer would take about " + roughly(routes(goal)) + " model runs";
  }

  private static String roughly(Routes routes) {
    return String.format(
        Locale.ROOT,
        "%,d",
        new BigDecimal(routes.runsToTrusted()).round(new MathContext(2)).longValue());
  }
}
