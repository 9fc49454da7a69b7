package org.rmlkit.plugins.formula.solver;

/** How an integration ended. */
public sealed interface Solution {
  /** It reached every time, and has u for each. */
  record Reached(double[][] states) implements Solution {}

  /** It gave up at a time, where u was as given. */
  record Abandoned(Cause cause, double time, double[] states) implements Solution {}

  /** Why an integration gives up. */
  enum Cause {
    /** No step, however short, met the tolerance with finite numbers. */
    NO_STEP,
    TOO_MANY_STEPS,
    CANCELLED
  }
}
