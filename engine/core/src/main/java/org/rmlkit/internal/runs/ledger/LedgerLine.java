package org.rmlkit.internal.runs.ledger;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * One line of the ledger: a JSON object of texts, whole numbers, arrays of numbers and objects of
 * texts. Its last member is the CRC-32 of all the bytes before that member.
 */
final class LedgerLine {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          // A field of a million cells is packed into a text past the default limit.
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();
  private static final int ENDING_LENGTH = ending(new byte[0], 0).length;

  private final Map<String, Object> fields = new LinkedHashMap<>();
  private boolean isChecked;

  /** Reads a line, unless it is damaged. A line of format 1 has no checksum to show that. */
  static Optional<LedgerLine> parse(byte[] bytes) {
    return parse(bytes, false);
  }

  /** Does the same, but stops at the numbers of a run whose checksum vouches for them. */
  static Optional<LedgerLine> parseHead(byte[] bytes) {
    return parse(bytes, true);
  }

  private static Optional<LedgerLine> parse(byte[] bytes, boolean headOnly) {
    LedgerLine line = new LedgerLine();
    line.isChecked = hasRightChecksum(bytes);
    try (JsonParser parser = JSON.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        if (headOnly && line.isChecked && key.equals("x")) {
          return Optional.of(line);
        }
        line.fields.put(key, readValue(parser));
      }
      boolean isWhole = parser.nextToken() == null && (line.isChecked || !line.needsChecksum());
      return isWhole ? Optional.of(line) : Optional.empty();
    } catch (IOException damaged) {
      return Optional.empty();
    }
  }

  /** Damage to the key "crc" itself must not pass a line off as one of format 1. */
  private boolean needsChecksum() {
    return has("crc") || has("family") || (has("study") && !has("format"));
  }

  private static boolean hasRightChecksum(byte[] bytes) {
    // A ledger that went through Windows may end its lines so.
    int end = bytes.length > 0 && bytes[bytes.length - 1] == '\r' ? bytes.length - 1 : bytes.length;
    int body = end - ENDING_LENGTH;
    return body > 0 && Arrays.equals(bytes, body, end, ending(bytes, body), 0, ENDING_LENGTH);
  }

  private static byte[] ending(byte[] bytes, int length) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, length);
    return (",\"crc\":\"" + HexFormat.of().toHexDigits((int) checksum.getValue()) + "\"}")
        .getBytes(US_ASCII);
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
    if (token == JsonToken.START_OBJECT) {
      Map<String, String> texts = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        texts.put(key, readText(parser, parser.nextToken()));
      }
      return new Texts(texts);
    }
    return token == JsonToken.VALUE_NUMBER_INT ? parser.getLongValue() : readText(parser, token);
  }

  private static String readText(JsonParser parser, JsonToken token) throws IOException {
    // A later release may add keys with any kind of value.
    parser.skipChildren();
    return token == JsonToken.VALUE_STRING ? parser.getText() : "";
  }

  private record Texts(Map<String, String> byKey) {}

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

  LedgerLine with(String key, Map<String, String> texts) {
    fields.put(key, new Texts(texts));
    return this;
  }

  /** Adds numbers in a quarter of the room: in single precision, as Base64. */
  LedgerLine withPacked(String key, double[] numbers) {
    ByteBuffer bytes = ByteBuffer.allocate(numbers.length * Float.BYTES);
    Arrays.stream(numbers).forEach(number -> bytes.putFloat((float) number));
    return with(key, Base64.getEncoder().encodeToString(bytes.array()));
  }

  double[] packed(String key) {
    FloatBuffer floats = ByteBuffer.wrap(Base64.getDecoder().decode(text(key))).asFloatBuffer();
    return IntStream.range(0, floats.limit()).mapToDouble(floats::get).toArray();
  }

  /** Tells whether the line was read with a right checksum. */
  boolean isChecked() {
    return isChecked;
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

  Map<String, String> texts(String key) {
    return fields.get(key) instanceof Texts texts ? texts.byKey : Map.of();
  }

  /** Returns the line with its checksum and its line break. */
  byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_JSON_CONTENT);
      json.writeStartObject();
      for (Map.Entry<String, Object> field : fields.entrySet()) {
        json.writeFieldName(field.getKey());
        write(json, field.getValue());
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    int body = bytes.size();
    byte[] line = Arrays.copyOf(bytes.toByteArray(), body + ENDING_LENGTH + 1);
    System.arraycopy(ending(line, body), 0, line, body, ENDING_LENGTH);
    line[line.length - 1] = '\n';
    return line;
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof double[] numbers) {
      json.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof Long number) {
      json.writeNumber(number);
    } else if (value instanceof Texts texts) {
      json.writeStartObject();
      for (Map.Entry<String, String> text : texts.byKey.entrySet()) {
        json.writeStringField(text.getKey(), text.getValue());
      }
      json.writeEndObject();
    } else {
      json.writeString(value.toString());
    }
  }
}
