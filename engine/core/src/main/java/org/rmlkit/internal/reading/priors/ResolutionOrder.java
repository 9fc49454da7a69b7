package org.rmlkit.internal.reading.priors;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.rmlkit.spi.InvalidInputException;

/** Orders parameters so that each follows those that it is tied to or that its prior names. */
final class ResolutionOrder {
  private ResolutionOrder() {}

  /**
   * Returns the indices from 0 up to a count, as near to rising as their needs allow.
   *
   * @param refusal makes the exception for indices of which each needs the next, and the last the
   *     first
   */
  static List<Integer> of(
      int count,
      IntFunction<List<Integer>> needs,
      Function<List<Integer>, InvalidInputException> refusal) {
    List<Integer> order = new ArrayList<>();
    BitSet placed = new BitSet();
    BitSet waiting = new BitSet();
    // A list of its own, since a chain can be longer than the stack is deep.
    List<Integer> path = new ArrayList<>();
    while (order.size() < count) {
      if (path.isEmpty()) {
        path.add(placed.nextClearBit(0));
      }
      int last = path.get(path.size() - 1);
      waiting.set(last);
      int needed = needs.apply(last).stream().filter(i -> !placed.get(i)).findFirst().orElse(-1);
      if (needed < 0) {
        order.add(path.remove(path.size() - 1));
        placed.set(last);
      } else if (waiting.get(needed)) {
        throw refusal.apply(path.subList(path.indexOf(needed), path.size()));
      } else {
        path.add(needed);
      }
    }
    return order;
  }
}
