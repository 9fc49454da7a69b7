package org.rmlkit.internal.document;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Setting;

/** Checks a mapping against the descriptions of its keys. */
public final class SettingsCheck {
  private SettingsCheck() {}

  /** Refuses an unknown key, a missing required one, and a value of the wrong form. */
  public static void check(Node mapping, List<Setting> known) {
    List<String> names = known.stream().map(Setting::name).toList();
    for (Map.Entry<String, Node> entry : mapping.entries().entrySet()) {
      if (!names.contains(entry.getKey())) {
        throw unknownKey(entry.getKey(), entry.getValue(), names);
      }
    }
    for (Setting setting : known) {
      if (mapping.has(setting.name())) {
        checkValue(mapping.get(setting.name()), setting);
      } else if (setting.isRequired()) {
        throw mapping.invalid(
            "The key "
                + quote(setting.name())
                + " is missing or has no value. Add it: "
                + asClause(setting.description()));
      }
    }
  }

  /** Returns a mapping's {@code type}, which decides what its other keys may be. */
  public static Node typeOf(Node mapping) {
    if (!mapping.has("type")) {
      mapping
          .entries()
          .forEach(
              (key, value) -> {
                if (key.startsWith("type:") || Wording.nearest(key, List.of("type")).isPresent()) {
                  throw key.equals("type")
                      ? value.invalid("The type is empty. 'rmlkit plugins' lists the types.")
                      : unknownKey(key, value, List.of("type"));
                }
              });
      throw mapping.invalid("The key 'type' is missing. Add it; 'rmlkit plugins' lists the types.");
    }
    return mapping.get("type");
  }

  /** Returns the index of a word among the choices, whatever its letter case. */
  public static int choice(Node word, List<String> choices) {
    int index = choices.indexOf(word.asText().toLowerCase(Locale.ROOT).replace('_', '-'));
    if (index < 0) {
      throw word.invalid(
          quote(word.asText()) + " is unknown. " + Wording.choose(word.asText(), choices));
    }
    return index;
  }

  public static InvalidInputException unknownKey(String key, Node value, List<String> known) {
    String cause = "The key " + quote(key) + " is unknown here. ";
    if (value.isNothing() && key.contains(":")) {
      return value.invalid(cause + "Put a blank after the colon.");
    }
    if (value.isNothing() && !key.isEmpty() && Character.isDigit(key.charAt(0))) {
      return value.invalid(
          cause + "A comma ends a value: write numbers with a decimal point and no other marks.");
    }
    String hint = value.isNothing() ? " If it is the rest of a text with a comma, add quotes." : "";
    return value.invalid(cause + Wording.choose(key, known) + hint);
  }

  private static void checkValue(Node value, Setting setting) {
    switch (setting.kind()) {
      case NUMBER -> value.asNumber();
      case INTEGER -> value.asWhole(Long.MIN_VALUE, Long.MAX_VALUE);
      case TEXT -> value.asText();
      case FLAG -> value.asFlag();
      case PATH -> value.asPath();
      case MAPPING -> value.entries();
      case LIST, ANY -> {}
    }
    if (!setting.children().isEmpty()) {
      for (Node item : value.items()) {
        if (item.isMapping()) {
          check(item, setting.children());
        }
      }
    }
  }

  private static String asClause(String sentence) {
    boolean startsWithWord = sentence.matches("(?s)[A-Z][a-z ].*");
    String clause =
        startsWithWord
            ? sentence.substring(0, 1).toLowerCase(Locale.ROOT) + sentence.substring(1)
            : sentence;
    return clause.endsWith(".") ? clause : clause + ".";
  }
}
