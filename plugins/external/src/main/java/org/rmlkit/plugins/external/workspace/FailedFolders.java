package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.rmlkit.plugins.external.call.ModelRequest;

/**
 * The folders of runs without a result that are kept for the user to look into. A sitting's own
 * take the place of earlier ones, whose fault may be mended by now.
 */
final class FailedFolders {
  /** Enough to see whether failures are alike; each may be gigabytes. */
  private static final int KEPT = 3;

  private final Set<String> requests = new HashSet<>();
  private final Set<Path> ofThisSitting = new HashSet<>();

  /** Moves a folder into the parent, unless that is full of folders that must stay. */
  Optional<Path> keep(Path parent, Path folder, ModelRequest request) throws IOException {
    if (requests.size() >= KEPT || !requests.add(request.identity())) {
      return Optional.empty();
    }
    List<Path> numbered =
        Workspace.children(Files.createDirectories(parent)).stream()
            .filter(child -> String.valueOf(child.getFileName()).matches("\\d{1,9}"))
            .sorted(Comparator.comparingInt(FailedFolders::number))
            .toList();
    List<Path> ours = numbered.stream().filter(child -> script(child).isPresent()).toList();
    int count = ours.size();
    for (Path old : ours) {
      if (count >= KEPT && !ofThisSitting.contains(old) && isUntouched(old)) {
        Workspace.delete(old);
        count--;
      }
    }
    if (count >= KEPT) {
      return Optional.empty();
    }
    // No number serves twice, since the ledger's reasons name these folders.
    int number = numbered.stream().mapToInt(FailedFolders::number).max().orElse(0) + 1;
    Path kept = Files.move(folder, parent.resolve(Integer.toString(number)));
    ofThisSitting.add(kept);
    return Optional.of(kept);
  }

  /** The script that repeats a run is written last, so anything newer is the user's work. */
  private static boolean isUntouched(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      FileTime written = Files.getLastModifiedTime(script(folder).orElseThrow());
      for (Path file :
          files.filter(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS)).toList()) {
        if (Files.getLastModifiedTime(file).compareTo(written) > 0) {
          return false;
        }
      }
      return true;
    } catch (IOException | UncheckedIOException unreadable) {
      return false;
    }
  }

  private static Optional<Path> script(Path folder) {
    return Workspace.children(folder).stream()
        .filter(file -> String.valueOf(file.getFileName()).matches("rmlkit-run\\.(sh|cmd)"))
        .findFirst();
  }

  private static int number(Path folder) {
    return Integer.parseInt(String.valueOf(folder.getFileName()));
  }
}
