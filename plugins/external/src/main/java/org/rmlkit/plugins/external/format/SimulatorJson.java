package org.rmlkit.plugins.external.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .disable(JsonWriteFeature.WRITE_HEX_UPPER_CASE)
          .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
          .build();

  private static final JSON TREES =
      JSON.builder(FACTORY)
          .disable(JSON.Feature.FAIL_ON_DUPLICATE_MAP_KEYS, JSON.Feature.USE_DEFERRED_MAPS)
          .build();

  /** Writes the members of an object. */
  public interface Members {
    void writeTo(JsonGenerator json) throws IOException;
  }

  /** One line, with a blank after each comma and colon: users' scripts count on these. */
  private static final class Spacing extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1;

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
      json.writeRaw(", ");
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
      json.writeRaw(", ");
    }
  }

  private SimulatorJson() {}

  /**
   * Reads one value as a map, a list, a number or the like. An object's null members are absent.
   */
  public static Object parse(String text) throws IOException {
    try (JsonParser parser = FACTORY.createParser(text)) {
      if (parser.nextToken() == null) {
        throw new JsonParseException(parser, "it is empty");
      }
      Object value = Objects.requireNonNullElse(TREES.anyFrom(parser), "null");
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more text follows the first value");
      }
      dropNullMembers(value);
      return value;
    }
  }

  public static String describe(IOException cause) {
    return cause instanceof JsonProcessingException syntax
        ? syntax.getOriginalMessage()
        : cause.toString();
  }

  /** Returns an object as one line of ASCII, with its newline. */
  public static String line(Members members) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text).setPrettyPrinter(new Spacing())) {
      json.writeStartObject();
      members.writeTo(json);
      json.writeEndObject();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.append('\n').toString();
  }

  /** Writes x as a member for each parameter. */
  public static void writeParameters(
      JsonGenerator json, List<Parameter> parameters, double[] values) throws IOException {
    for (Parameter parameter : parameters) {
      json.writeFieldName(parameter.name());
      if (parameter.shape().isEmpty()) {
        writeEntry(json, parameter, values[parameter.offset()]);
      } else {
        json.writeStartArray();
        for (int entry = 0; entry < parameter.size(); entry++) {
          writeEntry(json, parameter, values[parameter.offset() + entry]);
        }
        json.writeEndArray();
      }
    }
  }

  private static void writeEntry(JsonGenerator json, Parameter parameter, double value)
      throws IOException {
    if (!parameter.labels().isEmpty()) {
      json.writeString(EntryText.of(parameter, value));
    } else if (EntryText.isDiscrete(parameter, value)) {
      json.writeNumber((long) value);
    } else {
      json.writeNumber(value);
    }
  }

  private static void dropNullMembers(Object value) {
    if (value instanceof Map<?, ?> members && !members.isEmpty()) {
      members.values().removeIf(Objects::isNull);
      members.values().forEach(SimulatorJson::dropNullMembers);
    }
  }
}
