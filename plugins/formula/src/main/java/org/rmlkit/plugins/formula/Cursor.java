package org.rmlkit.plugins.formula;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;

/** Reads a formula's text piece by piece, skipping blanks, and points at a place in it. */
final class Cursor {
  /** Bounds the memory of a tape. */
  static final int MAX_LENGTH = 100_000;

  /** An excerpt with this many characters on each side fits a line of a terminal. */
  private static final int EXCERPT_REACH = 50;

  private final Settings source;
  private final String text;
  private int position;

  Cursor(Settings source) {
    this.source = source;
    text = source.asText().stripTrailing();
    if (text.length() > MAX_LENGTH) {
      throw source.invalid(
          "The formula has %s characters, and the limit is %s. Write this model as a program."
              .formatted(text.length(), MAX_LENGTH));
    }
  }

  /** Returns the index of the next character that is not a blank. */
  int position() {
    while (position < text.length() && isBlank(text.charAt(position))) {
      position++;
    }
    return position;
  }

  boolean atEnd() {
    return position() == text.length();
  }

  boolean sees(String symbol) {
    return text.startsWith(symbol, position());
  }

  boolean sees(Pattern pattern) {
    return pattern.matcher(text).region(position(), text.length()).lookingAt();
  }

  /** Returns what comes next if it matches, and stays before it. */
  Optional<String> peek(Pattern pattern) {
    int start = position();
    Optional<String> next = take(pattern);
    position = start;
    return next;
  }

  /** Tells whether a name stands by itself anywhere in the text. */
  boolean mentions(String name) {
    return Pattern.compile("(?<![\\w.])" + Pattern.quote(name) + "(?![\\w.])").matcher(text).find();
  }

  boolean take(String symbol) {
    boolean found = sees(symbol);
    position += found ? symbol.length() : 0;
    return found;
  }

  Optional<String> take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position(), text.length());
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    position = matcher.end();
    return Optional.of(matcher.group());
  }

  /** Names the next character, with its code if it could be mistaken for another. */
  String describeNext() {
    int next = text.codePointAt(position());
    String quoted = "'" + Character.toString(next) + "'";
    return next > ' ' && next <= '~'
        ? quoted
        : String.format(Locale.ROOT, "%s (U+%04X)", quoted, next);
  }

  InvalidInputException errorHere(String message) {
    return errorAt(position(), message);
  }

  InvalidInputException errorAt(int index, String message) {
    int start = Math.max(0, index - EXCERPT_REACH);
    int end = Math.min(text.length(), index + EXCERPT_REACH);
    String before = (start > 0 ? "..." : "") + text.substring(start, index);
    String excerpt = before + text.substring(index, end) + (end < text.length() ? "..." : "");
    return source.invalid(
        "At column %s of the formula: %s\n    %s\n    %s^"
            .formatted(
                index + 1,
                message,
                excerpt.replaceAll("\\p{Cntrl}", " "),
                " ".repeat(before.length())));
  }

  private static boolean isBlank(char character) {
    return Character.isWhitespace(character) || Character.isSpaceChar(character);
  }
}
