package org.rmlkit.internal.runs;

/** The study cannot go on, though its input looked right. The message is for the user. */
public final class StudyFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StudyFailedException(String message) {
    super(message);
  }

  public StudyFailedException(String message, Throwable cause) {
    super(message, cause);
  }
}
