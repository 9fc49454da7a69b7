package org.rmlkit.plugins.external.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import org.rmlkit.plugins.external.format.Excerpt;

/** The file in a run's folder that takes all that the simulator prints. */
public final class RunLog {
  public static final String FILE = "rmlkit.log";

  /** More than anyone reads, and little even for a hundred runs at once. */
  private static final long LARGEST_BYTES = 16L << 20;

  /** About a thousand lines, which hold any traceback. */
  private static final int KEPT_BYTES = 1 << 16;

  /** Half a terminal. */
  private static final int SHOWN_LINES = 15;

  private RunLog() {}

  /** Cuts an overgrown log down to its end. Its writers append, so they carry on from there. */
  public static void trim(Path folder) {
    File file = folder.resolve(FILE).toFile();
    if (file.length() > LARGEST_BYTES) {
      try (RandomAccessFile log = new RandomAccessFile(file, "rw")) {
        byte[] end = end(log);
        // The cut comes last, or what the simulator prints next could land before the kept end.
        log.seek(0);
        log.write("[rmlkit dropped earlier output]\n".getBytes(UTF_8));
        log.write(end);
        log.setLength(log.getFilePointer());
      } catch (IOException ignored) {
        // The run matters more than its log.
      }
    }
  }

  public static void append(Path folder, String text) {
    try {
      Files.write(
          folder.resolve(FILE),
          text.getBytes(UTF_8),
          StandardOpenOption.CREATE,
          StandardOpenOption.APPEND);
    } catch (IOException ignored) {
      // As above.
    }
  }

  /** Returns the last lines that are not blank, indented and safe to show in a terminal. */
  public static String tail(Path folder) {
    List<String> lines = ending(folder).lines().filter(line -> !line.isBlank()).toList();
    return lines.stream()
        .skip(Math.max(0, lines.size() - SHOWN_LINES))
        .map(line -> "  " + Excerpt.of(line))
        .collect(Collectors.joining("\n"));
  }

  /** Returns the end of the log as it is. */
  public static String ending(Path folder) {
    try (RandomAccessFile log = new RandomAccessFile(folder.resolve(FILE).toFile(), "r")) {
      return new String(end(log), UTF_8);
    } catch (IOException missing) {
      return "";
    }
  }

  private static byte[] end(RandomAccessFile log) throws IOException {
    long length = log.length();
    byte[] end = new byte[(int) Math.min(length, KEPT_BYTES)];
    log.seek(length - end.length);
    log.readFully(end);
    return end;
  }
}
