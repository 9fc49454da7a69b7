package org.rmlkit.internal.results;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.zip.CRC32C;

/**
 * Writes values as bytes. Numbers are big-endian; a text (UTF-8), an array or a list follows its
 * length.
 */
abstract class FieldWriter {
  /** In place of a row's length: the row equals the one before. */
  static final int REPEATED_ROW = -1;

  /** Large enough that calls to the system take no time to speak of. */
  static final int BUFFER_BYTES = 1 << 16;

  @FunctionalInterface
  interface Item<T> {
    void put(T item) throws IOException;
  }

  private final OutputStream out;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private final CRC32C checksum = new CRC32C();

  FieldWriter(OutputStream out, String signature) {
    this.out = out;
    buffer.put(signature.getBytes(US_ASCII));
  }

  /** Ends with the CRC-32C of all that went before. */
  final void finish() throws IOException {
    flush();
    putInt((int) checksum.getValue());
    flush();
  }

  final void putRows(double[][] rows) throws IOException {
    putInt(rows.length);
    for (int i = 0; i < rows.length; i++) {
      if (i > 0 && Arrays.equals(rows[i], rows[i - 1])) {
        putInt(REPEATED_ROW);
      } else {
        putNumbers(rows[i]);
      }
    }
  }

  final <T> void putMap(Map<String, T> map, Item<T> value) throws IOException {
    putList(
        List.copyOf(map.entrySet()),
        entry -> {
          putText(entry.getKey());
          value.put(entry.getValue());
        });
  }

  final <T> void putList(Collection<T> items, Item<T> each) throws IOException {
    putInt(items.size());
    for (T item : items) {
      each.put(item);
    }
  }

  final <T> void putIfPresent(Optional<T> item, Item<T> each) throws IOException {
    putList(item.stream().toList(), each);
  }

  final void putInts(int[] numbers) throws IOException {
    putInt(numbers.length);
    for (int number : numbers) {
      putInt(number);
    }
  }

  final void putText(String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    putInt(bytes.length);
    for (byte octet : bytes) {
      withRoom().put(octet);
    }
  }

  final void putNumbers(double[] numbers) throws IOException {
    putInt(numbers.length);
    for (double number : numbers) {
      putNumber(number);
    }
  }

  final void putOptional(OptionalDouble number) throws IOException {
    putNumber(number.orElse(Double.NaN));
  }

  final void putNumber(double number) throws IOException {
    withRoom().putDouble(number);
  }

  final void putLong(long number) throws IOException {
    withRoom().putLong(number);
  }

  final void putInt(int number) throws IOException {
    withRoom().putInt(number);
  }

  final void putFlag(boolean flag) throws IOException {
    withRoom().put((byte) (flag ? 1 : 0));
  }

  private ByteBuffer withRoom() throws IOException {
    if (buffer.remaining() < Long.BYTES) {
      flush();
    }
    return buffer;
  }

  private void flush() throws IOException {
    checksum.update(buffer.array(), 0, buffer.position());
    out.write(buffer.array(), 0, buffer.position());
    buffer.clear();
  }
}
