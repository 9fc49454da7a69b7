package org.rmlkit.internal.runs.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.rmlkit.internal.runs.FullDisk;
import org.rmlkit.internal.runs.StudyFailedException;
import org.rmlkit.internal.runs.ledger.LineFile.Span;
import org.rmlkit.spi.InvalidInputException;

/** A ledger's file: it reads and appends whole lines, and says what is wrong where it cannot. */
final class LedgerFile implements AutoCloseable {
  static final int FORMAT = 2;

  private static final String HEADER_START = "{\"format\":";

  private final Path path;
  private final LineFile lines;
  private final LedgerContents contents = new LedgerContents();
  private final List<LedgerLine> deferred = new ArrayList<>();

  /** A line may take megabytes, and hundreds of jobs may each ask for one. */
  private final Semaphore coders = new Semaphore(Runtime.getRuntime().availableProcessors());

  private int soundLines;
  private int damagedLines;
  private boolean startsLikeLedger;

  private LedgerFile(Path path) throws IOException {
    this.path = path;
    lines = new LineFile(path);
  }

  /** Opens a folder's ledger, or starts one. */
  static LedgerFile open(Path folder) {
    Path path = folder.resolve(Ledger.FILE_NAME);
    try {
      Files.createDirectories(folder);
      LedgerFile file = new LedgerFile(path);
      try {
        file.load();
      } catch (IOException | RuntimeException unusable) {
        file.lines.close();
        throw unusable;
      }
      return file;
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }

  private void load() throws IOException {
    byte[] torn = lines.scan(this::accept);
    if (soundLines == 0 && !(damagedLines == 0 ? mayStartLedger(torn) : startsLikeLedger)) {
      throw new InvalidInputException(
          path + " is not a ledger of rmlkit. Move it away, or choose another output folder.");
    }
    lines.dropTornRest();
  }

  private static boolean mayStartLedger(byte[] bytes) {
    return HEADER_START.startsWith(
        new String(bytes, 0, Math.min(bytes.length, HEADER_START.length()), UTF_8));
  }

  private void accept(byte[] bytes, Span span) {
    startsLikeLedger |= span.start() == 0 && bytes.length > 0 && mayStartLedger(bytes);
    Optional<LedgerLine> line = LedgerLine.parseHead(bytes);
    if (line.filter(read -> read.has("model") && read.number("format", 0) > FORMAT).isPresent()) {
      throw new InvalidInputException(
          path + " was written by a newer rmlkit. Upgrade, or choose another output folder.");
    }
    if (line.isPresent() && contents.accept(line.get(), span)) {
      soundLines++;
    } else {
      damagedLines++;
    }
  }

  Path path() {
    return path;
  }

  /** Returns what the file held when it was opened, and what has been {@linkplain #note noted}. */
  LedgerContents contents() {
    return contents;
  }

  int damagedLines() {
    return damagedLines;
  }

  Optional<LedgerLine> read(Span span) {
    coders.acquireUninterruptibly();
    try {
      return LedgerLine.parse(lines.read(span));
    } catch (IOException cause) {
      throw unwritable(path, cause);
    } finally {
      coders.release();
    }
  }

  /**
   * Adds a line to the contents now, and to the file with the next {@link #append}. So a study that
   * is refused leaves the ledger as it was, even in format 1.
   */
  synchronized void note(LedgerLine line) {
    contents.accept(line, new Span(0, 0));
    deferred.add(line);
  }

  Span append(LedgerLine line, boolean syncNow) {
    byte[] bytes;
    coders.acquireUninterruptibly();
    try {
      bytes = line.toBytes();
    } finally {
      coders.release();
    }
    writeNotes();
    return write(bytes, syncNow);
  }

  synchronized void writeNotes() {
    while (!deferred.isEmpty()) {
      write(deferred.get(0).toBytes(), false);
      deferred.remove(0);
    }
  }

  private Span write(byte[] bytes, boolean syncNow) {
    try {
      return lines.append(bytes, syncNow);
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }

  private static StudyFailedException unwritable(Path path, IOException cause) {
    return new StudyFailedException(
        FullDisk.isCause(cause)
            ? FullDisk.message(path.toString())
            : "Cannot keep the ledger "
                + path
                + ": "
                + cause.getMessage()
                + ". The runs recorded so far are safe: make room or fix the folder, and run the"
                + " same command again.",
        cause);
  }

  @Override
  public void close() {
    try {
      lines.close();
    } catch (IOException cause) {
      throw unwritable(path, cause);
    }
  }
}
