package org.rmlkit.plugins.formula;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;

/** Helps with a misspelt name. */
final class Spelling {
  /** A few lines of a terminal. */
  private static final int MAX_LISTED = 40;

  private Spelling() {}

  /** Returns sentences that offer the nearest known name, if one is near, and list the others. */
  static String advice(String name, Collection<String> known) {
    String question = "";
    int fewestEdits = Math.min(3, (name.length() + 1) / 3) + 1;
    for (String candidate : known) {
      if (Math.abs(candidate.length() - name.length()) < fewestEdits) {
        int edits = edits(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (edits < fewestEdits) {
          fewestEdits = edits;
          question = "Did you mean '" + candidate + "'? ";
        }
      }
    }
    return question
        + "Use one of: "
        + known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
        + (known.size() > MAX_LISTED ? ", ..." : ".");
  }

  /** Counts insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String from, String to) {
    int[] older = new int[to.length() + 1];
    int[] previous = new int[to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      int[] row = new int[to.length() + 1];
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          row[j] = i + j;
          continue;
        }
        int replace = previous[j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(replace, Math.min(previous[j], row[j - 1]) + 1);
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          row[j] = Math.min(row[j], older[j - 2] + 1);
        }
      }
      older = previous;
      previous = row;
    }
    return previous[to.length()];
  }
}
