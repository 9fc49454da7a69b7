package org.rmlkit.plugins.formula;

/**
 * A formula as a straight list of steps over numbered slots, for some observations.
 *
 * @param rows the observations served
 * @param active for each slot, whether it depends on a parameter
 * @param inputs the slots that hold parameters
 * @param constants the slots that hold one known value
 * @param columns the slots that hold a known value for each row
 * @param sharedSteps the steps whose result is the same in all rows, in order
 * @param rowSteps the other steps, in order; they come after the shared ones
 * @param results the slot of each formula's value
 */
record Tape(
    int[] rows,
    boolean[] active,
    Input[] inputs,
    Data[] constants,
    Data[] columns,
    Step[] sharedSteps,
    Step[] rowSteps,
    int[] results) {

  int rowCount() {
    return rows.length;
  }

  /** Returns the slot of the value, for a tape of one formula. */
  int result() {
    return results[0];
  }

  int slotCount() {
    return active.length;
  }

  /** The slot holds an entry of x: the same in all rows, or one for each. */
  record Input(int slot, int[] entries) {
    boolean variesByRow() {
      return entries.length > 1;
    }

    /** Returns the index in x for a row of the tape. */
    int entryAt(int row) {
      return entries[variesByRow() ? row : 0];
    }
  }

  /** The slot holds known values. */
  record Data(int slot, double[] values) {}

  /** The slot holds an operation's result. With one argument, {@code right} equals {@code left}. */
  record Step(int slot, Operation operation, int left, int right) {}
}
