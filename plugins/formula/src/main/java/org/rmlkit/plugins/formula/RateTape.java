package org.rmlkit.plugins.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The rates and initial values of one series, with their steps sorted by how often they must run.
 * The tape's x is the parameters, then the time, then the states. Its results are the rates, then
 * the initial values.
 */
final class RateTape {
  final Tape tape;
  final Tape.Input[] parameters;
  final int timeSlot;
  final int[] stateSlots;

  /** Steps that are the same throughout a run. */
  final Tape.Step[] steadySteps;

  /** Steps that follow the time, but no state. */
  final Tape.Step[] timedSteps;

  final Tape.Step[] stateSteps;

  /** The slots of the timed steps that jump. */
  final int[] switchSlots;

  /** Whether a parameter can move the moment of a jump, which sensitivities would miss. */
  final boolean hasMovingJump;

  RateTape(Tape tape, int parameterCount) {
    this.tape = tape;
    parameters = inputs(input -> input.entryAt(0) < parameterCount);
    timeSlot = inputs(input -> input.entryAt(0) == parameterCount)[0].slot();
    Tape.Input[] states = inputs(input -> input.entryAt(0) > parameterCount);
    stateSlots = new int[states.length];
    for (Tape.Input state : states) {
      stateSlots[state.entryAt(0) - parameterCount - 1] = state.slot();
    }
    BitSet byParameter = followers(Stream.of(parameters).mapToInt(Tape.Input::slot).toArray());
    BitSet byTime = followers(timeSlot);
    BitSet byState = followers(stateSlots);
    steadySteps = steps(step -> !byTime.get(step.slot()) && !byState.get(step.slot()));
    timedSteps = steps(step -> byTime.get(step.slot()) && !byState.get(step.slot()));
    stateSteps = steps(step -> byState.get(step.slot()));
    switchSlots = jumps(timedSteps);
    hasMovingJump =
        jumps(stateSteps).length > 0 || Arrays.stream(switchSlots).anyMatch(byParameter::get);
  }

  int stateCount() {
    return stateSlots.length;
  }

  int rateSlot(int state) {
    return tape.results()[state];
  }

  int initialSlot(int state) {
    return tape.results()[stateCount() + state];
  }

  private Tape.Input[] inputs(Predicate<Tape.Input> test) {
    return Stream.of(tape.inputs()).filter(test).toArray(Tape.Input[]::new);
  }

  private Tape.Step[] steps(Predicate<Tape.Step> test) {
    return Stream.of(tape.sharedSteps()).filter(test).toArray(Tape.Step[]::new);
  }

  /** Returns these slots and all that depend on them. */
  private BitSet followers(int... slots) {
    BitSet following = new BitSet();
    Arrays.stream(slots).forEach(following::set);
    for (Tape.Step step : tape.sharedSteps()) {
      following.set(step.slot(), following.get(step.left()) || following.get(step.right()));
    }
    return following;
  }

  private static int[] jumps(Tape.Step[] steps) {
    return Stream.of(steps)
        .filter(step -> step.operation().jumps())
        .mapToInt(Tape.Step::slot)
        .toArray();
  }
}
