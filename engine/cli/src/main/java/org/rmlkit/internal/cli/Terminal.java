package org.rmlkit.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.report.plot.Markup;

/** What text for a terminal has to mind. */
final class Terminal {

  /** A classic screen. */
  static final int WIDTH = 80;

  private static final int STANDARD_INPUT = 0;
  private static final int STANDARD_ERROR = 2;

  private Terminal() {}

  /** Tells whether standard error is a terminal that can redraw a line. */
  static boolean isStandardError() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    return isTerminal(STANDARD_ERROR);
  }

  /** Tells whether somebody sees a question, and can answer it. */
  static boolean isAttended() {
    return isTerminal(STANDARD_INPUT) && isTerminal(STANDARD_ERROR) && !isInBackground();
  }

  /** Waits for a line from the keyboard; at the end of the input, it is empty. */
  static String readAnswer() {
    FutureTask<@Nullable String> reading =
        new FutureTask<>(new BufferedReader(new InputStreamReader(System.in, UTF_8))::readLine);
    // A read ignores interrupts, and Ctrl-C must end the wait.
    Thread reader = new Thread(reading, "rmlkit-keyboard");
    reader.setDaemon(true);
    reader.start();
    try {
      return Objects.requireNonNullElse(reading.get(), "").strip();
    } catch (ExecutionException unreadable) {
      return "";
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The question was interrupted.");
    }
  }

  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return hasConsole();
    }
  }

  /** A job that was started with &amp; would be stopped by reading. See proc_pid_stat(5). */
  private static boolean isInBackground() {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"));
      String[] afterName = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
      String ownGroup = afterName[2];
      String foregroundGroup = afterName[5];
      return !foregroundGroup.equals("-1") && !foregroundGroup.equals(ownGroup);
    } catch (IOException notLinux) {
      return false;
    }
  }

  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      // From Java 22 there may be a console without a terminal.
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /**
   * Replaces the characters that would steer the terminal, which a name or a simulator may hold.
   */
  static String printable(String text) {
    return text.replace("\r\n", "\n").replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
  }

  /** Puts a text on one line of at most this many characters, cutting out its middle. */
  static String shortened(String text, int most) {
    return Markup.shortened(printable(text).replaceAll("\\s", " "), most);
  }

  /** Breaks a paragraph into lines, the first after {@code lead} and the others under it. */
  static List<String> wrap(String lead, String paragraph) {
    return fill(lead, List.of(printable(paragraph).strip().split("\\s+", -1)));
  }

  /** Sets words on lines likewise, breaking only between them. */
  static List<String> fill(String lead, List<String> words) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder(lead);
    for (String word : words) {
      if (line.length() > lead.length()) {
        if (line.length() + 1 + word.length() > WIDTH) {
          lines.add(line.toString());
          line = new StringBuilder(" ".repeat(lead.length()));
        } else {
          line.append(' ');
        }
      }
      line.append(word);
    }
    lines.add(line.toString());
    return lines;
  }
}
