package org.rmlkit.plugins.umbridge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.rmlkit.plugins.umbridge.Reply.Missing;
import org.rmlkit.plugins.umbridge.Reply.Repeat;

/**
 * Exchanges JSON with one server: time-outs, retries and cancellation. It follows no redirect.
 *
 * <p>Each request gets a fresh socket. The C++ server sends a reply's head and body apart, and on a
 * socket that is kept alive the body then waits 40 ms for a delayed acknowledgement. Java's newer
 * client cannot be told to close its sockets, hence the older one.
 */
final class Connection {
  /** Allows for three lost packets. */
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;

  private static final Missing CANCELLED = new Missing("The run was cancelled.", "", Repeat.NEVER);

  private final String url;
  private final Set<Future<?>> inProgress = ConcurrentHashMap.newKeySet();
  private final CountDownLatch cancellation = new CountDownLatch(1);

  /** A thread that waits on a socket cannot be interrupted, so the caller's never does. */
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "rmlkit-umbridge");
            thread.setDaemon(true);
            return thread;
          });

  Connection(String url) {
    this.url = url;
  }

  String url() {
    return url;
  }

  Reply get(String endpoint, Patience patience) {
    return send(endpoint, new byte[0], patience);
  }

  Reply post(String endpoint, Map<String, Object> body, Patience patience) {
    return send(endpoint, Json.write(body).getBytes(UTF_8), patience);
  }

  /** Ends the requests in progress and refuses later ones. */
  void cancel() {
    cancellation.countDown();
    inProgress.forEach(exchange -> exchange.cancel(true));
  }

  private Reply send(String endpoint, byte[] body, Patience patience) {
    try {
      for (int attempt = 0; cancellation.getCount() > 0; attempt++) {
        Reply reply = sendOnce(endpoint, body, patience.timeout());
        if (!patience.repeats(reply, attempt)) {
          return reply;
        }
        if (cancellation.await(Patience.pauseAfter(attempt).toMillis(), TimeUnit.MILLISECONDS)) {
          break;
        }
      }
    } catch (InterruptedException interruption) {
      Thread.currentThread().interrupt();
    }
    return CANCELLED;
  }

  @SuppressWarnings("CollectionUndefinedEquality") // Exchanges are told apart by identity.
  private Reply sendOnce(String endpoint, byte[] body, Optional<Duration> timeout)
      throws InterruptedException {
    HttpURLConnection http;
    try {
      http = (HttpURLConnection) URI.create(url + "/" + endpoint).toURL().openConnection();
    } catch (IOException cause) {
      return unreachable(cause);
    }
    Future<Reply> exchange = threads.submit(() -> exchange(http, body));
    inProgress.add(exchange);
    try {
      if (cancellation.getCount() == 0) {
        return CANCELLED;
      }
      return timeout.isPresent()
          ? exchange.get(timeout.get().toNanos(), TimeUnit.NANOSECONDS)
          : exchange.get();
    } catch (TimeoutException late) {
      // The server may still be at work on it, so a repeat would only queue up behind.
      return new Missing(
          "The server did not reply within the time-out.",
          "Raise 'timeout', or lower 'concurrency' if requests queue at the server.",
          Repeat.NEVER);
    } catch (CancellationException cancelled) {
      return CANCELLED;
    } catch (ExecutionException failed) {
      return new Missing(
          "The connection to the server was lost.",
          Replies.excerpt(String.valueOf(failed.getCause())),
          Repeat.ALWAYS);
    } finally {
      inProgress.remove(exchange);
      if (exchange.cancel(true) || exchange.isCancelled()) {
        // This may block while a body is stalled.
        threads.execute(http::disconnect);
      }
    }
  }

  private Reply exchange(HttpURLConnection http, byte[] body) throws IOException {
    http.setConnectTimeout(CONNECT_TIMEOUT_MILLIS);
    http.setInstanceFollowRedirects(false);
    http.setRequestProperty("Connection", "close");
    http.setRequestProperty("Accept", "*/*");
    if (body.length > 0) {
      http.setDoOutput(true);
      http.setRequestProperty("Content-Type", "application/json");
      // Otherwise Java would send it a second time, unasked, when a connection is lost.
      http.setFixedLengthStreamingMode(body.length);
    }
    try {
      http.connect();
    } catch (IOException cause) {
      return unreachable(cause);
    }
    try {
      if (body.length > 0) {
        try (OutputStream request = http.getOutputStream()) {
          request.write(body);
        }
      }
      int status = http.getResponseCode();
      InputStream response =
          status < HttpURLConnection.HTTP_BAD_REQUEST
              ? http.getInputStream()
              : http.getErrorStream();
      byte[] bytes = response == null ? new byte[0] : response.readAllBytes();
      if (bytes.length < http.getContentLengthLong()) {
        throw new IOException("the reply was cut short");
      }
      return Replies.classify(
          status,
          Objects.requireNonNullElse(http.getHeaderField("EXCEPTION_WHAT"), ""),
          new String(bytes, UTF_8));
    } finally {
      http.disconnect();
    }
  }

  private Missing unreachable(IOException cause) {
    return new Missing(
        "The server cannot be reached.",
        "No connection to " + url + " could be made: " + Replies.excerpt(cause.toString()) + ".",
        Repeat.ALWAYS);
  }
}
