package org.rmlkit.internal.cli;

import java.io.PrintWriter;
import java.util.Locale;
import org.rmlkit.internal.results.content.Digits;
import org.rmlkit.internal.study.StudyListener;

/** Shows a study's progress: one line redrawn on a terminal, else a plain line now and then. */
final class ProgressDisplay implements StudyListener, AutoCloseable {

  /** A quicker study needs no progress. */
  private static final double FIRST_LINE_SECONDS = 2;

  /** A log that is silent for longer looks dead. */
  private static final double LONGEST_PAUSE_SECONDS = 300;

  /** How progress is shown. The study's news is shown in every style. */
  enum Style {
    REDRAWN,
    LINES,
    NONE
  }

  private final PrintWriter err;
  private final Style style;
  private double nextLineSeconds = FIRST_LINE_SECONDS;
  private int drawnLength;
  private boolean closed;

  ProgressDisplay(PrintWriter err, Style style) {
    this.err = err;
    this.style = style;
  }

  static ProgressDisplay on(PrintWriter err, boolean quiet) {
    if (quiet) {
      return new ProgressDisplay(err, Style.NONE);
    }
    return new ProgressDisplay(err, Terminal.isStandardError() ? Style.REDRAWN : Style.LINES);
  }

  /** Prints a line that is part of the progress. */
  void status(String line) {
    if (style != Style.NONE) {
      message(line);
    }
  }

  @Override
  public synchronized void progress(Progress progress) {
    if (closed) {
      return;
    }
    if (style == Style.REDRAWN) {
      String line = Terminal.shortened(describe(progress), Terminal.WIDTH - 1);
      err.print("\r" + line + " ".repeat(Math.max(0, drawnLength - line.length())));
      err.flush();
      drawnLength = line.length();
    } else if (style == Style.LINES && progress.seconds() >= nextLineSeconds) {
      message(describe(progress));
      // The pauses grow, so that a log of days stays readable.
      double pause = Math.max(5, Math.min(LONGEST_PAUSE_SECONDS, progress.seconds() / 3));
      nextLineSeconds = progress.seconds() + pause;
    }
  }

  @Override
  public synchronized void message(String line) {
    erase();
    err.println(Terminal.printable(line));
    err.flush();
  }

  @Override
  public boolean confirm(String question) {
    if (!Terminal.isAttended()) {
      return true;
    }
    err.print(question + " [y/N] ");
    err.flush();
    return Terminal.readAnswer().toLowerCase(Locale.ROOT).matches("y(es)?");
  }

  @Override
  public synchronized void close() {
    erase();
    err.flush();
    closed = true;
  }

  private void erase() {
    if (drawnLength > 0) {
      err.print("\r" + " ".repeat(drawnLength) + "\r");
      drawnLength = 0;
    }
  }

  private static String describe(Progress progress) {
    StringBuilder line = new StringBuilder(progress.phase()).append(": ");
    line.append(Digits.count(progress.modelRuns(), "run"));
    if (progress.ess() >= 1) {
      line.append(", ESS ").append(Digits.count(progress.ess()));
    }
    line.append(", ").append(Digits.duration(progress.seconds()));
    progress.secondsLeft().stream()
        .filter(Double::isFinite)
        .forEach(left -> line.append(", about " + Digits.duration(Math.ceil(left)) + " left"));
    return line.toString();
  }
}
