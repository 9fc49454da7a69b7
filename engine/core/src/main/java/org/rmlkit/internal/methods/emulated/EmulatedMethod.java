package org.rmlkit.internal.methods.emulated;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.methods.Cost;
import org.rmlkit.internal.methods.Method;
import org.rmlkit.internal.methods.Sampler;
import org.rmlkit.internal.methods.Workload;
import org.rmlkit.internal.problem.ProblemDefinition;
import org.rmlkit.internal.problem.SamplerSettings;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/** The method {@code emulated-rml}. */
public final class EmulatedMethod implements Method {
  /** Beyond this, the runs that describe even a quadratic are more than an emulator can hold. */
  public static final int LARGEST_DIMENSION = 40;

  /** The method that takes over where emulation fails. */
  @FunctionalInterface
  public interface Successor {
    /** Starts it, with all the runs made so far, the best first. */
    Sampler start(Target target, long seed, List<Point> runs);
  }

  private final Successor successor;

  public EmulatedMethod(Successor successor) {
    this.successor = successor;
  }

  @Override
  public String key() {
    return "emulated-rml";
  }

  @Override
  public Optional<String> approximation() {
    return Optional.empty();
  }

  @Override
  public Cost cost(Workload workload, Goal goal) {
    return new Cost(
        RunsForecast.usualSearch(workload.dimension()),
        RunsForecast.usualTests(workload.dimension()),
        0,
        0);
  }

  @Override
  public Optional<String> refusal(ProblemDefinition problem) {
    int dimension = problem.prior().dimension();
    return dimension <= LARGEST_DIMENSION
        ? Optional.empty()
        : Optional.of(
            "takes at most %d unknowns, but there are %d".formatted(LARGEST_DIMENSION, dimension));
  }

  @Override
  public boolean needsDerivatives() {
    return false;
  }

  @Override
  public Sampler start(Target target, SamplerSettings settings, Point working) {
    return start(target, settings, List.of(working));
  }

  /** Starts it from runs that this study has made already, of which one at least worked. */
  public Sampler start(Target target, SamplerSettings settings, List<Point> known) {
    return new EmulatedSampler(this, target, settings.seed(), settings.goal(), known, successor);
  }
}
