package org.rmlkit.internal.methods.auto;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.mixture.SlicedSampler;
import org.rmlkit.internal.methods.population.PopulationMethod;
import org.rmlkit.internal.methods.population.PopulationSampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.Obstacle;
import org.rmlkit.internal.search.Slicing;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * The choice among the exact methods. Those that solves guide come first, as they take far fewer
 * runs. Where they get nowhere, a fallback takes over if it can be afforded: slices for a funnel,
 * and else a tempered population. If not, the study ends early and says why.
 */
public final class ExactSampler implements Sampler {
  private final Target target;
  private final long seed;
  private final SolveGuidedSampler guided;
  private final Outlook outlook;
  private @Nullable Sampler fallback;
  private boolean lacksFallback;
  private String trouble = "";
  private Optional<String> givingUp = Optional.empty();

  public ExactSampler(Target target, long seed, Point working) {
    this(target, seed, working, List.of());
  }

  /**
   * Makes the sampler.
   *
   * @param known runs that an earlier method made, as further starts and training points
   */
  public ExactSampler(Target target, long seed, Point working, List<Point> known) {
    this.target = target;
    this.seed = seed;

    guided = new SolveGuidedSampler(target, seed, working, known);
    outlook = new Outlook(target, guided);
  }

  private Sampler current() {
    return fallback == null ? guided : fallback;
  }

  @Override
  public void advance(Goal goal) {
    if (fallback == null && !lacksFallback) {
      outlook.reasonToFallBack(goal).ifPresent(this::fallBack);
    } else if (mayTryPopulation(goal)) {
      fallback = population();
    }
    current().advance(goal);
    outlook.noteRound(goal);
    givingUp = fallback == null ? outlook.reasonToGiveUp(goal, lacksFallback) : Optional.empty();
  }

  private void fallBack(String reason) {
    trouble = reason;
    boolean hasSlopes = !guided.explorer().obstacle().equals(Optional.of(Obstacle.STEPS));
    Optional<Slicing> slicing =
        hasSlopes ? Slicing.find(target, seed, guided.explorer().best()) : Optional.empty();
    if (slicing.isPresent()) {
      trouble = Obstacle.FUNNEL.cause();
      fallback = new SlicedSampler(target, seed, slicing.get());
    } else if (target.dimension() <= PopulationMethod.LARGEST_DIMENSION) {
      fallback = population();
    }
    lacksFallback = fallback == null;
  }

  private Sampler population() {
    return new PopulationSampler(target, seed, guided.explorer().modeDensity());
  }

  private boolean mayTryPopulation(Goal goal) {
    return fallback instanceof SlicedSampler slices
        && slices.isHopeless(goal)
        && !hasFunnel()
        && target.dimension() <= PopulationMethod.LARGEST_DIMENSION;
  }

  private boolean hasFunnel() {
    return guided.explorer().obstacle().equals(Optional.of(Obstacle.FUNNEL));
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (fallback != null) {
      return fallback.isFinished(goal) && !mayTryPopulation(goal);
    }
    return (guided.isFinished(goal) || outlook.reasonToGiveUp(goal, lacksFallback).isPresent())
        && (lacksFallback || outlook.reasonToFallBack(goal).isEmpty());
  }

  @Override
  public void recover(List<Point> points) {
    guided.recover(points);
  }

  @Override
  public boolean canRecover() {
    return fallback == null && guided.canRecover();
  }

  @Override
  public double ess() {
    return current().ess();
  }

  @Override
  public OptionalDouble runsLeft(Goal goal) {
    return current().runsLeft(goal);
  }

  @Override
  public Sample sample() {
    if (fallback == null) {
      return guided.sample().with(givingUp.map(Remarks::doubt).orElse(Remarks.NONE));
    }
    if (fallback.ess() == 0) {
      return guided
          .sample()
          .with(Remarks.doubt(trouble + ". The method that was to follow has made no draw yet."));
    }
    if (fallback instanceof SlicedSampler) {
      return fallback
          .sample()
          .chosenBecause(trouble + ". So each draw fixes the scales, and solves for the rest.");
    }
    // Cooling can lose a funnel's wide end without any sign of it in the families.
    return fallback
        .sample()
        .chosenBecause(trouble + ", and this method needs no solves.")
        .with(
            hasFunnel()
                ? Remarks.doubt(Obstacle.FUNNEL.cause() + ". " + Obstacle.FUNNEL.remedy())
                : Remarks.NONE);
  }
}
