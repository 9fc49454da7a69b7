package org.rmlkit.internal.methods.auto;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.methods.Remarks;
import org.rmlkit.internal.methods.Sample;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.population.PopulationSampler;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * The choice among the exact methods. Those that solves guide come first, as they take far fewer
 * runs. Where they get nowhere, a tempered population takes over if it can be afforded; if not, the
 * study ends early and says why.
 */
public final class ExactSampler implements Sampler {
  private final Target target;
  private final long seed;
  private final Point working;
  private final List<Point> known;
  private SolveGuidedSampler guided;
  private Outlook outlook;
  private @Nullable PopulationSampler population;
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
    this.working = working;
    this.known = known;
    guided = new SolveGuidedSampler(target, seed, working, known);
    outlook = new Outlook(target, guided);
  }

  private Sampler current() {
    return population == null ? guided : population;
  }

  @Override
  public void advance(Goal goal) {
    if (population == null) {
      outlook
          .reasonToFallBack(goal)
          .ifPresent(
              reason -> {
                trouble = reason;
                population = new PopulationSampler(target, seed, guided.explorer().modeDensity());
              });
    }
    current().advance(goal);
    outlook.noteRound(goal);
    givingUp = population == null ? outlook.reasonToGiveUp(goal) : Optional.empty();
  }

  @Override
  public boolean isFinished(Goal goal) {
    if (population != null) {
      return population.isFinished(goal);
    }
    return (guided.isFinished(goal) || outlook.reasonToGiveUp(goal).isPresent())
        && outlook.reasonToFallBack(goal).isEmpty();
  }

  @Override
  public void recover(List<Point> points) {
    if (population == null && guided.canRecover()) {
      guided.recover(points);
    } else {
      population = null;
      guided = new SolveGuidedSampler(target, seed, working, known);
      outlook = new Outlook(target, guided);
    }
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
    if (population == null) {
      return guided.sample().with(givingUp.map(Remarks::doubt).orElse(Remarks.NONE));
    }
    if (population.ess() == 0) {
      return guided
          .sample()
          .with(Remarks.doubt(trouble + ". The method that was to follow has made no draw yet."));
    }
    return population.sample().chosenBecause(trouble + ", and this method needs no solves.");
  }
}
