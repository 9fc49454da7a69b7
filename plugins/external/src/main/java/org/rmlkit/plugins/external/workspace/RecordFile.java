package org.rmlkit.plugins.external.workspace;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A file that only grows, of records that are found by a key. Each is its payload's length, the
 * key, a checksum of the payload, and the payload. One thread at a time may use it.
 */
final class RecordFile implements Closeable {
  static final int HEADER_BYTES = Integer.BYTES + Long.BYTES + Long.BYTES;

  private final RandomAccessFile file;
  private long end;
  private @Nullable Map<Long, List<Long>> positions;

  /** Opens the file, and drops a last record that a kill cut short. */
  RecordFile(Path path) throws IOException {
    file = new RandomAccessFile(path.toFile(), "rw");
    end = scan(null);
    file.setLength(end);
  }

  void append(long key, byte[] payload) throws IOException {
    byte[] record =
        ByteBuffer.allocate(HEADER_BYTES + payload.length)
            .putInt(payload.length)
            .putLong(key)
            .putLong(checksum(payload))
            .put(payload)
            .array();
    file.seek(end);
    try {
      file.write(record);
    } catch (IOException cause) {
      file.setLength(end);
      throw cause;
    }
    if (positions != null) {
      positions.computeIfAbsent(key, absent -> new ArrayList<>()).add(end);
    }
    end += record.length;
  }

  /** Returns the undamaged payloads with this key, the oldest first. */
  List<byte[]> find(long key) throws IOException {
    if (positions == null) {
      positions = new HashMap<>();
      scan(positions);
    }
    List<byte[]> payloads = new ArrayList<>();
    for (long position : positions.getOrDefault(key, List.of())) {
      ByteBuffer header = header(position);
      byte[] payload = new byte[header.getInt(0)];
      file.readFully(payload);
      if (checksum(payload) == header.getLong(Integer.BYTES + Long.BYTES)) {
        payloads.add(payload);
      }
    }
    return payloads;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** Returns where the last whole record ends. */
  private long scan(@Nullable Map<Long, List<Long>> found) throws IOException {
    long length = file.length();
    long position = 0;
    while (position + HEADER_BYTES <= length) {
      ByteBuffer header = header(position);
      long next = position + HEADER_BYTES + header.getInt(0);
      if (header.getInt(0) <= 0 || next > length) {
        break;
      }
      if (found != null) {
        found
            .computeIfAbsent(header.getLong(Integer.BYTES), absent -> new ArrayList<>())
            .add(position);
      }
      position = next;
    }
    return position;
  }

  private ByteBuffer header(long position) throws IOException {
    byte[] header = new byte[HEADER_BYTES];
    file.seek(position);
    file.readFully(header);
    return ByteBuffer.wrap(header);
  }

  private static long checksum(byte[] payload) {
    CRC32 checksum = new CRC32();
    checksum.update(payload);
    return checksum.getValue();
  }
}
