package org.rmlkit.plugins.external.format;

/** A simulator's text, made short and safe to show in a terminal. */
public final class Excerpt {
  /** A few lines of a terminal. */
  private static final int SHOWN_COLUMNS = 300;

  private Excerpt() {}

  public static String of(String text) {
    String cut = text.length() > SHOWN_COLUMNS ? text.substring(0, SHOWN_COLUMNS) + "..." : text;
    return cut.replaceAll("\u001B\\[[0-9;]*[A-Za-z]", "")
        .replaceAll("\\p{Cc}", " ")
        .stripTrailing();
  }
}
