package org.rmlkit.plugins.external.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.CallsInProgress;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.JsonAnswer;
import org.rmlkit.plugins.external.format.SimulatorJson;
import org.rmlkit.plugins.external.process.RunLog;
import org.rmlkit.spi.InvalidInputException;

/**
 * One program that answers requests line by line. Its output is polled, never waited on: a read
 * that blocks could be neither timed out nor cancelled while a stray child holds the pipe, and a
 * reading thread would cost two hand-overs for each run.
 */
final class Worker {
  private static final List<String> ANSWER_KEYS =
      List.of("values", "error", "jacobian", "adjoint", "tangent");
  private static final Pattern LIKE_AN_ANSWER =
      Pattern.compile("(?:^|[{,])\\s*['\"](" + String.join("|", ANSWER_KEYS) + ")['\"]\\s*:");

  /** Every pipe takes this much without blocking its writer. */
  private static final int PIPE_BYTES = 4096;

  /** No message is this long without a newline; a progress bar is. */
  private static final int LONGEST_CHATTER_BYTES = 1 << 20;

  /** What a pipe holds on Linux, so that one read empties it. */
  private static final int FIRST_BUFFER_BYTES = 1 << 16;

  /** A few times the shortest sleep that a system gives. */
  private static final long SPIN_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

  /** A nap lasts this part of the wait so far, which adds at most 6% to a run. */
  private static final int NAPS_PER_WAIT = 16;

  /** Waking 50 times a second costs nothing, and keeps Ctrl-C prompt. */
  private static final long LONGEST_NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  /** A flood of output adds some megabytes in this time. */
  private static final long TRIM_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  /** Longer than heavy imports take, and about when a user starts to wonder. */
  private static final long REMINDER_NANOS = TimeUnit.SECONDS.toNanos(30);

  private final Process process;
  private final Path folder;
  private final Simulator simulator;
  private final CallsInProgress calls;
  private final StringBuilder chatter = new StringBuilder();
  private byte[] buffer = new byte[FIRST_BUFFER_BYTES];

  /** The bytes from start to end are unread, and those up to searched hold no newline. */
  private int start;

  private int searched;
  private int end;
  private long lastTrim = System.nanoTime();
  private boolean hasAnswered;

  Worker(Process process, Path folder, Simulator simulator, CallsInProgress calls) {
    this.process = process;
    this.folder = folder;
    this.simulator = simulator;
    this.calls = calls;
  }

  Process process() {
    return process;
  }

  Path folder() {
    return folder;
  }

  /** Tells whether the worker did its share and left in good order, as some do to free memory. */
  boolean hasRetired() {
    return hasAnswered && !process.isAlive() && process.exitValue() == 0;
  }

  /** Sends a request and waits for its answer. After a fault the worker is of no more use. */
  JsonAnswer exchange(long id, String request, Runnable whenFirstAnswerIsLate) throws RunFault {
    long started = System.nanoTime();
    try {
      fill();
      if (nextAnswer() != null) {
        throw new InvalidInputException(
            "The worker '"
                + label()
                + "' gave an answer that no request asked for, so answers could be paired with the wrong"
                + " parameters. Print one answer for each line read, and the rest to standard error.");
      }
      send(request.getBytes(UTF_8));
      while (true) {
        boolean alive = process.isAlive();
        boolean more = fill();
        JsonAnswer answer = nextAnswer();
        if (answer != null) {
          return accept(answer, id);
        }
        calls.checkNotCancelled();
        if (!alive && !more) {
          return accept(lastAnswer(), id);
        }
        if (simulator.isOverdue(started)) {
          throw simulator.timedOut();
        }
        long waited = System.nanoTime() - started;
        if (!hasAnswered && waited > REMINDER_NANOS) {
          whenFirstAnswerIsLate.run();
        }
        tendLog(false);
        if (!more) {
          pause(waited);
        }
      }
    } catch (RunFault fault) {
      tendLog(true);
      throw fault;
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Sleeping takes longer than a quick worker's answer.
  private static void pause(long waited) {
    if (waited < SPIN_NANOS) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(Math.min(waited / NAPS_PER_WAIT, LONGEST_NAP_NANOS));
    }
  }

  private JsonAnswer accept(JsonAnswer answer, long id) throws RunFault {
    Object echo = answer.members().get("id");
    if (echo != null && JsonAnswer.number(echo) != (double) id) {
      throw RunFault.incomplete(
          "the worker answered with another request's id",
          "It was sent " + id + " and answered " + echo + ".");
    }
    hasAnswered = true;
    tendLog(false);
    return answer;
  }

  /** Takes what a worker that has exited left without a newline. */
  private JsonAnswer lastAnswer() throws RunFault {
    String rest = new String(buffer, start, end - start, UTF_8);
    JsonAnswer answer = process.exitValue() == 0 ? parse(rest) : null;
    if (answer != null) {
      start = end;
      searched = end;
      return answer;
    }
    tendLog(true);
    if (process.exitValue() != 0) {
      RunLog.append(folder, rest);
      throw simulator.exited(simulator.commands().get(0), process.exitValue(), folder);
    }
    throw RunFault.failed(
        "the worker '" + label() + "' exited without answering",
        "It must read requests from standard input, and print a line of JSON for each.");
  }

  private void send(byte[] request) {
    Runnable write =
        () -> {
          try {
            process.getOutputStream().write(request);
            process.getOutputStream().flush();
          } catch (IOException ignored) {
            // The worker has exited, which the wait for its answer will find.
          }
        };
    if (request.length <= PIPE_BYTES) {
      write.run();
    } else {
      Thread writer = new Thread(write, "rmlkit-worker-input");
      writer.setDaemon(true);
      writer.start();
    }
  }

  /** Reads what the worker has printed so far, and tells whether there was anything. */
  private boolean fill() {
    try {
      InputStream output = process.getInputStream();
      int available = output.available();
      if (available <= 0) {
        return false;
      }
      if (end + available > buffer.length) {
        makeRoom(available);
      }
      int count = output.read(buffer, end, available);
      end += Math.max(count, 0);
      return count > 0;
    } catch (IOException closed) {
      return false;
    }
  }

  private void makeRoom(int needed) {
    if (end - start > LONGEST_CHATTER_BYTES && buffer[start] != '{') {
      // A flood without newlines: keep only what may be the start of an answer.
      do {
        start++;
      } while (start < end && buffer[start] != '{');
      searched = Math.max(searched, start);
    }
    byte[] target =
        2 * (end - start + needed) > buffer.length ? new byte[2 * (end - start + needed)] : buffer;
    System.arraycopy(buffer, start, target, 0, end - start);
    buffer = target;
    searched -= start;
    end -= start;
    start = 0;
  }

  private @Nullable JsonAnswer nextAnswer() throws RunFault {
    while (searched < end) {
      if (buffer[searched++] == '\n') {
        String line = new String(buffer, start, searched - start, UTF_8);
        start = searched;
        JsonAnswer answer = parse(line);
        if (answer != null) {
          return answer;
        }
      }
    }
    return null;
  }

  /** Returns the answer on a line, which chatter without a newline may precede. */
  private @Nullable JsonAnswer parse(String line) throws RunFault {
    int brace = line.indexOf('{');
    String complaint = "it must stand on one line";
    try {
      if (brace >= 0 && SimulatorJson.parse(line.substring(brace)) instanceof Map<?, ?> members) {
        if (ANSWER_KEYS.stream().anyMatch(members::containsKey)
            || members.keySet().equals(Set.of("id"))) {
          return new JsonAnswer("the worker's answer", line.substring(brace), members);
        }
        chatter.append(line);
        return null;
      }
    } catch (IOException cause) {
      complaint = SimulatorJson.describe(cause);
    }
    // Taking a malformed answer for chatter would mean waiting for ever.
    if (LIKE_AN_ANSWER.matcher(line).find()) {
      throw RunFault.failed(
          "the worker's answer is not one line of JSON", complaint + ": " + Excerpt.of(line));
    }
    chatter.append(line);
    return null;
  }

  private void tendLog(boolean now) {
    if (now || System.nanoTime() - lastTrim > TRIM_NANOS) {
      if (!chatter.isEmpty()) {
        RunLog.append(folder, chatter.toString());
        chatter.setLength(0);
      }
      RunLog.trim(folder);
      lastTrim = System.nanoTime();
    }
  }

  private String label() {
    return Excerpt.of(simulator.commands().get(0).label());
  }
}
