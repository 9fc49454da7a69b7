package org.rmlkit.plugins.external.process;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.rmlkit.plugins.external.format.Excerpt;
import org.rmlkit.plugins.external.format.NameIndex;

/**
 * Tells the user of processes that outlive their run. They are not ended, since one may be a
 * licence or build server that other work shares.
 */
final class DaemonWatch {
  /** Time for processes that were just signalled to go. */
  private static final Duration DYING = Duration.ofMillis(200);

  private final Consumer<String> messages;
  private final Set<Long> reported = new HashSet<>();

  DaemonWatch(Consumer<String> messages) {
    this.messages = messages;
  }

  /** Reports the processes, not yet reported, that were started with this in their environment. */
  synchronized void look(String mark) {
    List<ProcessTable.Entry> suspects =
        ProcessTable.youngerThanThis().stream()
            .filter(process -> !reported.contains(process.pid()) && process.carries(mark))
            .toList();
    if (suspects.isEmpty()) {
      return;
    }
    LockSupport.parkNanos(DYING.toNanos());
    List<ProcessTable.Entry> daemons =
        suspects.stream().filter(process -> process.carries(mark)).toList();
    if (!daemons.isEmpty()) {
      daemons.forEach(daemon -> reported.add(daemon.pid()));
      messages.accept(
          "The simulator left a daemon behind, which is still running: "
              + new NameIndex(
                  daemons.stream()
                      .map(daemon -> Excerpt.of(daemon.name()) + " (process " + daemon.pid() + ")")
                      .toList())
              + ". rmlkit does not end it, since other work may share it. If none does, end it with kill, and have the command stop it.");
    }
  }
}
