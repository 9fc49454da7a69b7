package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.spi.ModelContext;

/**
 * The runs' folders: {@code running/} for those in progress and {@code failed/} for those kept.
 * Only a folder that holds rmlkit's mark, or that this study made, is ever deleted.
 */
public final class Workspace implements AutoCloseable {
  static final String TEMPORARY_PREFIX = ".rmlkit-";

  private static final String MARK = ".rmlkit";

  /** A few blocks: with less room than this, a simulator's output may have been cut short. */
  private static final int FULL_DISK_BYTES = 1 << 16;

  private final ModelContext context;
  private final Path temporaryParent;
  private final AtomicLong count = new AtomicLong();
  private final FailedFolders failed = new FailedFolders();
  private @Nullable Path root;
  private @Nullable Path running;

  /** Without a state folder, works in a temporary folder that is made in the given one. */
  public Workspace(ModelContext context, Path temporaryParent) {
    this.context = context;
    this.temporaryParent = temporaryParent;
  }

  /** Returns the folder that holds all the others. */
  public synchronized Path root() throws IOException {
    if (root == null) {
      Optional<Path> state = context.stateFolder();
      root =
          state.isPresent()
              ? Files.createDirectories(state.get().toAbsolutePath())
              : Files.createTempDirectory(temporaryParent.toAbsolutePath(), TEMPORARY_PREFIX);
    }
    return root;
  }

  /** Makes an empty folder for one run. */
  public Path newFolder() throws IOException {
    return Files.createDirectory(running().resolve(Long.toString(count.incrementAndGet())));
  }

  /** Moves the folder of one of the first failed runs to where it stays, and returns that place. */
  public synchronized Optional<Path> keep(Path folder, ModelRequest request) {
    if (context.stateFolder().isEmpty()) {
      return Optional.empty();
    }
    try {
      return failed.keep(root().resolve("failed"), folder, request);
    } catch (IOException cannotKeep) {
      return Optional.empty();
    }
  }

  @Override
  public synchronized void close() {
    if (running != null) {
      delete(running);
      deleteIfEmpty(running.resolveSibling(".").normalize());
    }
    if (root != null && context.stateFolder().isEmpty()) {
      delete(root);
    }
  }

  /** Tells whether a run's folder has no room. Some users may write where none is reported. */
  public static boolean isFull(Path folder) {
    if (folder.toFile().getUsableSpace() >= FULL_DISK_BYTES || !Files.isDirectory(folder)) {
      return false;
    }
    Path probe = folder.resolve("rmlkit-room");
    try {
      Files.write(probe, new byte[FULL_DISK_BYTES]);
      return false;
    } catch (IOException noRoom) {
      return true;
    } finally {
      deleteIfEmpty(probe);
    }
  }

  /** Deletes what it can of a run's folder. It follows no link. */
  public static void delete(Path path) {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      children(path).forEach(Workspace::delete);
    }
    deleteIfEmpty(path);
  }

  public static void deleteIfEmpty(Path path) {
    try {
      Files.deleteIfExists(path);
    } catch (IOException ignored) {
      // A leftover costs disk space, never a result.
    }
  }

  public static List<Path> children(Path folder) {
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    } catch (IOException | UncheckedIOException unreadable) {
      return List.of();
    }
  }

  private synchronized Path running() throws IOException {
    if (running == null) {
      Path parent = Files.createDirectories(root().resolve("running"));
      // What a killed study left. The host lets only one study use a state folder at a time.
      children(parent).stream()
          .filter(old -> Files.exists(old.resolve(MARK)))
          .forEach(Workspace::delete);
      Path folder =
          Files.createDirectory(parent.resolve(UUID.randomUUID().toString().substring(0, 8)));
      Files.writeString(folder.resolve(MARK), "format 1\n");
      running = folder;
    }
    return running;
  }
}
