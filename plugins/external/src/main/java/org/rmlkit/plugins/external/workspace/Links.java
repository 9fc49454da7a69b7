package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Puts a file or folder into a run's folder as cheaply as the file system allows. */
final class Links {
  private Links() {}

  /** Makes a symbolic link if that is wanted and possible; else hard links, or else copies. */
  static void make(Path link, Path source, boolean symbolic) throws IOException {
    if (symbolic) {
      try {
        Files.createSymbolicLink(link, source);
        return;
      } catch (FileAlreadyExistsException taken) {
        throw taken;
      } catch (FileSystemException | UnsupportedOperationException refused) {
        // As on a memory stick or a Windows share.
      }
    }
    if (Files.isDirectory(source)) {
      Files.createDirectories(link);
      for (Path child : Workspace.children(source)) {
        // A listed folder may hold the results, and so this very link.
        if (!link.startsWith(child) && !source.toRealPath().startsWith(child.toRealPath())) {
          make(link.resolve(String.valueOf(child.getFileName())), child, false);
        }
      }
      return;
    }
    try {
      Files.createLink(link, source.toRealPath());
    } catch (FileSystemException | UnsupportedOperationException anotherVolume) {
      Files.copy(source, link);
    }
  }
}
