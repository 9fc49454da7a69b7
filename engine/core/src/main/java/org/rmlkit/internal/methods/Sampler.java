package org.rmlkit.internal.methods;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Point;

/**
 * A method at work. It goes in rounds, and a round depends only on the seed, the earlier rounds and
 * the goal passed to it. A finished sampler can go on toward a higher goal.
 */
public interface Sampler {
  /** Tells whether the goal is reached, or more rounds would not reach it. */
  boolean isFinished(Goal goal);

  /** Makes one round, or as much of it as the budget allows. */
  void advance(Goal goal);

  /** Takes the points whose runs were incomplete when it asked for them, and now have values. */
  default void recover(List<Point> points) {}

  /** Tells whether {@link #recover} undoes all that their absence did; if not it begins anew. */
  default boolean canRecover() {
    return false;
  }

  /** Returns the effective sample size so far, as cheaply estimated. */
  double ess();

  /** Estimates the model runs still needed. */
  OptionalDouble runsLeft(Goal goal);

  /** Returns what the user should know of the work ahead, before it is spent; else nothing. */
  default Optional<String> notice() {
    return Optional.empty();
  }

  /** Returns the best sample so far. This changes no later round. */
  Sample sample();
}
