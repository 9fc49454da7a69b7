package org.rmlkit.internal.study;

import java.util.OptionalDouble;
import org.rmlkit.internal.runs.Goal;
import org.rmlkit.internal.runs.ModelRuns;

/** Tells the listener how the study stands, also in the middle of a long round. */
final class ProgressTicker implements AutoCloseable {
  /** Often enough for a display to look alive. */
  private static final long MILLISECONDS_PER_TICK = 200;

  private final ModelRuns modelRuns;
  private final StudyListener listener;
  private final long start = System.nanoTime();
  private final Thread thread = new Thread(this::tickUntilClosed, "rmlkit-progress");
  private final TimeForecast forecast = new TimeForecast();
  private double ess;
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

  synchronized void update(double essNow, OptionalDouble runsLeft, Goal goal) {
    ess = essNow;
    long runs = modelRuns.finishedRuns();
    double allowed = (double) (goal.maxRuns() - runs);
    forecast.roundEnded(
        seconds(),
        runs,
        runs - modelRuns.replayedRuns(),
        runsLeft.stream().map(left -> Math.min(allowed, left)).findFirst());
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
    long runs = modelRuns.finishedRuns();
    double seconds = seconds();
    OptionalDouble secondsLeft =
        forecast.secondsLeft(seconds, runs, runs - modelRuns.replayedRuns());
    listener.progress(
        new StudyListener.Progress(modelRuns.phase().label(), runs, ess, seconds, secondsLeft));
  }

  @Override
  public synchronized void close() {
    closed = true;
    thread.interrupt();
  }
}
