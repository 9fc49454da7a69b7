package org.rmlkit.plugins.formula;

import java.util.Arrays;
import org.rmlkit.plugins.formula.solver.Equations;

/** A series' equations at one x, for one integration. */
final class TapeEquations implements Equations {
  private final RateTape tape;
  private final PointEvaluator evaluator;
  private final double[] values;
  private final int directions;
  private final double[] byParameters;
  private double[] byStates = {};

  /** Carries a sensitivity for each of the tape's parameters in their order, or none at all. */
  TapeEquations(RateTape tape, double[] parameters, boolean withSensitivities) {
    this.tape = tape;
    evaluator = new PointEvaluator(tape.tape);
    values = evaluator.values;
    directions = withSensitivities ? tape.parameters.length : 0;
    byParameters = new double[values.length * directions];
    for (Tape.Input input : tape.parameters) {
      values[input.slot()] = parameters[input.entryAt(0)];
    }
    for (int j = 0; j < directions; j++) {
      byParameters[tape.parameters[j].slot() * directions + j] = 1;
    }
    evaluator.run(tape.steadySteps);
    evaluator.differentiate(tape.steadySteps, byParameters, directions);
  }

  /** Returns u at the start. */
  double[] initial() {
    double[] states = new double[stateCount() * width()];
    for (int state = 0; state < stateCount(); state++) {
      copyOut(tape.initialSlot(state), states, state);
    }
    return states;
  }

  @Override
  public int stateCount() {
    return tape.stateCount();
  }

  @Override
  public int width() {
    return 1 + directions;
  }

  @Override
  public double parameterSize(int column) {
    return Math.abs(values[tape.parameters[column - 1].slot()]);
  }

  @Override
  public void rates(double time, double[] states, double[] rates) {
    runAt(time, states);
    for (int state = 0; state < stateCount() && directions > 0; state++) {
      int slot = tape.stateSlots[state];
      System.arraycopy(states, state * width() + 1, byParameters, slot * directions, directions);
    }
    evaluator.differentiate(tape.timedSteps, byParameters, directions);
    evaluator.differentiate(tape.stateSteps, byParameters, directions);
    for (int state = 0; state < stateCount(); state++) {
      copyOut(tape.rateSlot(state), rates, state);
    }
  }

  @Override
  public void jacobian(double time, double[] states, double[] matrix) {
    int count = stateCount();
    if (byStates.length == 0) {
      byStates = new double[values.length * count];
      for (int state = 0; state < count; state++) {
        byStates[tape.stateSlots[state] * count + state] = 1;
      }
    }
    runAt(time, states);
    evaluator.differentiate(tape.stateSteps, byStates, count);
    for (int state = 0; state < count; state++) {
      System.arraycopy(byStates, tape.rateSlot(state) * count, matrix, state * count, count);
    }
  }

  /** Bisects down to neighbouring doubles, since a step could otherwise pass over a whole pulse. */
  @Override
  public double endOfSmoothPart(double time, double end) {
    if (tape.switchSlots.length == 0) {
      return end;
    }
    double[] setting = switchesAt(time);
    if (Arrays.equals(setting, switchesAt(end))) {
      return end;
    }
    double before = time;
    double after = end;
    while (Math.nextUp(before) < after) {
      double middle = before + (after - before) / 2;
      if (Arrays.equals(setting, switchesAt(middle))) {
        before = middle;
      } else {
        after = middle;
      }
    }
    return before;
  }

  private double[] switchesAt(double time) {
    runAt(time);
    double[] setting = new double[tape.switchSlots.length];
    Arrays.setAll(setting, i -> values[tape.switchSlots[i]]);
    return setting;
  }

  private void runAt(double time) {
    values[tape.timeSlot] = time;
    evaluator.run(tape.timedSteps);
  }

  private void runAt(double time, double[] states) {
    runAt(time);
    for (int state = 0; state < stateCount(); state++) {
      values[tape.stateSlots[state]] = states[state * width()];
    }
    evaluator.run(tape.stateSteps);
  }

  private void copyOut(int slot, double[] vector, int state) {
    vector[state * width()] = values[slot];
    for (int j = 0; j < directions; j++) {
      vector[state * width() + 1 + j] = byParameters[slot * directions + j];
    }
  }
}
