package org.rmlkit.plugins.formula;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs a tape on one thread. Each step handles a block of rows, so that interpreting it costs
 * little and the working memory stays in the cache.
 */
final class Evaluator {
  /** Rows enough to make the interpreter's own cost a few percent. */
  private static final int MAX_BLOCK_SIZE = 256;

  /** Half a megabyte, which a second-level cache holds. */
  private static final int MAX_WORKING_VALUES = 65_536;

  private final Tape tape;
  private final int blockSize;
  private final double[][] values;
  private @Nullable Differentiator differentiator;

  Evaluator(Tape tape) {
    this.tape = tape;
    int affordable = Math.min(MAX_BLOCK_SIZE, MAX_WORKING_VALUES / tape.slotCount());
    blockSize = Math.max(1, Math.min(tape.rowCount(), affordable));
    values = new double[tape.slotCount()][blockSize];
    for (Tape.Data constant : tape.constants()) {
      Arrays.fill(values[constant.slot()], constant.values()[0]);
    }
  }

  /** Writes this tape's rows of g(x) into {@code results}. */
  void evaluate(double[] parameters, double[] results) {
    start(parameters);
    int[] rows = tape.rows();
    double[] block = values[tape.result()];
    for (int row = 0; row < rows.length; row += blockSize) {
      int count = runBlock(parameters, row);
      for (int i = 0; i < count; i++) {
        results[rows[row + i]] = block[i];
      }
    }
  }

  Differentiator differentiator() {
    if (differentiator == null) {
      differentiator = new Differentiator(tape, this, values, blockSize);
    }
    return differentiator;
  }

  /** Computes what all rows share at this x. */
  void start(double[] parameters) {
    for (Tape.Input input : tape.inputs()) {
      Arrays.fill(values[input.slot()], parameters[input.entryAt(0)]);
    }
    for (Tape.Step step : tape.sharedSteps()) {
      double value = step.operation().value(values[step.left()][0], values[step.right()][0]);
      Arrays.fill(values[step.slot()], value);
    }
  }

  /** Computes the block that starts at this row of the tape, and returns how many rows it has. */
  int runBlock(double[] parameters, int row) {
    int count = Math.min(blockSize, tape.rowCount() - row);
    for (Tape.Input input : tape.inputs()) {
      for (int i = 0; input.variesByRow() && i < count; i++) {
        values[input.slot()][i] = parameters[input.entries()[row + i]];
      }
    }
    for (Tape.Data column : tape.columns()) {
      System.arraycopy(column.values(), row, values[column.slot()], 0, count);
    }
    for (Tape.Step step : tape.rowSteps()) {
      run(step.operation(), values[step.left()], values[step.right()], values[step.slot()], count);
    }
    return count;
  }

  /** The commonest operations have loops of their own, which the JIT compiler vectorises. */
  private static void run(
      Operation operation, double[] left, double[] right, double[] result, int count) {
    switch (operation) {
      case ADD -> {
        for (int i = 0; i < count; i++) {
          result[i] = left[i] + right[i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < count; i++) {
          result[i] = left[i] - right[i];
        }
      }
      case MULTIPLY, SQUARE -> {
        for (int i = 0; i < count; i++) {
          result[i] = left[i] * right[i];
        }
      }
      case DIVIDE -> {
        for (int i = 0; i < count; i++) {
          result[i] = left[i] / right[i];
        }
      }
      case EXP -> {
        for (int i = 0; i < count; i++) {
          result[i] = Math.exp(left[i]);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          result[i] = operation.value(left[i], right[i]);
        }
      }
    }
  }
}
