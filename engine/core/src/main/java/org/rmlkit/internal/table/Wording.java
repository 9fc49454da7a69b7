package org.rmlkit.internal.table;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Parts of messages about bad input. */
public final class Wording {
  // A line of a terminal, and about three lines of names.
  private static final int LONGEST_QUOTE = 80;
  private static final int LONGEST_LIST = 24;

  private Wording() {}

  /** Quotes a user's text, shortened and without control characters. */
  public static String quote(String text) {
    return "'" + printable(text) + "'";
  }

  /** Shortens a user's text and spells out its control characters. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < Math.min(text.length(), LONGEST_QUOTE); i++) {
      char letter = text.charAt(i);
      if (Character.isISOControl(letter)) {
        shown.append(String.format(Locale.ROOT, "\\u%04x", (int) letter));
      } else {
        shown.append(letter);
      }
    }
    return text.length() > LONGEST_QUOTE ? shown + "..." : shown.toString();
  }

  /** Lists the first few names. */
  public static String list(Collection<String> names) {
    return list(names, LONGEST_LIST);
  }

  /** Lists so many names, and counts the rest. */
  public static String list(Collection<String> names, int most) {
    String first =
        names.stream().limit(most).map(Wording::printable).collect(Collectors.joining(", "));
    return names.size() > most ? first + " and " + (names.size() - most) + " more" : first;
  }

  /** Returns "1 row" or "2 rows". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Returns the remedy for an unknown name: the nearest known one, and all of them. */
  public static String choose(String given, Collection<String> known) {
    return nearest(given, known).map(name -> "Did you mean " + quote(name) + "? ").orElse("")
        + (known.isEmpty() ? "There are none to choose from." : "Use one of: " + list(known) + ".");
  }

  /** Finds the known name of which the given one is most likely a misspelling. */
  public static Optional<String> nearest(String given, Collection<String> known) {
    int least = Math.max(1, Math.min(3, (given.length() + 1) / 3)) + 1;
    Optional<String> nearest = Optional.empty();
    for (String name : known) {
      if (Math.abs(name.length() - given.length()) < least && name.length() <= LONGEST_QUOTE) {
        int distance = editDistance(given.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        if (distance < least && distance < Math.max(given.length(), name.length())) {
          least = distance;
          nearest = Optional.of(name);
        }
      }
    }
    return nearest;
  }

  /** Counts insertions, deletions, changes and swaps of neighbours. */
  public static int editDistance(String from, String to) {
    int[][] cost = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[from.length()][to.length()];
  }
}
