package org.rmlkit.internal.study.folder;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/**
 * The list in {@code .rmlkit/written}: which files of a folder are rmlkit's, a name to a line, and
 * facts about them as {@code key=value}. Format 1 has the names alone.
 */
record Manifest(List<String> fileNames, Map<String, String> facts) {
  static final String FILE_NAME = "written";

  private static final String HEADING = "rmlkit wrote these files (format 2)";

  static Manifest read(Path directory) throws IOException {
    List<String> names = new ArrayList<>();
    Map<String, String> facts = new LinkedHashMap<>();
    for (String line : Files.readAllLines(directory.resolve(FILE_NAME))) {
      int equals = line.indexOf('=');
      if (equals >= 0) {
        facts.put(line.substring(0, equals), line.substring(equals + 1));
      } else if (!line.contains(" ")) {
        names.add(line);
      }
    }
    return new Manifest(names, facts);
  }

  /** Lists files that have just been written, each with its checksum. */
  static Manifest of(Path directory, List<String> fileNames, Map<String, String> facts)
      throws IOException {
    Map<String, String> all = new LinkedHashMap<>(facts);
    for (String name : fileNames) {
      all.put(name, checksum(directory.resolve(name)));
    }
    return new Manifest(fileNames, all);
  }

  void write(Path directory) throws IOException {
    List<String> lines = new ArrayList<>(List.of(HEADING));
    lines.addAll(fileNames);
    facts.forEach((key, value) -> lines.add(key + "=" + value));
    Files.write(directory.resolve(FILE_NAME), lines);
  }

  Optional<String> fact(String key) {
    return Optional.ofNullable(facts.get(key));
  }

  static String checksum(Path file) throws IOException {
    CRC32 checksum = new CRC32();
    try (InputStream input = new CheckedInputStream(Files.newInputStream(file), checksum)) {
      long size = input.transferTo(OutputStream.nullOutputStream());
      return size + ":" + Long.toHexString(checksum.getValue());
    }
  }
}
