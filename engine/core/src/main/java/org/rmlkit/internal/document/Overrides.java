package org.rmlkit.internal.document;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rmlkit.internal.table.Wording;

/** Applies {@code --set path.to.key=value}. */
public final class Overrides {
  /** Setting one of a pair drops the file's value for the other. */
  private static final Map<String, String> ALTERNATIVES =
      Map.of("sd", "variance", "variance", "sd", "ess", "samples", "samples", "ess");

  private Overrides() {}

  public static void apply(Node root, String override, Path baseFolder) {
    Origin origin = new Origin("--set " + Wording.printable(override), baseFolder, true);
    int equals = override.indexOf('=');
    String path = override.substring(0, Math.max(0, equals)).strip();
    if (path.isEmpty()) {
      throw origin.invalid(0, "Write it as KEY=VALUE, for example --set sampler.seed=7.");
    }
    List<String> steps = List.of(path.replace("]", "").split("[.\\[]", -1));
    if (steps.contains("") || steps.size() > Limits.NESTING) {
      throw origin.invalid(0, quote(path) + " is not a path. Write keys joined by single dots.");
    }
    String text = override.substring(equals + 1).strip();
    boolean isStructured = !text.isEmpty() && "{[\"'".indexOf(text.charAt(0)) >= 0;
    set(
        root,
        steps,
        isStructured ? YamlTree.parse(text, origin) : Node.scalar(origin, 0, text, false));
  }

  private static void set(Node target, List<String> steps, Node value) {
    if (target.isList()) {
      setItem(target, steps, value);
      return;
    }
    String key = steps.get(0);
    if (!target.isMapping()) {
      throw value.invalid(
          "There is no "
              + quote(key)
              + " to set inside the single value at "
              + target.place()
              + ". Set that value as a whole.");
    }
    if (steps.size() > 1) {
      if (!target.has(key)) {
        target.put(key, Node.mapping(value.origin(), 0));
      }
      set(target.get(key), steps.subList(1, steps.size()), value);
      return;
    }
    String other = ALTERNATIVES.get(key);
    if (other != null
        && !value.isNothing()
        && target.has(other)
        && !target.get(other).origin().isOverride()) {
      target.remove(other);
    }
    target.put(key, value);
  }

  private static void setItem(Node list, List<String> steps, Node value) {
    List<String> names = list.items().stream().map(item -> nameOf(item).orElse("")).toList();
    // A name may itself hold dots, so the longest match wins.
    int used = steps.size();
    while (used > 1 && !names.contains(String.join(".", steps.subList(0, used)))) {
      used--;
    }
    String step = String.join(".", steps.subList(0, used));
    int index = names.indexOf(step);
    if (index < 0 && step.matches("[0-9]{1,9}")) {
      index = Integer.parseInt(step);
    }
    boolean isLast = used == steps.size();
    boolean appends = isLast && !value.isNothing();
    if (index < 0 || index > names.size() || (index == names.size() && !appends)) {
      List<String> known = new ArrayList<>(names);
      known.removeIf(String::isEmpty);
      throw value.invalid(
          "The list has no item "
              + quote(step)
              + ". "
              + (known.isEmpty() ? "" : Wording.choose(step, known) + " ")
              + "An index runs from 0 to "
              + (names.size() - 1)
              + ".");
    }
    if (!isLast) {
      set(list.items().get(index), steps.subList(used, steps.size()), value);
    } else if (value.isNothing()) {
      list.removeItem(index);
    } else {
      list.set(index, value);
    }
  }

  private static Optional<String> nameOf(Node item) {
    return item.isMapping()
        ? item.child("name").filter(Node::isScalar).map(Node::asText)
        : Optional.empty();
  }
}
