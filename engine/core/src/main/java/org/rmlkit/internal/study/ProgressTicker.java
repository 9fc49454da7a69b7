package org.rmlkit.internal.study;

import java.util.OptionalDouble;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;

/** Tells the listener how the study stands, also in the middle of a long round. */
final class ProgressTicker implements AutoCloseable {
  private static final long MILLISECONDS_PER_TICK = 200;

  /**
   * The state after the last round.
   *
   * @param expectedRuns the model runs of the whole study
   */
  private record Outlook(double ess, OptionalDouble expectedRuns) {}

  private final ModelRuns modelRuns;
  private final StudyListener listener;
  private final long start = System.nanoTime();
  private final Thread thread = new Thread(this::tickUntilClosed, "rmlkit-progress");
  private volatile Outlook outlook = new Outlook(0, OptionalDouble.empty());
  private boolean closed;

  ProgressTicker(ModelRuns modelRuns, StudyListener listener) {
    this.modelRuns = modelRuns;
    this.listener = listener;
    thread.setDaemon(true);
    thread.start();
  }

  double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  void update(double ess, OptionalDouble runsLeft, Goal goal) {
    outlook =
        new Outlook(
            ess,
            runsLeft.stream()
                .map(left -> Math.min((double) goal.maxRuns(), modelRuns.finishedRuns() + left))
                .findFirst());
    tick();
  }

  private void tickUntilClosed() {
    try {
      while (true) {
        Thread.sleep(MILLISECONDS_PER_TICK);
        tick();
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void tick() {
    if (closed) {
      return;
    }
    Outlook now = outlook;
    long runs = modelRuns.finishedRuns();
    // Runs from the ledger take no time, and say nothing of the pace.
    long freshRuns = runs - modelRuns.replayedRuns();
    double seconds = seconds();
    OptionalDouble secondsLeft =
        now.expectedRuns.stream()
            .filter(expected -> freshRuns > 0)
            .map(expected -> Math.max(0, expected - runs) * seconds / freshRuns)
            .findFirst();
    listener.progress(
        new StudyListener.Progress(modelRuns.phase().label(), runs, now.ess, seconds, secondsLeft));
  }

  @Override
  public synchronized void close() {
    closed = true;
    thread.interrupt();
  }
}
