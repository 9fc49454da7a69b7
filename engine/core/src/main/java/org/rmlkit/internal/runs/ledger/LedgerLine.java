package org.rmlkit.internal.runs.ledger;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** One line of the ledger: a JSON object of texts, whole numbers and arrays of numbers. */
final class LedgerLine {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Reads a line, unless it is damaged. */
  static Optional<LedgerLine> parse(byte[] bytes) {
    LedgerLine line = new LedgerLine();
    try (JsonParser parser = JSON.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        line.fields.put(key, readValue(parser));
      }
      return parser.nextToken() == null ? Optional.of(line) : Optional.empty();
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  private static Object readValue(JsonParser parser) throws IOException {
    JsonToken token = parser.nextToken();
    if (token == JsonToken.START_ARRAY) {
      DoubleStream.Builder numbers = DoubleStream.builder();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        numbers.add(parser.getDoubleValue());
      }
      return numbers.build().toArray();
    }
    if (token == JsonToken.VALUE_NUMBER_INT) {
      return parser.getLongValue();
    }
    // A later release may add keys with any kind of value.
    parser.skipChildren();
    return token == JsonToken.VALUE_STRING ? parser.getText() : "";
  }

  LedgerLine with(String key, String text) {
    fields.put(key, text);
    return this;
  }

  LedgerLine with(String key, long number) {
    fields.put(key, number);
    return this;
  }

  LedgerLine with(String key, double[] numbers) {
    fields.put(key, numbers);
    return this;
  }

  boolean has(String key) {
    return fields.containsKey(key);
  }

  String text(String key) {
    return fields.get(key) instanceof String text ? text : "";
  }

  long number(String key, long fallback) {
    return fields.get(key) instanceof Long number ? number : fallback;
  }

  double[] numbers(String key) {
    return fields.get(key) instanceof double[] numbers ? numbers : new double[0];
  }

  /** Returns the line with its line break. */
  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        json.writeFieldName(field.getKey());
        if (field.getValue() instanceof double[] numbers) {
          json.writeArray(numbers, 0, numbers.length);
        } else if (field.getValue() instanceof Long number) {
          json.writeNumber(number);
        } else {
          json.writeString(field.getValue().toString());
        }
      }
      json.writeEndObject();
      json.writeRaw('\n');
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }
}
