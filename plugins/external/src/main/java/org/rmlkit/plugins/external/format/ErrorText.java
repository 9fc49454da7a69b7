package org.rmlkit.plugins.external.format;

import java.util.Optional;
import java.util.regex.Pattern;

/** Finds, in what a program says of an error, the one line by which a summary can list it. */
public final class ErrorText {
  private static final String TRACEBACK = "Traceback (most recent call last):";
  private static final Pattern NUMBER =
      Pattern.compile("(?<![\\w.])-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");

  private ErrorText() {}

  /** Returns the exception of a traceback, or else the first line. */
  static String gist(String error) {
    return exception(error).orElseGet(() -> general(error.strip().lines().findFirst().orElse("")));
  }

  /** Returns the exception that ends the last Python traceback in a text. */
  public static Optional<String> exception(String text) {
    int start = text.lastIndexOf(TRACEBACK);
    if (start < 0) {
      return Optional.empty();
    }
    // The frames between the heading and the exception are indented.
    return text.substring(start)
        .lines()
        .skip(1)
        .filter(line -> !line.isBlank() && !Character.isWhitespace(line.charAt(0)))
        .findFirst()
        .map(ErrorText::general);
  }

  /** Numbers belong to one run, and would make each failure a kind of its own. */
  private static String general(String line) {
    return NUMBER.matcher(Excerpt.of(line)).replaceAll("#");
  }
}
