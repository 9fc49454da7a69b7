package org.rmlkit.plugins.external.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rmlkit.spi.Parameter;

/** The JSON that passes between rmlkit and a simulator. */
public final class SimulatorJson {
  // Python writes NaN and Infinity bare, and Fortran writes .5 and 5.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
          .build();

  private SimulatorJson() {}

  /** Reads one value as a map, a list, a double or a text. An object's null members are absent. */
  public static Object parse(String text) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      Object value = read(parser, parser.nextToken());
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more text follows the first value");
      }
      return value;
    }
  }

  public static String describe(IOException cause) {
    return cause instanceof JsonProcessingException syntax
        ? syntax.getOriginalMessage()
        : cause.toString();
  }

  private static Object read(JsonParser parser, @Nullable JsonToken token) throws IOException {
    if (token == null) {
      throw new JsonParseException(parser, "it is empty");
    }
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> members = new LinkedHashMap<>();
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        if (parser.nextToken() != JsonToken.VALUE_NULL) {
          members.put(key, read(parser, parser.currentToken()));
        }
      }
      return members;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser, parser.currentToken()));
      }
      return items;
    }
    return token.isNumeric() ? Double.valueOf(parser.getDoubleValue()) : parser.getText();
  }

  /** Appends x as an object with a member for each parameter. Names are escaped to ASCII. */
  public static StringBuilder appendParameters(
      StringBuilder json, List<Parameter> parameters, double[] values) {
    json.append('{');
    for (Parameter parameter : parameters) {
      json.append(parameter.offset() == 0 ? "\"" : ", \"");
      for (int index = 0; index < parameter.name().length(); index++) {
        char letter = parameter.name().charAt(index);
        if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\') {
          json.append("\\u").append(HexFormat.of().toHexDigits(letter));
        } else {
          json.append(letter);
        }
      }
      json.append("\": ");
      if (parameter.shape().isEmpty()) {
        json.append(values[parameter.offset()]);
      } else {
        int end = parameter.offset() + parameter.size();
        json.append(Arrays.toString(Arrays.copyOfRange(values, parameter.offset(), end)));
      }
    }
    return json.append('}');
  }
}
