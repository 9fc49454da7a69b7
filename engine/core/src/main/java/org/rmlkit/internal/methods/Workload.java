package org.rmlkit.internal.methods;

import org.rmlkit.internal.search.Factoring;
import org.rmlkit.internal.target.Derivatives;

/**
 * What the cost of a method depends on.
 *
 * @param dimension n, the length of z
 * @param callsPerSolve as measured, or as usual before any solve
 */
public record Workload(int dimension, Derivatives derivatives, double callsPerSolve) {
  /** Gauss-Newton takes about this many steps from a prior draw, on the shipped problems. */
  private static final double STEPS_PER_SOLVE = 6;

  /** A search of a posterior with one mode, its probes included, costs about this many solves. */
  private static final double SOLVES_PER_SEARCH = 20;

  public static Workload beforeAnySolve(int dimension, Derivatives derivatives) {
    return new Workload(
        dimension, derivatives, STEPS_PER_SOLVE * (1 + derivatives.callsPerJacobian()));
  }

  /** Tells whether dense proposals and surrogates can be had. */
  public boolean hasFewDimensions() {
    return Factoring.fitsOneBlock(dimension);
  }

  /** Returns the calls of a search for modes. */
  public double search() {
    return SOLVES_PER_SEARCH * callsPerSolve;
  }
}
