package org.rmlkit.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads the values that a {@link FieldWriter} wrote. It trusts every length. */
abstract class FieldReader {
  @FunctionalInterface
  interface Item<T> {
    T get() throws IOException;
  }

  private final InputStream in;
  private final ByteBuffer buffer = ByteBuffer.allocate(FieldWriter.BUFFER_BYTES).limit(0);

  FieldReader(InputStream in) {
    this.in = in;
  }

  final double[][] rows() throws IOException {
    double[][] rows = new double[integer()][];
    for (int i = 0; i < rows.length; i++) {
      int length = integer();
      rows[i] = length == FieldWriter.REPEATED_ROW ? rows[i - 1] : numbers(length);
    }
    return rows;
  }

  final <T> Map<String, T> map(Item<T> value) throws IOException {
    Map<String, T> map = new LinkedHashMap<>();
    for (int left = integer(); left > 0; left--) {
      map.put(text(), value.get());
    }
    return map;
  }

  final <T> List<T> list(Item<T> item) throws IOException {
    List<T> items = new ArrayList<>();
    for (int left = integer(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  final <T> Optional<T> ifPresent(Item<T> item) throws IOException {
    return list(item).stream().findFirst();
  }

  final int[] ints() throws IOException {
    return list(this::integer).stream().mapToInt(Integer::intValue).toArray();
  }

  final BitSet bits() throws IOException {
    BitSet bits = new BitSet();
    list(this::integer).forEach(bits::set);
    return bits;
  }

  final List<String> texts() throws IOException {
    return list(this::text);
  }

  final String text() throws IOException {
    byte[] bytes = new byte[integer()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = holding(1).get();
    }
    return new String(bytes, UTF_8);
  }

  final double[] numbers() throws IOException {
    return numbers(integer());
  }

  private double[] numbers(int length) throws IOException {
    double[] numbers = new double[length];
    for (int i = 0; i < length; i++) {
      numbers[i] = number();
    }
    return numbers;
  }

  final OptionalDouble optional() throws IOException {
    double number = number();
    return Double.isNaN(number) ? OptionalDouble.empty() : OptionalDouble.of(number);
  }

  final double number() throws IOException {
    return holding(Double.BYTES).getDouble();
  }

  final long longInteger() throws IOException {
    return holding(Long.BYTES).getLong();
  }

  final int integer() throws IOException {
    return holding(Integer.BYTES).getInt();
  }

  final boolean flag() throws IOException {
    return holding(1).get() != 0;
  }

  private ByteBuffer holding(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      buffer.position(buffer.position() + read).flip();
      if (buffer.remaining() < bytes) {
        throw new EOFException("The stored answer ends early.");
      }
    }
    return buffer;
  }
}
