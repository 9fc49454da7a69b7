package org.rmlkit.plugins.formula;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.rmlkit.plugins.formula.Term.Computed;
import org.rmlkit.plugins.formula.Term.Known;

/** Records steps. What no parameter changes is computed now, and a repeated part only once. */
final class TapeBuilder {
  /** Bounds the memory for columns computed in advance; past it they are computed in each run. */
  private static final int MAX_STORED_VALUES = 8_000_000;

  private final int[] rows;
  private final List<Tape.Input> inputs = new ArrayList<>();
  private final List<Tape.Data> constants = new ArrayList<>();
  private final List<Tape.Data> columns = new ArrayList<>();
  private final List<Tape.Step> sharedSteps = new ArrayList<>();
  private final List<Tape.Step> rowSteps = new ArrayList<>();
  private final Map<IntBuffer, Integer> inputSlots = new HashMap<>();
  private final Map<Double, Integer> constantSlots = new HashMap<>();
  private final IdentityHashMap<double[], Integer> columnSlots = new IdentityHashMap<>();
  private final Map<Call, Integer> stepSlots = new HashMap<>();
  private final BitSet active = new BitSet();
  private final BitSet variesByRow = new BitSet();
  private int slotCount;
  private long storedValues;

  TapeBuilder(int[] rows) {
    this.rows = rows;
  }

  /** Reads x at one index for all rows, or at one for each. */
  Term input(int... entries) {
    int[] kept =
        Arrays.stream(entries).allMatch(entry -> entry == entries[0])
            ? new int[] {entries[0]}
            : entries;
    // A buffer is equal to another by its content, which an array is not.
    return new Computed(inputSlots.computeIfAbsent(IntBuffer.wrap(kept), unused -> addInput(kept)));
  }

  /** Applies an operation; one with a single argument is given it twice. */
  Term apply(Operation operation, Term left, Term right) {
    if (left instanceof Known first && right instanceof Known second) {
      int length = Math.max(first.values().length, second.values().length);
      if (length == 1 || storedValues + length <= MAX_STORED_VALUES) {
        storedValues += length;
        double[] values = new double[length];
        for (int row = 0; row < length; row++) {
          values[row] = operation.value(first.at(row), second.at(row));
        }
        return new Known(values);
      }
    }
    if (operation == Operation.POWER
        && right instanceof Known exponent
        && exponent.values().length == 1
        && (exponent.at(0) == 2 || exponent.at(0) == 3)) {
      return apply(exponent.at(0) == 2 ? Operation.SQUARE : Operation.CUBE, left, left);
    }
    Call call = new Call(operation, slotOf(left), slotOf(right));
    return new Computed(stepSlots.computeIfAbsent(call, this::addStep));
  }

  Tape build(List<Term> results) {
    int[] resultSlots = results.stream().mapToInt(this::slotOf).toArray();
    boolean[] activeSlots = new boolean[slotCount];
    active.stream().forEach(slot -> activeSlots[slot] = true);
    return new Tape(
        rows,
        activeSlots,
        inputs.toArray(Tape.Input[]::new),
        constants.toArray(Tape.Data[]::new),
        columns.toArray(Tape.Data[]::new),
        sharedSteps.toArray(Tape.Step[]::new),
        rowSteps.toArray(Tape.Step[]::new),
        resultSlots);
  }

  private int slotOf(Term term) {
    if (term instanceof Computed computed) {
      return computed.slot();
    }
    double[] values = ((Known) term).values();
    return values.length == 1
        ? constantSlots.computeIfAbsent(values[0], unused -> addData(values, constants))
        : columnSlots.computeIfAbsent(values, unused -> addData(values, columns));
  }

  private int addInput(int[] entries) {
    inputs.add(new Tape.Input(slotCount, entries));
    variesByRow.set(slotCount, entries.length > 1);
    active.set(slotCount);
    return slotCount++;
  }

  private int addData(double[] values, List<Tape.Data> list) {
    list.add(new Tape.Data(slotCount, values));
    variesByRow.set(slotCount, values.length > 1);
    return slotCount++;
  }

  private int addStep(Call call) {
    boolean varies = variesByRow.get(call.left) || variesByRow.get(call.right);
    (varies ? rowSteps : sharedSteps)
        .add(new Tape.Step(slotCount, call.operation, call.left, call.right));
    variesByRow.set(slotCount, varies);
    active.set(slotCount, active.get(call.left) || active.get(call.right));
    return slotCount++;
  }

  private record Call(Operation operation, int left, int right) {}
}
