package org.rmlkit.internal.runs.execution;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Outcome;

/** Gathers the runs that threads ask for at about the same time into one batch for the model. */
final class Batcher implements AutoCloseable {
  /** Threads that were woken together ask within this time, and no cluster job feels it. */
  private static final long QUIET_MILLISECONDS = 2;

  private record Waiting(double[] parameters, CompletableFuture<Outcome> outcome) {}

  private final ForwardModel model;
  private final BlockingQueue<Waiting> queue = new LinkedBlockingQueue<>();
  private final Thread gatherer = new Thread(this::gather, "rmlkit-batches");

  Batcher(ForwardModel model) {
    this.model = model;
    gatherer.setDaemon(true);
    gatherer.start();
  }

  Outcome evaluate(double[] parameters) {
    Waiting waiting = new Waiting(parameters, new CompletableFuture<>());
    queue.add(waiting);
    return waiting.outcome.join();
  }

  private void gather() {
    try {
      while (true) {
        List<Waiting> batch = new ArrayList<>();
        for (Waiting next = queue.take();
            next != null;
            next = queue.poll(QUIET_MILLISECONDS, TimeUnit.MILLISECONDS)) {
          batch.add(next);
        }
        submit(batch);
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // each result is handed to a waiting thread
  private void submit(List<Waiting> batch) {
    try {
      List<CompletableFuture<Outcome>> futures =
          model.submit(batch.stream().map(Waiting::parameters).toList());
      if (futures.size() != batch.size()) {
        throw new IllegalStateException(
            "submit() returned " + futures.size() + " futures for " + batch.size() + " runs");
      }
      for (int i = 0; i < batch.size(); i++) {
        CompletableFuture<Outcome> target = batch.get(i).outcome;
        futures
            .get(i)
            .handle(
                (outcome, thrown) ->
                    thrown == null
                        ? target.complete(outcome)
                        : target.completeExceptionally(thrown));
      }
    } catch (RuntimeException | Error thrown) {
      batch.forEach(waiting -> waiting.outcome.completeExceptionally(thrown));
    }
  }

  @Override
  public void close() {
    gatherer.interrupt();
  }
}
