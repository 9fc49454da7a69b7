package org.rmlkit.plugins.umbridge;

import java.time.Duration;
import java.util.Optional;

/**
 * How long to keep at one request.
 *
 * @param timeout the longest wait for a reply, if there is one
 * @param retries how often to send it again when no usable reply comes
 * @param runsModel whether the request costs a run
 */
record Patience(Optional<Duration> timeout, int retries, boolean runsModel) {
  /** A server that has just started may still be loading its model. */
  private static final Duration SHORTEST_QUESTION_TIMEOUT = Duration.ofMinutes(1);

  /** Two seconds of pauses: a mistyped address should fail soon. */
  private static final int GREETING_RETRIES = 3;

  /** Hardly noticed after a dropped connection. */
  private static final double FIRST_PAUSE_MILLIS = 250;

  /** A server that is back is not left idle for longer. */
  private static final double LONGEST_PAUSE_MILLIS = 30_000;

  /** Returns the patience for /Info, which every server answers by itself and at once. */
  Patience forGreeting() {
    return new Patience(
        forQuestions().timeout().or(() -> Optional.of(SHORTEST_QUESTION_TIMEOUT)),
        Math.min(retries, GREETING_RETRIES),
        false);
  }

  /**
   * Returns the patience for questions about the model. A load balancer queues jobs for them, as
   * for a run.
   */
  Patience forQuestions() {
    return new Patience(
        timeout.map(
            given ->
                given.compareTo(SHORTEST_QUESTION_TIMEOUT) > 0 ? given : SHORTEST_QUESTION_TIMEOUT),
        retries,
        false);
  }

  /** Tells whether to send a request again after this attempt, counted from 0. */
  boolean repeats(Reply reply, int attempt) {
    return attempt < retries
        && reply instanceof Reply.Missing missing
        && (missing.repeat() == Reply.Repeat.ALWAYS
            || (missing.repeat() == Reply.Repeat.UNLESS_A_RUN && !runsModel));
  }

  /** Returns the pause after an attempt, counted from 0. It doubles each time, up to a limit. */
  static Duration pauseAfter(int attempt) {
    return Duration.ofMillis(
        (long) Math.min(LONGEST_PAUSE_MILLIS, Math.scalb(FIRST_PAUSE_MILLIS, attempt)));
  }
}
