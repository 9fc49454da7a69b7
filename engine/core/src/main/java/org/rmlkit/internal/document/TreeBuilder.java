package org.rmlkit.internal.document;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.HashMap;
import java.util.Map;

/** What the YAML, JSON and Java forms of a problem share: the limits, and no key twice. */
final class TreeBuilder {
  private final Origin origin;
  private final Map<String, String> sharedKeys = new HashMap<>();
  private int valueCount;

  TreeBuilder(Origin origin) {
    this.origin = origin;
  }

  /** Counts one more value. */
  void admit(int line, int depth) {
    if (depth > Limits.NESTING) {
      throw origin.invalid(
          line,
          "Values are nested deeper than the limit of "
              + count(Limits.NESTING, "level")
              + ". Check the brackets and the indentation.");
    }
    if (++valueCount > Limits.VALUES) {
      throw origin.invalid(
          line,
          "The problem has more than the limit of "
              + count(Limits.VALUES, "value")
              + ", with aliases expanded. Move the observations to a CSV file, and use 'size'.");
    }
  }

  void put(Node mapping, String key, int line, Node value) {
    Node earlier = mapping.entries().get(key);
    if (earlier != null) {
      throw origin.invalid(
          line,
          "The key "
              + quote(key)
              + " is a duplicate"
              + (earlier.line() > 0 ? " of the one on line " + earlier.line() : "")
              + ". Keep one of the two.");
    }
    mapping.put(sharedKeys.size() < 1000 ? sharedKeys.computeIfAbsent(key, k -> k) : key, value);
  }
}
