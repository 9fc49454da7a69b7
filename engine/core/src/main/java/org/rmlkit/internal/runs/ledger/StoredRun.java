package org.rmlkit.internal.runs.ledger;

import java.util.Arrays;
import org.rmlkit.internal.algebra.RandomStream;
import org.rmlkit.internal.runs.ledger.LineFile.Span;

/**
 * One call of the model in the ledger, without its numbers.
 *
 * @param model the id of its {@link ModelVersion}
 * @param study the study that asked for it; empty in format 1
 * @param place where in that study
 * @param input see {@link #inputOf}
 * @param isForValues false for a derivative
 */
record StoredRun(
    Span span,
    String model,
    String study,
    String place,
    long input,
    boolean isForValues,
    Ending ending) {

  enum Ending {
    SUCCESS,
    FAILURE,
    INCOMPLETE
  }

  /** Tells whether this is a run that gave g(x). */
  boolean hasValues() {
    return isForValues && ending == Ending.SUCCESS;
  }

  /** Returns a hash of what the model was asked. Stored ledgers depend on it. */
  static long inputOf(String call, double[] parameters, double[] vector) {
    long key = call.hashCode() + 31L * Arrays.hashCode(vector);
    for (double value : parameters) {
      key = RandomStream.derive(key, Double.doubleToLongBits(value));
    }
    return key;
  }
}
