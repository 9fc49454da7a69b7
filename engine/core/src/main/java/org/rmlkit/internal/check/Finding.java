package org.rmlkit.internal.check;

/**
 * One thing that the check found out.
 *
 * @param text a paragraph; any further lines are the model's own words
 */
public record Finding(Level level, String text) {
  /** How much it matters. */
  public enum Level {
    OK,
    /** The study can work, but the user should know. */
    WARNING,
    /** The study would stop, waste its runs or give a misleading answer. */
    FAULT
  }

  static Finding ok(String text) {
    return new Finding(Level.OK, text);
  }

  static Finding warning(String text) {
    return new Finding(Level.WARNING, text);
  }

  static Finding fault(String text) {
    return new Finding(Level.FAULT, text);
  }
}
