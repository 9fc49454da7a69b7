package org.rmlkit.plugins.formula;

import java.util.Arrays;

/**
 * Runs steps of a tape that has one row, on one thread, and carries derivatives forward through
 * them. An integration does this thousands of times, a few steps at a time.
 */
final class PointEvaluator {
  final double[] values;

  PointEvaluator(Tape tape) {
    values = new double[tape.slotCount()];
    Arrays.stream(tape.constants()).forEach(known -> values[known.slot()] = known.values()[0]);
  }

  void run(Tape.Step[] steps) {
    for (Tape.Step step : steps) {
      double left = values[step.left()];
      double right = values[step.right()];
      Operation operation = step.operation();
      // The commonest operations are spared a call that the JIT compiler cannot inline.
      values[step.slot()] =
          switch (operation) {
            case ADD -> left + right;
            case SUBTRACT -> left - right;
            case MULTIPLY, SQUARE -> left * right;
            case DIVIDE -> left / right;
            case NEGATE -> -left;
            default -> operation.value(left, right);
          };
    }
  }

  /**
   * Differentiates steps that have been run.
   *
   * @param tangents for each slot in turn, its derivatives in all directions
   */
  void differentiate(Tape.Step[] steps, double[] tangents, int directions) {
    for (int k = 0; k < steps.length && directions > 0; k++) {
      Tape.Step step = steps[k];
      double byLeft = slope(step, true);
      double byRight = step.operation().arity() == 2 ? slope(step, false) : 0;
      int left = step.left() * directions;
      int right = step.right() * directions;
      int result = step.slot() * directions;
      for (int i = 0; i < directions; i++) {
        tangents[result + i] =
            Operation.times(byLeft, tangents[left + i])
                + Operation.times(byRight, tangents[right + i]);
      }
    }
  }

  private double slope(Tape.Step step, boolean ofLeft) {
    double left = values[step.left()];
    double right = values[step.right()];
    return switch (step.operation()) {
      case ADD -> 1;
      case SUBTRACT -> ofLeft ? 1 : -1;
      case MULTIPLY -> ofLeft ? right : left;
      default -> step.operation().partials(ofLeft).slope().at(left, right, values[step.slot()]);
    };
  }
}
