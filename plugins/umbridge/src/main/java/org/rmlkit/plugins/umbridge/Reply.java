package org.rmlkit.plugins.umbridge;

import java.util.Map;

/** What came of one request. */
sealed interface Reply {
  /** The server answered with this JSON object. */
  record Answered(Map<?, ?> body) implements Reply {}

  /** The server answered with one of the protocol's error objects. */
  record Refused(String type, String message) implements Reply {}

  /**
   * The server reported an internal error, which is how a model's exception arrives.
   *
   * @param exception its text, which only a C++ server gives; else empty
   */
  record Crashed(String exception, String detail) implements Reply {
    String text() {
      return exception.isEmpty() ? detail : exception;
    }
  }

  /** Whether sending a request again may help. */
  enum Repeat {
    ALWAYS,
    /** The model may have run and been paid for, so the host counts and repeats the run. */
    UNLESS_A_RUN,
    NEVER
  }

  /**
   * No reply of the protocol came.
   *
   * @param kind the same words for each fault of this kind
   * @param detail what is known of this one
   */
  record Missing(String kind, String detail, Repeat repeat) implements Reply {}
}
