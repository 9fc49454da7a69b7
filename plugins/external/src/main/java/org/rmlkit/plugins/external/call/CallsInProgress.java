package org.rmlkit.plugins.external.call;

import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.rmlkit.spi.Outcome;

/** The calls in progress, so that they can be cancelled, and closing can wait for them. */
public final class CallsInProgress {
  private final ReadWriteLock inProgress = new ReentrantReadWriteLock();
  private volatile boolean cancelled;

  public Outcome make(Supplier<Outcome> call) {
    inProgress.readLock().lock();
    try {
      return cancelled ? RunFault.cancelled().outcome() : call.get();
    } finally {
      inProgress.readLock().unlock();
    }
  }

  public void checkNotCancelled() throws RunFault {
    if (cancelled || Thread.currentThread().isInterrupted()) {
      throw RunFault.cancelled();
    }
  }

  public void cancel() {
    cancelled = true;
  }

  public void cancelAndWait() {
    cancel();
    inProgress.writeLock().lock();
    try {
      // Holding the lock proves that no call is in progress.
    } finally {
      inProgress.writeLock().unlock();
    }
  }
}
