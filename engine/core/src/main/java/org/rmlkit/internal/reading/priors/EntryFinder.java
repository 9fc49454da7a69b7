package org.rmlkit.internal.reading.priors;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.Parameter;

/** Finds entries of x by name, without listing the names of a large parameter's entries. */
final class EntryFinder {
  private static final String FIXING_A_CATEGORY =
      "Write a number. To fix a category, keep its 'categorical' prior with all its 'values', and give 'weights' that are 0 for all but one, as in weights: [0, 1].";

  private static final Pattern INDEXED = Pattern.compile("(.+)\\[(0|[1-9][0-9]{0,8})]");

  private final List<Parameter> parameters = new ArrayList<>();
  private final Map<String, Parameter> byName = new LinkedHashMap<>();
  private int count;

  /** Declares the next parameter, unless its name is taken. */
  Optional<Parameter> declare(String name, List<Integer> shape) {
    Parameter parameter = Parameter.of(name, count, shape);
    if (byName.putIfAbsent(name, parameter) != null) {
      return Optional.empty();
    }
    parameters.add(parameter);
    count += parameter.size();
    return Optional.of(parameter);
  }

  List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  int count() {
    return count;
  }

  /** Finds a name such as {@code w[2]} among the entries of a sized parameter. */
  Optional<Parameter> indexed(String name) {
    Matcher parts = INDEXED.matcher(name);
    Parameter whole = parts.matches() ? byName.get(parts.group(1)) : null;
    if (whole == null || whole.shape().isEmpty()) {
      return Optional.empty();
    }
    int index = Integer.parseInt(parts.group(2));
    return index < whole.size()
        ? Optional.of(Parameter.of(name, whole.offset() + index, List.of()))
        : Optional.empty();
  }

  /** Looks for a parameter or one entry of it: exactly, or else as the one that differs in case. */
  Optional<Parameter> lookUp(String name) {
    return Optional.ofNullable(byName.get(name))
        .or(() -> indexed(name))
        .or(
            () -> {
              List<Parameter> alike =
                  parameters.stream().filter(other -> other.name().equalsIgnoreCase(name)).toList();
              return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
            });
  }

  Parameter find(String name, Node place) {
    return lookUp(name)
        .orElseThrow(
            () -> place.invalid("There is no parameter " + quote(name) + ". " + advice(name)));
  }

  /** Finds the parameter that stands in place of the number of a key. */
  Parameter findAsSetting(String key, Node value) {
    String text = value.asText();
    return lookUp(text)
        .orElseThrow(
            () ->
                value.invalid(
                    "Expected a finite number or a parameter's name, but found "
                        + quote(text)
                        + ". "
                        + (text.matches("(?s).*[*/+].*")
                            ? "A setting takes no formula; for a multiple, name a 'tied' parameter."
                            : key.equals("value")
                                ? FIXING_A_CATEGORY
                                : "Write a number, or name a parameter. " + advice(text))));
  }

  private String advice(String name) {
    return Wording.choose(name, byName.keySet())
        + (name.contains("[") ? " Entries are counted from 0." : "");
  }

  Parameter parameterOf(int entry) {
    return parameters.get(ownerOf(entry));
  }

  /** Returns the index among the parameters of the one that holds an entry. */
  int ownerOf(int entry) {
    int low = 0;
    int high = parameters.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (parameters.get(middle).offset() <= entry) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  String nameOf(int entry) {
    Parameter owner = parameterOf(entry);
    return owner.shape().isEmpty()
        ? owner.name()
        : owner.name() + "[" + (entry - owner.offset()) + "]";
  }
}
