package org.rmlkit.plugins.external.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The files in which some streams end up: at once or, on Linux, through programs such as tee. */
final class OutputTargets {
  private final Set<Object> fileKeys = new HashSet<>();
  private final Set<String> pipes = new HashSet<>();

  /** Takes open streams, such as /dev/fd/1. */
  OutputTargets(List<Path> streams) {
    streams.forEach(this::follow);
  }

  boolean include(Path file) {
    return !fileKeys.isEmpty() && keyOf(file).filter(fileKeys::contains).isPresent();
  }

  private void follow(Path stream) {
    keyOf(stream).ifPresent(fileKeys::add);
    String pipe = linkOf(stream);
    if (pipe.startsWith("pipe:") && pipes.add(pipe)) {
      childrenOf(Path.of("/proc"))
          .map(process -> process.resolve("fd"))
          .filter(streams -> linkOf(streams.resolve("0")).equals(pipe))
          .flatMap(OutputTargets::childrenOf)
          .filter(OutputTargets::isOpenForWriting)
          .forEach(this::follow);
    }
  }

  private static Stream<Path> childrenOf(Path folder) {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .map(File::toPath);
  }

  private static String linkOf(Path stream) {
    try {
      return Files.readSymbolicLink(stream).toString();
    } catch (IOException | UnsupportedOperationException noLink) {
      return "";
    }
  }

  /** Linux shows how a stream was opened in the permissions of its link. */
  private static boolean isOpenForWriting(Path stream) {
    try {
      return Files.getPosixFilePermissions(stream, NOFOLLOW_LINKS)
          .contains(PosixFilePermission.OWNER_WRITE);
    } catch (IOException closed) {
      return false;
    }
  }

  private static Optional<Object> keyOf(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return Optional.ofNullable(attributes.fileKey()).filter(key -> attributes.isRegularFile());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
