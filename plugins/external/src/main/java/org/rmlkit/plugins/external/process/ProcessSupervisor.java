package org.rmlkit.plugins.external.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;

/**
 * Starts programs so that they can be ended with all that they started. Each leads a session of its
 * own, which also keeps the terminal's Ctrl-C from reaching it and looking like a failed run. One
 * watchdog shell hears of each session, and ends those that remain when rmlkit is gone.
 */
public final class ProcessSupervisor implements AutoCloseable {
  private static final List<String> NEW_SESSION =
      Environment.find("setsid", "/usr/bin:/bin:/usr/local/bin:" + System.getenv("PATH"))
          .map(program -> List.of(program.toString()))
          .orElse(List.of());

  /**
   * A child briefly inherits every open file, and a program that is open for writing cannot be run.
   * So no process starts while one is being written.
   */
  private static final ReadWriteLock STARTS = new ReentrantReadWriteLock();

  private static final long GRACE_SECONDS = 2;

  /** Searching the process table takes milliseconds, which only a longer run can spare. */
  private static final long SEARCH_AFTER_NANOS = TimeUnit.SECONDS.toNanos(2);

  public interface FileWriting {
    Path write() throws IOException;
  }

  private final Map<Process, Long> startTimes = new ConcurrentHashMap<>();
  private final String mark = UUID.randomUUID().toString();
  private @Nullable Process watchdog;

  public static void writeFile(Path file, boolean executable, FileWriting writing)
      throws IOException {
    if (!executable) {
      writing.write();
      return;
    }
    STARTS.writeLock().lock();
    try {
      writing.write();
    } finally {
      STARTS.writeLock().unlock();
    }
    if (!file.toFile().setExecutable(true)) {
      throw new IOException("cannot make " + file + " executable");
    }
  }

  /** Prepares a program that runs in a folder and appends its error output to the log there. */
  public static ProcessBuilder builder(
      List<String> words, Path folder, Map<String, String> variables) {
    List<String> command = new ArrayList<>(NEW_SESSION);
    command.addAll(words);
    if (NEW_SESSION.isEmpty() && words.get(0).startsWith("./")) {
      command.set(0, folder.resolve(words.get(0)).toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().putAll(variables);
    builder.environment().put("PWD", folder.toString());
    return builder.redirectError(
        ProcessBuilder.Redirect.appendTo(folder.resolve(RunLog.FILE).toFile()));
  }

  /**
   * Starts a simulator. It carries a mark in its environment, by which the watchdog finds it even
   * if rmlkit is killed before it can tell of the start.
   */
  public Process startSimulator(ProcessBuilder builder) throws IOException {
    builder.environment().put("RMLKIT_MARK", mark);
    return start(builder);
  }

  /** Starts a program. Call {@link #end} for it once, whatever becomes of it. */
  public Process start(ProcessBuilder builder) throws IOException {
    startWatchdog();
    Process process = startUnwatched(builder);
    tell("started " + process.pid());
    startTimes.put(process, System.nanoTime());
    return process;
  }

  /** Ends a program if it still runs, and whatever it leaves behind. */
  public void end(Process process) {
    Long started = startTimes.remove(process);
    if (started == null) {
      return;
    }
    if (process.isAlive() || System.nanoTime() - started > SEARCH_AFTER_NANOS) {
      List<ProcessHandle> family = family(process);
      // A request first, so that a simulator can give back its licence or stop its container.
      family.forEach(ProcessHandle::destroy);
      awaitExit(process, GRACE_SECONDS);
      family.forEach(ProcessHandle::destroyForcibly);
      family(process).forEach(ProcessHandle::destroyForcibly);
      awaitExit(process, GRACE_SECONDS);
    }
    tell("ended " + process.pid());
  }

  /** Waits for a program, even on a thread that was interrupted. */
  public static void awaitExit(Process process, long seconds) {
    boolean interrupted = Thread.interrupted();
    try {
      process.waitFor(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException again) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    List.copyOf(startTimes.keySet()).forEach(this::end);
    synchronized (this) {
      if (watchdog != null) {
        Process ending = watchdog;
        tell("done");
        closeInput(ending);
        awaitExit(ending, GRACE_SECONDS);
        watchdog = null;
      }
    }
  }

  public static void closeInput(Process process) {
    try {
      process.getOutputStream().close();
    } catch (IOException ignored) {
      // It has exited already.
    }
  }

  /** Returns a program, its descendants, and the orphans in its session where Linux lists them. */
  private static List<ProcessHandle> family(Process process) {
    List<ProcessHandle> family = new ArrayList<>();
    if (process.isAlive()) {
      family.add(process.toHandle());
      process.descendants().forEach(family::add);
    }
    for (String id : Objects.requireNonNullElse(new File("/proc").list(), new String[0])) {
      if (Character.isDigit(id.charAt(0)) && isInSession(id, process.pid())) {
        ProcessHandle.of(Long.parseLong(id))
            .filter(member -> !family.contains(member))
            .ifPresent(family::add);
      }
    }
    return family;
  }

  private static boolean isInSession(String id, long session) {
    try (InputStream input = new FileInputStream("/proc/" + id + "/stat")) {
      // After the name in brackets come the state, the parent, the group and the session.
      String status = new String(input.readAllBytes(), ISO_8859_1);
      String[] fields = status.substring(status.lastIndexOf(')') + 1).split(" ", 6);
      return fields.length > 4 && fields[4].equals(Long.toString(session));
    } catch (IOException gone) {
      return false;
    }
  }

  private synchronized void startWatchdog() throws IOException {
    if (watchdog == null && new File(Shell.PROGRAM).canExecute()) {
      List<String> command = new ArrayList<>(NEW_SESSION);
      command.addAll(
          List.of(
              Shell.PROGRAM,
              "-c",
              Shell.script(Shell.class, "watchdog.sh"),
              "rmlkit-watchdog",
              mark));
      watchdog =
          startUnwatched(
              new ProcessBuilder(command)
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .redirectError(ProcessBuilder.Redirect.DISCARD));
    }
  }

  private static Process startUnwatched(ProcessBuilder builder) throws IOException {
    STARTS.readLock().lock();
    try {
      return builder.start();
    } finally {
      STARTS.readLock().unlock();
    }
  }

  private synchronized void tell(String news) {
    if (watchdog != null) {
      try {
        watchdog.getOutputStream().write((news + "\n").getBytes(UTF_8));
        watchdog.getOutputStream().flush();
      } catch (IOException killed) {
        // The next start makes a new one.
        watchdog = null;
      }
    }
  }
}
