package org.rmlkit.internal.runs.execution;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The threads of a study. Tasks run side by side, at most one a slot. While the model is slow, a
 * task's own independent calls are spread over the free slots too; a fast model is spared that
 * hand-over.
 */
public final class Workers implements AutoCloseable {
  /** Time for a cluster to cancel its jobs, and less than the command line waits after Ctrl-C. */
  private static final int SECONDS_TO_CANCEL = 20;

  /** A fast model's tasks are taken in chunks; with this many each, threads end close together. */
  private static final int CHUNKS_PER_SLOT = 8;

  /** Past this, taking a chunk costs nothing beside running it. */
  private static final int LARGEST_CHUNK = 256;

  private final int slots;
  private final Runnable cancelModel;
  private final Semaphore freeSlots;
  private final ExecutorService taskThreads;
  private final ExecutorService callThreads;
  private final AtomicReference<@Nullable Throwable> stopCause = new AtomicReference<>();
  private volatile boolean modelIsSlow = true;

  public Workers(int slots, Runnable cancelModel) {
    this.slots = slots;
    this.cancelModel = cancelModel;
    freeSlots = new Semaphore(slots, true);
    taskThreads = Executors.newFixedThreadPool(slots, Workers::daemon);
    callThreads = Executors.newFixedThreadPool(slots, Workers::daemon);
  }

  public int slots() {
    return slots;
  }

  /** Must be called between waves of tasks only. */
  public void setModelIsSlow(boolean slow) {
    modelIsSlow = slow;
  }

  /**
   * Runs tasks 0 to count − 1 and waits for them. After a task throws, calls in progress may end,
   * so that they are not lost, but none starts. An interrupt cancels them too.
   */
  public void runTasks(int count, IntConsumer task) {
    int chunk =
        modelIsSlow ? 1 : Math.max(1, Math.min(LARGEST_CHUNK, count / (CHUNKS_PER_SLOT * slots)));
    CountDownLatch done = start(taskThreads, count, chunk, task);
    try {
      done.await();
    } catch (InterruptedException interrupted) {
      stopCause.set(new CancellationException("The study was interrupted."));
      cancelModel.run();
      awaitCancelled(done);
      Thread.currentThread().interrupt();
    }
    throwIfStopped();
  }

  /** Runs a task's independent calls and waits for them. */
  public void runCalls(int count, IntConsumer call) {
    if (!modelIsSlow || count == 1 || slots == 1) {
      for (int index = 0; index < count; index++) {
        call.accept(index);
      }
      return;
    }
    try {
      start(callThreads, count, 1, call).await();
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
      stopCause.compareAndSet(null, new CancellationException("The study was interrupted."));
    }
    throwIfStopped();
  }

  /** Makes one call of the model once a slot is free. */
  public <T> T inSlot(Supplier<T> call) {
    if (!modelIsSlow) {
      throwIfStopped();
      return call.get();
    }
    freeSlots.acquireUninterruptibly();
    try {
      throwIfStopped();
      return call.get();
    } finally {
      freeSlots.release();
    }
  }

  /** Lets no further call start, and returns the cause to throw. */
  RuntimeException stop(RuntimeException cause) {
    stopCause.compareAndSet(null, cause);
    return cause;
  }

  void throwIfStopped() {
    Throwable cause = stopCause.get();
    if (cause instanceof RuntimeException exception) {
      throw exception;
    }
    if (cause instanceof Error error) {
      throw error;
    }
  }

  private CountDownLatch start(ExecutorService threads, int count, int chunk, IntConsumer work) {
    int threadCount = Math.min(slots, count);
    CountDownLatch done = new CountDownLatch(threadCount);
    AtomicInteger next = new AtomicInteger();
    Runnable loop =
        () -> {
          try {
            for (int from = next.getAndAdd(chunk); from < count; from = next.getAndAdd(chunk)) {
              for (int index = from; index < Math.min(count, from + chunk); index++) {
                work.accept(index);
              }
            }
          } catch (RuntimeException | Error thrown) {
            stopCause.compareAndSet(null, thrown);
          } finally {
            done.countDown();
          }
        };
    for (int i = 0; i < threadCount; i++) {
      threads.execute(loop);
    }
    return done;
  }

  private static void awaitCancelled(CountDownLatch done) {
    try {
      done.await(SECONDS_TO_CANCEL, TimeUnit.SECONDS);
    } catch (InterruptedException again) {
      Thread.currentThread().interrupt();
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "rmlkit-worker");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void close() {
    taskThreads.shutdownNow();
    callThreads.shutdownNow();
  }
}
