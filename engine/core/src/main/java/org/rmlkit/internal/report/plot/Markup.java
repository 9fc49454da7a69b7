package org.rmlkit.internal.report.plot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** Text in HTML and SVG. */
public final class Markup {
  private Markup() {}

  /** Makes a text safe in an element or a quoted attribute. */
  public static String escape(String text) {
    StringBuilder safe = new StringBuilder();
    text.codePoints()
        .forEach(
            letter -> {
              switch (letter) {
                case '&' -> safe.append("&amp;");
                case '<' -> safe.append("&lt;");
                case '>' -> safe.append("&gt;");
                case '"' -> safe.append("&quot;");
                case '\'' -> safe.append("&#39;");
                case '\n', '\t' -> safe.appendCodePoint(letter);
                default -> safe.appendCodePoint(isWritable(letter) ? letter : 0xFFFD);
              }
            });
    return safe.toString();
  }

  /** Cuts the middle out of a text of more than this many characters. */
  public static String shortened(String text, int most) {
    if (text.codePointCount(0, text.length()) <= most) {
      return text;
    }
    int tail = most / 3;
    return text.substring(0, text.offsetByCodePoints(0, most - tail - 1))
        + "…"
        + text.substring(text.offsetByCodePoints(text.length(), -tail));
  }

  /** Reads a style sheet that lies beside a class. */
  public static String styleSheet(Class<?> owner, String name) {
    try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }

  private static boolean isWritable(int letter) {
    return !Character.isISOControl(letter) && Character.getType(letter) != Character.SURROGATE;
  }
}
