package org.rmlkit.plugins.umbridge;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON as maps, lists, texts, flags and numbers, read with what real servers add to it. */
final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final JSON TREES =
      JSON.builder(FACTORY)
          .disable(JSON.Feature.FAIL_ON_DUPLICATE_MAP_KEYS, JSON.Feature.USE_DEFERRED_MAPS)
          .build();

  /**
   * Python servers print their lists, which gives bare {@code inf} and {@code nan}, and {@code
   * np.float64(1.5)} under NumPy 2. Quoted text is matched first so that it stays as it is.
   */
  private static final Pattern PYTHON_NUMBER =
      Pattern.compile(
          "\"(?:[^\"\\\\]++|\\\\.)*+\"|np\\.(?:float|int)\\d+\\(([^()]*+)\\)|[-+]?\\b(?:inf(?:inity)?|nan)\\b",
          Pattern.CASE_INSENSITIVE);

  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");
  private static final Pattern NOT_A_NUMBER = Pattern.compile("(?i)[-+]?nan");

  private Json() {}

  /** Reads a text that is one JSON object. */
  static Optional<Map<?, ?>> readObject(String text) {
    return parse(text).or(() -> parse(PYTHON_NUMBER.matcher(text).replaceAll(Json::respelled)));
  }

  /** Returns the numbers of a list that holds nothing else. */
  static Optional<double[]> numbers(@Nullable Object value) {
    if (!(value instanceof List<?> items)) {
      return Optional.empty();
    }
    double[] numbers = new double[items.size()];
    for (int i = 0; i < numbers.length; i++) {
      Object item = items.get(i);
      if (item == null) {
        // The C++ server sends null for every number that is not finite.
        numbers[i] = Double.NaN;
      } else if (item instanceof Number number) {
        numbers[i] = number.doubleValue();
      } else if (item instanceof String word && !withJavaSpelling(word).isEmpty()) {
        numbers[i] = Double.parseDouble(withJavaSpelling(word));
      } else {
        return Optional.empty();
      }
    }
    return Optional.of(numbers);
  }

  static String write(Object value) {
    try {
      return TREES.asString(value);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Writes each mapping's keys in alphabetical order, so that equal values give equal texts. */
  static String writeSorted(Object value) {
    return write(sorted(value));
  }

  private static Object sorted(Object value) {
    if (value instanceof Map<?, ?> mapping) {
      Map<String, Object> byKey = new TreeMap<>();
      mapping.forEach((key, item) -> byKey.put(key.toString(), sorted(item)));
      return byKey;
    }
    return value instanceof List<?> items ? items.stream().map(Json::sorted).toList() : value;
  }

  private static String respelled(MatchResult match) {
    String token = match.group(1) == null ? match.group() : match.group(1);
    String nonFinite = withJavaSpelling(token);
    return Matcher.quoteReplacement(nonFinite.isEmpty() ? token : nonFinite);
  }

  /** Returns Java's spelling of a non-finite number, or an empty text for any other word. */
  private static String withJavaSpelling(String word) {
    if (INFINITY.matcher(word).matches()) {
      return word.startsWith("-") ? "-Infinity" : "Infinity";
    }
    return NOT_A_NUMBER.matcher(word).matches() ? "NaN" : "";
  }

  private static Optional<Map<?, ?>> parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      Map<?, ?> object = TREES.mapFrom(parser);
      return parser.nextToken() == null ? Optional.of(object) : Optional.empty();
    } catch (IOException notJson) {
      return Optional.empty();
    }
  }
}
