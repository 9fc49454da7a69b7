package org.rmlkit.internal.runs;

import org.rmlkit.spi.Outcome;

/**
 * The last outcome of a request.
 *
 * @param attempts how often the model was started for it
 * @param reused whether it came from the ledger
 */
public record Attempted(Outcome outcome, int attempts, boolean reused) {
  public boolean isIncomplete() {
    return outcome instanceof Outcome.Incomplete;
  }

  /** Returns why there are no values; empty if there are. */
  public String reason() {
    return reasonOf(outcome);
  }

  public static String reasonOf(Outcome outcome) {
    if (outcome instanceof Outcome.Failure failure) {
      return failure.reason();
    }
    return outcome instanceof Outcome.Incomplete incomplete ? incomplete.reason() : "";
  }
}
