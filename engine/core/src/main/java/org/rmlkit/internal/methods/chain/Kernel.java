package org.rmlkit.internal.methods.chain;

import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.target.ModelAccess;
import org.rmlkit.internal.target.Point;

/** One step of a chain that leaves the posterior invariant. States are immutable. */
public interface Kernel<S> {
  Step<S> step(S state, RandomStream random, ModelAccess model);

  Point point(S state);

  /** Returns the most model runs of one step. */
  long worstCaseRuns();

  /** What a step learned of the model near the chain's state. */
  enum Probe {
    NONE,
    WORKED,
    FAILED
  }

  /**
   * What a step proposed.
   *
   * @param parameters x, whether accepted or not
   * @param stalled whether the solve behind it stalled
   */
  record Proposal(double[] parameters, double logWeight, boolean accepted, boolean stalled) {}

  /**
   * A step's result.
   *
   * @param proposal null if the chain rested
   */
  record Step<S>(S state, @Nullable Proposal proposal, Probe probe) {}
}
