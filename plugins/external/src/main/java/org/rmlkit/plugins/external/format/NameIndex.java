package org.rmlkit.plugins.external.format;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Finds a name in a list: exactly, or else the one entry that differs only in letter case. */
public final class NameIndex {
  private static final int AMBIGUOUS = -1;

  /** As many as fit a line. */
  private static final int LISTED = 6;

  private final List<String> names;
  private final Map<String, Integer> exact = new HashMap<>();

  /** Made when first needed, as most names match exactly and a list may have 200,000. */
  private volatile @Nullable Map<String, Integer> folded;

  public NameIndex(List<String> names) {
    this.names = List.copyOf(names);
    for (int index = 0; index < names.size(); index++) {
      exact.putIfAbsent(names.get(index), index);
    }
  }

  public OptionalInt find(String name) {
    Integer same = exact.get(name);
    int index = same != null ? same : folded().getOrDefault(fold(name), AMBIGUOUS);
    return index < 0 ? OptionalInt.empty() : OptionalInt.of(index);
  }

  private Map<String, Integer> folded() {
    Map<String, Integer> made = folded;
    if (made == null) {
      made = new HashMap<>();
      for (int index = 0; index < names.size(); index++) {
        made.merge(fold(names.get(index)), index, (first, second) -> AMBIGUOUS);
      }
      folded = made;
    }
    return made;
  }

  public String get(int index) {
    return names.get(index);
  }

  public int size() {
    return names.size();
  }

  public NameIndex only(int[] indices) {
    return new NameIndex(Arrays.stream(indices).mapToObj(names::get).toList());
  }

  /** Lists the first few names for a message. */
  @Override
  public String toString() {
    return names.size() <= LISTED
        ? String.join(", ", names)
        : String.join(", ", names.subList(0, LISTED)) + " and " + (names.size() - LISTED) + " more";
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
