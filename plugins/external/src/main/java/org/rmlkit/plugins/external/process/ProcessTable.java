package org.rmlkit.plugins.external.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** What Linux tells of running processes. Elsewhere, it lists none. */
final class ProcessTable {
  /** A process, with the time of its start in the kernel's ticks. */
  record Entry(long pid, String name, long session, long started) {
    /** Tells whether the process was started with this text in its environment. */
    boolean carries(String mark) {
      return read(pid, "environ").contains(mark);
    }
  }

  // Places in /proc/PID/stat, counted from the state, which follows the name.

  private static final int SESSION = 3;
  private static final int START_TIME = 19;

  private ProcessTable() {}

  /** Lists the processes that began after rmlkit did, as all its descendants have. */
  static List<Entry> youngerThanThis() {
    long own = entry(ProcessHandle.current().pid()).map(Entry::started).orElse(0L);
    return Stream.of(Objects.requireNonNullElse(new File("/proc").list(), new String[0]))
        .filter(id -> Character.isDigit(id.charAt(0)))
        .flatMap(id -> entry(Long.parseLong(id)).stream())
        .filter(entry -> entry.started() >= own)
        .toList();
  }

  private static Optional<Entry> entry(long pid) {
    String status = read(pid, "stat");
    int nameEnd = status.lastIndexOf(')');
    String[] fields = status.substring(nameEnd + 1).strip().split(" ", START_TIME + 2);
    if (nameEnd < 0 || fields.length <= START_TIME) {
      return Optional.empty();
    }
    return Optional.of(
        new Entry(
            pid,
            status.substring(status.indexOf('(') + 1, nameEnd),
            Long.parseLong(fields[SESSION]),
            Long.parseLong(fields[START_TIME])));
  }

  private static String read(long pid, String file) {
    try (InputStream input = new FileInputStream("/proc/" + pid + "/" + file)) {
      return new String(input.readAllBytes(), ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }
}
