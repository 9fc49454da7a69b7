package org.rmlkit.internal.methods.checked;

import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.methods.randomized.Minimizer;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code checked-rml}. */
public final class CheckedMethod implements Method {
  /** A tight solve out and another back, each as dear as two of the search's loose ones. */
  private static final double SOLVES_PER_PROPOSAL = 4;

  /** Where modes are too many to list, about five proposals make an effective draw. */
  private static final double SOLVES_PER_DRAW = 20;

  @Override
  public String key() {
    return "checked-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    double solve = workload.callsPerSolve();
    return new Cost(0, 0, SOLVES_PER_PROPOSAL * solve, SOLVES_PER_DRAW * solve);
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return new CheckedSampler(target, settings.seed());
  }

  @Override
  public Optional<String> refusal(ProblemDefinition problem) {
    return Minimizer.refusal(problem);
  }

  @Override
  public boolean needsSmoothModel() {
    return true;
  }
}
