package org.rmlkit.internal.runs.ledger;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiConsumer;

/**
 * A file of lines that only grows. It uses no channel, because an interrupt would close that while
 * results still come in.
 */
final class LineFile implements Closeable {
  /** A power cut then loses at most a second of quick runs, and syncing takes little time. */
  private static final long NANOSECONDS_BETWEEN_SYNCS = 1_000_000_000;

  /** Where a line is, without its line break. */
  record Span(long start, int length) {}

  private final Path path;
  private final RandomAccessFile file;
  private long end;
  private long lastSync = System.nanoTime();

  LineFile(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  /**
   * Shows the reader each whole line. Appending starts after the last of them.
   *
   * @return the torn rest of the file
   */
  byte[] scan(BiConsumer<byte[], Span> reader) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    try (InputStream input = Files.newInputStream(path)) {
      for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) {
        int from = 0;
        for (int i = 0; i < count; i++) {
          if (buffer[i] == '\n') {
            line.write(buffer, from, i - from);
            reader.accept(line.toByteArray(), new Span(end, line.size()));
            end += line.size() + 1;
            line.reset();
            from = i + 1;
          }
        }
        line.write(buffer, from, count - from);
      }
    }
    return line.toByteArray();
  }

  void dropTornRest() throws IOException {
    file.setLength(end);
  }

  synchronized byte[] read(Span span) throws IOException {
    byte[] bytes = new byte[span.length];
    file.seek(span.start);
    file.readFully(bytes);
    return bytes;
  }

  /** Appends a line. It survives a kill at once, and a power cut once the disk has been synced. */
  synchronized Span append(byte[] line, boolean syncNow) throws IOException {
    Span span = new Span(end, line.length - 1);
    file.seek(end);
    file.write(line);
    end += line.length;
    if (syncNow || System.nanoTime() - lastSync > NANOSECONDS_BETWEEN_SYNCS) {
      file.getFD().sync();
      lastSync = System.nanoTime();
    }
    return span;
  }

  @Override
  public synchronized void close() throws IOException {
    try (file) {
      file.getFD().sync();
    }
  }
}
