package org.rmlkit.internal.study.folder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/** A lock on a file, which the operating system releases however the process ends. */
final class FolderLock implements AutoCloseable {
  /** A process loses its POSIX lock on closing any channel to the file, so it opens only one. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;
  private boolean enforced = true;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Takes the lock, unless this process or another holds it. */
  static Optional<FolderLock> tryAcquire(Path lockFile) throws IOException {
    Path file = lockFile.resolveSibling(".").toRealPath().resolve(lockFile.getFileName());
    if (!HELD.add(file)) {
      return Optional.empty();
    }
    FolderLock lock;
    try {
      lock = new FolderLock(file, FileChannel.open(file, CREATE, WRITE));
    } catch (IOException unwritable) {
      HELD.remove(file);
      throw unwritable;
    }
    try {
      if (lock.channel.tryLock() == null) {
        lock.close();
        return Optional.empty();
      }
    } catch (IOException noLocksHere) {
      // Some cluster file systems are mounted without locks, and must stay usable.
      lock.enforced = false;
    }
    return Optional.of(lock);
  }

  /** Waits for a lock that is only ever held briefly. */
  static FolderLock acquire(Path lockFile) throws IOException {
    while (true) {
      Optional<FolderLock> lock = tryAcquire(lockFile);
      if (lock.isPresent()) {
        return lock.get();
      }
      try {
        Thread.sleep(20);
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        throw new CancellationException("Interrupted while waiting for " + lockFile);
      }
    }
  }

  /** Tells whether the file system keeps other processes out. */
  boolean isEnforced() {
    return enforced;
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      HELD.remove(file);
    }
  }
}
