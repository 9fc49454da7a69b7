package org.rmlkit.internal.diagnostics;

import org.rmlkit.internal.answer.RunTally;

/**
 * What the verdict needs to know of a study, beside its sample.
 *
 * @param hasLedger whether the runs are kept, so that the same command goes on from them
 */
public record Circumstances(RunTally runs, Ending ending, boolean hasLedger) {
  /** How a study ended. */
  public enum Ending {
    FINISHED,
    OUT_OF_BUDGET,
    STILL_RUNNING
  }

  /** Returns the end of a sentence that tells the user to run again. */
  String runAgain() {
    return hasLedger ? "run the same command, which goes on from these runs" : "run again";
  }
}
