package org.rmlkit.internal.runs.ledger;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How the x of an older model's runs relates to today's. */
final class InputOrder {
  private static final InputOrder SAME = new InputOrder(true, new int[0]);
  private static final InputOrder UNRELATED = new InputOrder(false, new int[0]);

  private final boolean isKnown;

  /** For each of today's entries, its index in the old x; empty if none has moved. */
  private final int[] sources;

  private InputOrder(boolean isKnown, int[] sources) {
    this.isKnown = isKnown;
    this.sources = sources;
  }

  /** Matches parameters by name, or by place where they were only renamed. */
  static InputOrder between(ModelVersion old, ModelVersion current) {
    if (old.hasInputsOf(current)) {
      return SAME;
    }
    if (old.inputs().equals(current.inputs())) {
      return new InputOrder(true, sources(old.inputs(), current.inputs()));
    }
    return areRenamed(old.inputs(), current.inputs()) ? SAME : UNRELATED;
  }

  private static int[] sources(Map<String, String> old, Map<String, String> current) {
    Map<String, int[]> entries = new HashMap<>();
    int offset = 0;
    for (Map.Entry<String, String> input : old.entrySet()) {
      int end = offset + Integer.parseInt(input.getValue());
      entries.put(input.getKey(), IntStream.range(offset, end).toArray());
      offset = end;
    }
    return current.keySet().stream().map(entries::get).flatMapToInt(IntStream::of).toArray();
  }

  private static boolean areRenamed(Map<String, String> old, Map<String, String> current) {
    List<String> then = List.copyOf(old.keySet());
    List<String> now = List.copyOf(current.keySet());
    return List.copyOf(old.values()).equals(List.copyOf(current.values()))
        && IntStream.range(0, now.size())
            .allMatch(i -> now.get(i).equals(then.get(i)) || !old.containsKey(now.get(i)));
  }

  /** Tells whether the old x has a value for each of today's entries. */
  boolean isKnown() {
    return isKnown;
  }

  boolean isReordered() {
    return sources.length > 0;
  }

  /** Returns an old x in today's order. */
  double[] apply(double[] old) {
    return isReordered() && old.length == sources.length
        ? IntStream.of(sources).mapToDouble(source -> old[source]).toArray()
        : old;
  }
}
