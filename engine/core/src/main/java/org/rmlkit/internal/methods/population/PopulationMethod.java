package org.rmlkit.internal.methods.population;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.search.ModeDensity;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code tempered-population}. */
public final class PopulationMethod implements Method {
  /** A move takes time as the square of the dimension, and more moves are needed too. */
  public static final int LARGEST_DIMENSION = 200;

  /** About four founders make an effective draw, on the shipped hard problems. */
  private static final double FOUNDERS_PER_DRAW = 4;

  /** A founder's runs, over about ten stages of ten moves. */
  private static final double RUNS_PER_FOUNDER = 100;

  /** ... and the further moves that each dimension needs. */
  private static final double RUNS_PER_FOUNDER_AND_DIMENSION = 4;

  static double runsPerFounder(int dimension) {
    return RUNS_PER_FOUNDER + RUNS_PER_FOUNDER_AND_DIMENSION * dimension;
  }

  @Override
  public String key() {
    return "tempered-population";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    double perFounder = runsPerFounder(workload.dimension());
    return new Cost(0, 0, perFounder, FOUNDERS_PER_DRAW * perFounder);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new PopulationSampler(target, settings.seed(), ModeDensity.prior(target.dimension()));
  }

  @Override
  public Optional<String> refusal(ProblemDefinition problem) {
    int dimension = problem.prior().dimension();
    return dimension <= LARGEST_DIMENSION
        ? Optional.empty()
        : Optional.of(
            "takes at most " + LARGEST_DIMENSION + " unknowns, but there are " + dimension);
  }

  @Override
  public boolean needsDerivatives() {
    return false;
  }
}
