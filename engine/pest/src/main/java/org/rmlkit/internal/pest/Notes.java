package org.rmlkit.internal.pest;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rmlkit.internal.table.Wording;

/** What the user must know of an import: all that was left behind, or means something else. */
final class Notes {
  private static final int MOST_DROPPED_NAMES = 100;
  private static final int MOST_CHECKED_NAMES = 10;

  private final Map<String, Set<String>> dropped = new LinkedHashMap<>();
  private final Map<String, Set<String>> changed = new LinkedHashMap<>();

  /** Notes something that the problem lacks. The names of like notes are gathered into one. */
  void dropped(String what, String... names) {
    dropped.computeIfAbsent(what, unused -> new LinkedHashSet<>()).addAll(List.of(names));
  }

  /** Notes a choice that the import made. */
  void check(String what, String... names) {
    changed.computeIfAbsent(what, unused -> new LinkedHashSet<>()).addAll(List.of(names));
  }

  List<String> lines() {
    List<String> lines = new ArrayList<>();
    append("Not carried over:", dropped, MOST_DROPPED_NAMES, lines);
    append("To check:", changed, MOST_CHECKED_NAMES, lines);
    return lines;
  }

  private static void append(
      String heading, Map<String, Set<String>> notes, int most, List<String> lines) {
    if (!notes.isEmpty()) {
      lines.add(heading);
    }
    notes.forEach(
        (what, names) ->
            lines.add(
                "- " + what + (names.isEmpty() ? "." : ": " + Wording.list(names, most) + ".")));
  }
}
