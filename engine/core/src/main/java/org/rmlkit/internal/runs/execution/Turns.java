package org.rmlkit.internal.runs.execution;

import java.nio.DoubleBuffer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.rmlkit.internal.runs.Request;

/** Lets equal requests go one at a time, so that a later one can take the first one's result. */
final class Turns {
  /** Buffers are equal if their numbers are, which arrays are not. */
  private record Input(Request.Call call, DoubleBuffer parameters, DoubleBuffer vector) {}

  private final Map<Input, CompletableFuture<Boolean>> inProgress = new ConcurrentHashMap<>();

  <T> T take(Request request, Supplier<T> work) {
    Input input =
        new Input(
            request.call(),
            DoubleBuffer.wrap(request.parameters()),
            DoubleBuffer.wrap(request.vector()));
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    for (CompletableFuture<Boolean> other = inProgress.putIfAbsent(input, ended);
        other != null;
        other = inProgress.putIfAbsent(input, ended)) {
      other.join();
    }
    try {
      return work.get();
    } finally {
      inProgress.remove(input, ended);
      ended.complete(true);
    }
  }
}
