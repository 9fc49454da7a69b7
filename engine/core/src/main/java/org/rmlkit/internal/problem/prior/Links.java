package org.rmlkit.internal.problem.prior;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** All priors of a problem that depend on other parameters. */
public final class Links {
  static final Links NONE = new Links(List.of());

  private final List<Link> inOrder;
  private final NavigableMap<Integer, Link> byFirstEntry = new TreeMap<>();
  private final BitSet linked = new BitSet();
  private final BitSet parents = new BitSet();

  /** Takes links of which each comes after those of its parents. */
  public Links(List<Link> inOrder) {
    this.inOrder = List.copyOf(inOrder);
    for (Link link : inOrder) {
      byFirstEntry.put(link.first(), link);
      linked.set(link.first(), link.end());
      Arrays.stream(link.parents()).forEach(parents::set);
    }
  }

  public List<Link> inOrder() {
    return inOrder;
  }

  public boolean isLinked(int entry) {
    return linked.get(entry);
  }

  boolean isParent(int entry) {
    return parents.get(entry);
  }

  Optional<Link> of(int entry) {
    return isLinked(entry)
        ? Optional.of(byFirstEntry.floorEntry(entry).getValue())
        : Optional.empty();
  }
}
