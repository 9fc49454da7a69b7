package org.rmlkit.internal.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rmlkit.internal.report.plot.Markup;

/** What text for a terminal has to mind. */
final class Terminal {
  static final int WIDTH = 80;

  private Terminal() {}

  /** Tells whether standard error is a terminal that can redraw a line. */
  static boolean isStandardError() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return hasConsole();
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
