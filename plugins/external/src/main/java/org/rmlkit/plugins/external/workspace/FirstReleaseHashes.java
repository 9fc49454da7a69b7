package org.rmlkit.plugins.external.workspace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.workspace.FileListing.Listed;
import org.rmlkit.plugins.external.workspace.IncidentalFiles.Role;

/**
 * Works out the fingerprints that release 0.1.0 may have given a model. It counted logs and swap
 * files too, and those have changed since, so each likely state of them is tried.
 *
 * @param copied the model's files that runs get a copy of, by name
 * @param inPlace those that runs use where they lie
 * @param incidental the listed files that no longer count
 */
record FirstReleaseHashes(
    Map<String, Path> copied,
    Map<String, Path> inPlace,
    Map<String, Listed> incidental,
    Map<String, Role> roles,
    Set<String> folders) {

  private static final long ABSENT = -1;

  /**
   * That release had printed just these when it looked: its opening lines, or an earlier sitting's
   * last.
   */
  private static final Pattern PAUSE_IN_LOG =
      Pattern.compile("(?m)^(Fitting |Rows without a value|Results: ).*\\R");

  /** Those of the last two or three sittings. */
  private static final int PAUSES_TRIED = 8;

  /** No log of rmlkit's is larger. */
  private static final long LARGEST_LOG_BYTES = 16L << 20;

  /** Each guess reads all the model's files again; this much takes some seconds. */
  private static final long MOST_BYTES_HASHED = 4L << 30;

  /** Completes a hash of all but the files. */
  List<String> after(Hash settings) {
    long size =
        Stream.concat(copied.values().stream(), inPlace.values().stream())
            .mapToLong(file -> file.toFile().length())
            .sum();
    List<String> hashes = new ArrayList<>();
    for (Map<String, Long> lengths :
        guesses().stream().limit(2 + MOST_BYTES_HASHED / (size + 1)).toList()) {
      try {
        Hash hash = settings.copy();
        addFiles(hash, copied, false, lengths);
        addFiles(hash, inPlace, true, lengths);
        hashes.add(hash.add(List.copyOf(folders)).finish());
      } catch (IOException gone) {
        // Another guess has that file absent.
      }
    }
    return hashes;
  }

  /** Returns, the likeliest first, sets of lengths for the files that were not as they are now. */
  private Set<Map<String, Long>> guesses() {
    Set<Map<String, Long>> guesses = new LinkedHashSet<>();
    for (Set<Role> absent :
        List.of(
            Set.<Role>of(),
            EnumSet.allOf(Role.class),
            Set.of(Role.OWN_LOG),
            Set.of(Role.LITTER),
            Set.of(Role.OWN_LOG, Role.LITTER))) {
      guesses.add(
          incidental.keySet().stream()
              .filter(name -> absent.contains(roles.get(name)))
              .collect(Collectors.toMap(name -> name, name -> ABSENT)));
    }
    List<Map<String, Long>> whole = List.copyOf(guesses);
    incidental.forEach(
        (name, file) -> {
          for (long length : earlierLengths(file.source(), roles.get(name) == Role.OWN_LOG)) {
            for (Map<String, Long> others : whole) {
              Map<String, Long> guess = new HashMap<>(others);
              guess.put(name, length);
              guesses.add(guess);
            }
          }
        });
    return guesses;
  }

  /**
   * Returns the lengths that a file had when sittings began, the latest first, if it is a log of
   * rmlkit's.
   */
  private static List<Long> earlierLengths(Path file, boolean isOwnLog) {
    List<Long> lengths = new ArrayList<>();
    try {
      if (Files.size(file) <= LARGEST_LOG_BYTES) {
        PAUSE_IN_LOG
            .matcher(Files.readString(file, ISO_8859_1))
            .results()
            .forEach(line -> lengths.add(0, (long) line.end()));
      }
    } catch (IOException gone) {
      return List.of();
    }
    return lengths.isEmpty() && !isOwnLog
        ? lengths
        : Stream.concat(lengths.stream().limit(PAUSES_TRIED), Stream.of(0L)).toList();
  }

  private void addFiles(
      Hash hash, Map<String, Path> counted, boolean linked, Map<String, Long> lengths)
      throws IOException {
    Map<String, Path> files = new TreeMap<>(counted);
    incidental.forEach(
        (name, file) -> {
          if (file.linked() == linked && lengths.getOrDefault(name, 0L) != ABSENT) {
            files.put(name, file.source());
          }
        });
    for (Map.Entry<String, Path> file : files.entrySet()) {
      hash.add(file.getKey());
      Long length = lengths.get(file.getKey());
      if (length == null) {
        hash.addContents(file.getValue());
      } else {
        try (InputStream input = Files.newInputStream(file.getValue())) {
          hash.add(input.readNBytes(length.intValue()));
        }
      }
    }
  }
}
