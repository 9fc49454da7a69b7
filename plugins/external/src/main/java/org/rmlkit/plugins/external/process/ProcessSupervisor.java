package org.rmlkit.plugins.external.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Starts programs so that they can be ended with all that they started. Each leads a session of its
 * own, which also keeps the terminal's Ctrl-C from reaching it and looking like a failed run. One
 * watchdog shell hears of each session, and ends those that remain when rmlkit is gone.
 */
public final class ProcessSupervisor implements AutoCloseable {

  /**
   * A child briefly inherits every open file, and a program that is open for writing cannot be run.
   * So no process starts while one is being written.
   */
  private static final ReadWriteLock STARTS = new ReentrantReadWriteLock();

  /** Enough to give back a licence, and short enough for Ctrl-C to feel prompt. */
  private static final long GRACE_SECONDS = 2;

  /** Searching the process table takes milliseconds, which only a longer run can spare. */
  private static final long SEARCH_AFTER_NANOS = TimeUnit.SECONDS.toNanos(2);

  /** Ends the first simulator's mark, to tell what it leaves from the runs that are under way. */
  private static final String FIRST = "-first";

  public interface FileWriting {
    Path write() throws IOException;
  }

  private final Map<Process, Long> startTimes = new ConcurrentHashMap<>();
  private final String mark = UUID.randomUUID().toString();
  private final AtomicLong simulators = new AtomicLong();
  private final Platform platform;
  private final List<String> newSession;
  private final DaemonWatch daemons;
  private volatile long firstSimulator;
  private @Nullable Process watchdog;

  public ProcessSupervisor(Platform platform, Consumer<String> messages) {
    this.platform = platform;
    daemons = new DaemonWatch(messages);
    newSession =
        Environment.find(
                "setsid",
                "/usr/bin:/bin:/usr/local/bin:" + platform.inherited().get("PATH"),
                platform)
            .filter(program -> platform.isPosix())
            .map(program -> List.of(program.toString()))
            .orElse(List.of());
  }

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

  /**
   * Prepares a program that starts in a folder's workdir, and appends its errors to the folder's
   * log.
   */
  public ProcessBuilder builder(
      List<String> words, Path folder, String workdir, Map<String, String> variables) {
    Path start = folder.resolve(workdir);
    List<String> command = new ArrayList<>(newSession);
    command.addAll(words);
    // Windows would look for it from rmlkit's own folder.
    if (newSession.isEmpty() && words.get(0).startsWith("./")) {
      command.set(0, start.resolve(words.get(0)).normalize().toString());
    }
    ProcessBuilder builder = new ProcessBuilder(command).directory(start.toFile());
    builder.environment().putAll(variables);
    builder.environment().put("PWD", start.toString());
    return builder.redirectError(
        ProcessBuilder.Redirect.appendTo(folder.resolve(RunLog.FILE).toFile()));
  }

  /**
   * Starts a simulator. It carries a mark in its environment, by which the watchdog finds it even
   * if rmlkit is killed before it can tell of the start.
   */
  public Process startSimulator(ProcessBuilder builder) throws IOException {
    boolean first = simulators.getAndIncrement() == 0;
    builder.environment().put("RMLKIT_MARK", first ? mark + FIRST : mark);
    Process process = start(builder);
    if (first) {
      firstSimulator = process.pid();
    }
    return process;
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
    // Looking at once warns before every run has added a daemon of its own.
    if (process.pid() == firstSimulator) {
      daemons.look(mark + FIRST);
    }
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
    if (simulators.get() > 0) {
      daemons.look(mark);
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
    for (ProcessTable.Entry other : ProcessTable.youngerThanThis()) {
      if (other.session() == process.pid()) {
        ProcessHandle.of(other.pid())
            .filter(member -> !family.contains(member))
            .ifPresent(family::add);
      }
    }
    return family;
  }

  private synchronized void startWatchdog() throws IOException {
    if (watchdog == null && platform.isPosix() && new File(Shell.PROGRAM).canExecute()) {
      List<String> command = new ArrayList<>(newSession);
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
