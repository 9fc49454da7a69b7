package org.rmlkit.plugins.external.call;

import java.util.concurrent.CompletableFuture;
import org.rmlkit.spi.Outcome;

/** Where and how the model's calls are carried out. */
public interface Launcher extends AutoCloseable {
  /** Carries out one call and waits for it. Many threads may call this at once. */
  Outcome call(ModelRequest request);

  /** Starts a call. A launcher that gains from seeing many at once returns without waiting. */
  default CompletableFuture<Outcome> submit(ModelRequest request) {
    return CompletableFuture.completedFuture(call(request));
  }

  void cancel();

  @Override
  void close();
}
