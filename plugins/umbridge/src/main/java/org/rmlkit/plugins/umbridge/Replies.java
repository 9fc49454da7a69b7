package org.rmlkit.plugins.umbridge;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.plugins.umbridge.Reply.Missing;
import org.rmlkit.plugins.umbridge.Reply.Repeat;

/** Tells what an HTTP response means. */
final class Replies {
  /** A few lines of a terminal. */
  private static final int LONGEST_EXCERPT = 500;

  private static final int OK = 200;
  private static final int TOO_LARGE = 413;
  private static final int INTERNAL_ERROR = 500;

  /** What a server, or a gateway in front of it, says when it is busy or starting. */
  private static final Set<Integer> BUSY = Set.of(408, 429, 502, 503, 504);

  /** What the load balancer throws when it cannot start, reach or keep a worker. */
  private static final Pattern LOST_WORKER =
      Pattern.compile(
          "(GET|POST) \\w+ failed with error type|Failed to run command|Unable to open file: '.*url-");

  /** How it passes on a worker's own error object. */
  private static final Pattern WORKERS_ERROR =
      Pattern.compile("Model server returned error of type (\\S+), message: (.*)");

  private Replies() {}

  static String excerpt(String text) {
    String plain = text.replaceAll("[\\p{Cc}\\s]+", " ").strip();
    return plain.length() <= LONGEST_EXCERPT ? plain : plain.substring(0, LONGEST_EXCERPT) + "...";
  }

  /** Takes the header in which a C++ server puts an exception's text, or "". */
  static Reply classify(int status, String exception, String text) {
    String detail = "Status " + status + ": " + excerpt(head(text));
    if (BUSY.contains(status)) {
      return new Missing("The server is busy or unavailable.", detail, Repeat.ALWAYS);
    }
    Optional<Map<?, ?>> body = Json.readObject(text);
    if (body.isPresent() && body.get().get("error") instanceof Map<?, ?> error) {
      return new Reply.Refused(
          excerpt(Objects.toString(error.get("type"), "")),
          excerpt(Objects.toString(error.get("message"), "")));
    }
    if (status == OK) {
      return body.<Reply>map(Reply.Answered::new)
          .orElse(new Missing("The server's reply is not JSON.", detail, Repeat.NEVER));
    }
    if (status == INTERNAL_ERROR) {
      return afterException(excerpt(exception), detail);
    }
    return status == TOO_LARGE
        ? new Missing("The request is larger than the server accepts.", detail, Repeat.NEVER)
        : new Missing(
            "The server's reply is not part of the UM-Bridge protocol.", detail, Repeat.NEVER);
  }

  private static String head(String text) {
    return text.substring(0, Math.min(text.length(), 2 * LONGEST_EXCERPT));
  }

  private static Reply afterException(String exception, String detail) {
    if (LOST_WORKER.matcher(exception).lookingAt()) {
      return new Missing(
          "The server lost the worker that had the request.",
          exception
              + ". Its job may have run out of time or memory, or the model may have crashed.",
          Repeat.UNLESS_A_RUN);
    }
    Matcher error = WORKERS_ERROR.matcher(exception);
    if (error.matches()) {
      return new Reply.Refused(error.group(1), error.group(2));
    }
    // The balancer says this when the model raised an error on the worker, and drops its text.
    if (exception.startsWith("Response JSON could not be parsed")) {
      return new Reply.Crashed("", "The load balancer said: " + exception);
    }
    return new Reply.Crashed(exception, detail);
  }
}
