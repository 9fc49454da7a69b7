package org.rmlkit.internal.methods;

import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.target.Target;

/** Decides whether milliseconds of processor time are worth spending to save a model run. */
public final class Thrift {
  /** A budget below this leaves no room for a tempered population, should all else fail. */
  private static final long TIGHT_RUNS_PER_DRAW = 500;

  private Thrift() {}

  /** They are for a model with a ledger, or on a tight budget. No clock has a say in it. */
  public static boolean savesRuns(Target target, Goal goal) {
    return target.isExpensive() || goal.maxRuns() < TIGHT_RUNS_PER_DRAW * goal.ess();
  }
}
