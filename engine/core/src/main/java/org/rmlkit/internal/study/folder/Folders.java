package org.rmlkit.internal.study.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Small jobs on folders that hold only files. */
final class Folders {
  private Folders() {}

  static List<Path> contents(Path directory) throws IOException {
    try (Stream<Path> paths = Files.list(directory)) {
      return paths.toList();
    }
  }

  static void deleteFlat(Path directory) throws IOException {
    if (Files.isDirectory(directory, NOFOLLOW_LINKS)) {
      for (Path file : contents(directory)) {
        Files.delete(file);
      }
      Files.delete(directory);
    }
  }

  /** Gives a file a second name, which takes no room, where the file system can. */
  static void linkOrCopy(Path file, Path copy) throws IOException {
    try {
      Files.createLink(copy, file.toRealPath());
    } catch (IOException | UnsupportedOperationException noLinks) {
      Files.copy(file, copy, COPY_ATTRIBUTES);
    }
  }
}
