package org.rmlkit.internal.runs;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.runs.execution.Runner;
import org.rmlkit.internal.runs.execution.Workers;
import org.rmlkit.spi.Outcome;

/** One task's calls of the model: their count, their places in the ledger and their allowance. */
public final class Account {
  /** Ends a task that has used up the last of the budget. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  /**
   * What the tasks of a wave share.
   *
   * @param index counts the batches of the study
   * @param runsEach how many runs each task may start
   * @param retriesEach how many retries each task may start besides
   */
  record Batch(
      Runner runner,
      Workers workers,
      LongAdder finishedRuns,
      LongAdder replayedRuns,
      Phase phase,
      int index,
      long runsEach,
      long retriesEach) {}

  private final Batch batch;
  private final int task;
  private List<Mishap> mishaps = List.of();
  private int calls;
  private int modelRuns;
  private int reusedRuns;
  private int retries;

  Account(Batch batch, int task) {
    this.batch = batch;
    this.task = task;
  }

  /**
   * Returns the values of a call, or null if it gave none.
   *
   * @param tag what the caller knows the call by; it comes back with a {@link Mishap}
   */
  public double @Nullable [] call(double[] tag, Request request) {
    int sequence = reserve(request, 1);
    return settle(tag, request, run(request, sequence));
  }

  /** Makes calls of one kind at once, and returns the values of each, or null as above. */
  public List<double @Nullable []> callAll(List<double[]> tags, List<Request> requests) {
    int count = requests.size();
    List<double @Nullable []> values = new ArrayList<>(count);
    if (count > 0) {
      int first = reserve(requests.get(0), count);
      Attempted[] results = new Attempted[count];
      batch.workers.runCalls(count, i -> results[i] = run(requests.get(i), first + i));
      for (int i = 0; i < count; i++) {
        values.add(settle(tags.get(i), requests.get(i), results[i]));
      }
    }
    return values;
  }

  private int reserve(Request kind, int count) {
    if (kind.call() == Request.Call.VALUES) {
      if ((long) modelRuns + count > batch.runsEach) {
        throw new Exhausted();
      }
      modelRuns += count;
    }
    calls += count;
    return calls - count;
  }

  private Attempted run(Request request, int sequence) {
    boolean counts = request.call() == Request.Call.VALUES;
    Attempted result =
        batch.runner.run(
            request,
            () -> batch.index + "." + task + "." + sequence,
            batch.phase,
            this::grantRetry);
    if (counts) {
      batch.finishedRuns.increment();
      batch.replayedRuns.add(result.reused() ? 1 : 0);
    }
    return result;
  }

  private synchronized boolean grantRetry() {
    boolean granted = retries < batch.retriesEach;
    retries += granted ? 1 : 0;
    return granted;
  }

  private double @Nullable [] settle(double[] tag, Request request, Attempted result) {
    if (result.reused() && !result.isIncomplete() && request.call() == Request.Call.VALUES) {
      reusedRuns++;
    }
    if (result.outcome() instanceof Outcome.Success success) {
      return success.values();
    }
    if (mishaps.isEmpty()) {
      mishaps = new ArrayList<>();
    }
    mishaps.add(new Mishap(tag, request, result));
    return null;
  }

  public int modelRuns() {
    return modelRuns;
  }

  int gradientRuns() {
    return calls - modelRuns;
  }

  int reusedRuns() {
    return reusedRuns;
  }

  synchronized int retries() {
    return retries;
  }

  public List<Mishap> mishaps() {
    return mishaps;
  }
}
