package org.rmlkit.internal.methods.hamiltonian;

import org.rmlkit.internal.emulation.surrogate.Surrogate;

/**
 * What steers a trajectory away from the reference Gaussian's ellipses. The Metropolis test uses g
 * alone, so any force gives the right posterior, and a poor one only fewer acceptances.
 */
sealed interface Force {
  /** Says what it is, for the results. */
  default String description() {
    return this instanceof Exact
        ? "the model's gradient"
        : this instanceof Estimated ? "a surrogate's gradient" : "no force";
  }

  /** Nothing: the move is Crank-Nicolson's around the reference, for one run. */
  record None() implements Force {}

  /** The gradient of a surrogate, for one run at the trajectory's end. */
  record Estimated(Surrogate surrogate) implements Force {}

  /** The model's gradient, for a run and a gradient at each step. */
  record Exact() implements Force {}
}
