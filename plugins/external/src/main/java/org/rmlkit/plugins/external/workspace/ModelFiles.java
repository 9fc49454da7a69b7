package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.plugins.external.workspace.FileListing.Listed;
import org.rmlkit.plugins.external.workspace.IncidentalFiles.Role;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The user's files that go into every run's folder, and those that runs use where they lie. They
 * are part of the fingerprint, so none may change under a running study: small ones are held in
 * memory, and a change to any other stops the study.
 */
public final class ModelFiles {
  /** Scripts and decks, which people edit while a study runs, are smaller. */
  private static final long HELD_FILE_BYTES = 1L << 20;

  /** An eighth of the smallest heap that rmlkit is tried in. */
  private static final long HELD_TOTAL_BYTES = 32L << 20;

  /** Covers compiled simulators, which may hold a name too. What is larger is a grid. */
  private static final long SEARCHED_FILE_BYTES = 16L << 20;

  private record Stamp(long size, FileTime modified) {
    static Stamp of(Path file) throws IOException {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new Stamp(attributes.size(), attributes.lastModifiedTime());
    }
  }

  private record Copy(Path source, boolean executable, byte @Nullable [] held) {}

  private final Path base;
  private final String workdir;
  private final Set<String> reserved;
  private final FileListing listing;
  private final IncidentalFiles accidents;
  private final boolean symbolicLinks;
  private final Map<String, Copy> copies = new TreeMap<>();
  private final Map<String, Path> usedInPlace = new TreeMap<>();
  private final Map<Path, Stamp> watched = new HashMap<>();
  private final Map<String, Listed> incidental = new TreeMap<>();
  private final Map<String, Role> roles = new HashMap<>();
  private long heldBytes;

  /** Reads {@code files} and {@code links}. The reserved names, which runs write, are left out. */
  public ModelFiles(
      Settings settings, ModelContext context, Set<String> reserved, Platform platform) {
    base = context.baseFolder().toAbsolutePath().normalize();
    workdir = RunPath.workdir(settings);
    this.reserved = reserved;
    symbolicLinks = platform.isPosix();
    listing = new FileListing(settings, context, reserved);
    accidents = new IncidentalFiles(settings, context);
    if (listing.links().keySet().stream()
        .anyMatch(link -> (workdir + "/").startsWith(link + "/"))) {
      throw settings
          .get("workdir")
          .invalid(
              "Runs would write through a link into your own files. List that folder under 'files'.");
    }
    listing
        .files()
        .forEach(
            (name, file) -> {
              try {
                roles.put(name, file.named() ? Role.MODEL : accidents.roleOf(name, file.source()));
                if (roles.get(name) == Role.MODEL) {
                  count(name, file);
                } else {
                  incidental.put(name, file);
                }
              } catch (IOException cause) {
                throw settings
                    .get(file.linked() ? "links" : "files")
                    .invalid("Cannot read this: " + cause + ". Mend it, or leave it out.");
              }
            });
  }

  public Path base() {
    return base;
  }

  /** Tells whether a run's folder gets, or a run writes, a file of this name. */
  public boolean provides(String name) {
    return reserved.contains(name) || source(name).isPresent();
  }

  /** Returns the user's file that appears in a run's folder under this name. */
  public Optional<Path> source(String name) {
    return Optional.ofNullable(copies.get(name))
        .map(Copy::source)
        .or(() -> Optional.ofNullable(usedInPlace.get(name)));
  }

  /**
   * Makes a file that a command names part of the model. A listed file of that name comes first.
   */
  public void bringAlong(String name, Path source) throws IOException {
    count(name, incidental.getOrDefault(name, new Listed(source, false, true)));
  }

  private void copy(String name, Path source) throws IOException {
    Stamp stamp = Stamp.of(source);
    incidental.remove(name);
    boolean hold = stamp.size() <= HELD_FILE_BYTES && heldBytes < HELD_TOTAL_BYTES;
    if (hold) {
      heldBytes += stamp.size();
    } else {
      watched.put(source, stamp);
    }
    copies.put(
        name,
        new Copy(source, Files.isExecutable(source), hold ? Files.readAllBytes(source) : null));
  }

  /** Notes a file that runs use where it lies. */
  public void watch(String name, Path source) throws IOException {
    incidental.remove(name);
    usedInPlace.put(name, source);
    watched.put(source, Stamp.of(source));
  }

  /** Returns the sub-folder of a run's folder in which the commands start, or "". */
  public String workdir() {
    return workdir;
  }

  /**
   * Counts the bystanders that the simulator may read, and returns the names of the others.
   *
   * @param texts the commands and templates
   */
  public List<String> sortOutBystanders(List<String> texts) throws IOException {
    List<String> doubtful = new ArrayList<>(incidental.keySet());
    doubtful.removeIf(name -> roles.get(name) != Role.BYSTANDER);
    if (doubtful.isEmpty()) {
      return doubtful;
    }
    List<Path> readers =
        Stream.concat(copies.values().stream().map(Copy::source), usedInPlace.values().stream())
            .toList();
    for (String text : texts) {
      countMentioned(doubtful, text);
    }
    for (Path reader : readers) {
      if (!doubtful.isEmpty()
          && Files.size(reader) <= SEARCHED_FILE_BYTES
          && !IncidentalFiles.onlyDescribes(reader)) {
        countMentioned(doubtful, TextFile.decode(Files.readAllBytes(reader)).text());
      }
    }
    return doubtful;
  }

  public void addTo(Fingerprint fingerprint) throws IOException {
    for (Map.Entry<String, Copy> entry : copies.entrySet()) {
      Hash part = fingerprint.present(entry.getKey()).add(entry.getKey());
      byte[] held = entry.getValue().held();
      if (held == null) {
        part.addContents(entry.getValue().source());
      } else {
        part.add(held);
      }
    }
    for (Map.Entry<String, Path> entry : usedInPlace.entrySet()) {
      fingerprint
          .present(entry.getKey().replaceFirst("^/", ""))
          .add(entry.getKey())
          .addContents(entry.getValue());
    }
    // A folder that holds something is implied by its files, or is there for the logs.
    Set<String> empty = new TreeSet<>(listing.folders());
    Stream.concat(listing.files().keySet().stream(), listing.folders().stream())
        .forEach(name -> empty.remove(name.substring(0, Math.max(0, name.lastIndexOf('/')))));
    empty.forEach(folder -> fingerprint.present(folder + "/").add(folder));
  }

  /** Returns the fingerprints that the first release may have given, from its hash of all else. */
  public List<String> firstReleaseFingerprints(Hash settings) {
    Map<String, Path> copied = new HashMap<>();
    copies.forEach((name, copy) -> copied.put(name, copy.source()));
    return new FirstReleaseHashes(copied, usedInPlace, incidental, roles, listing.folders())
        .after(settings);
  }

  /** Notes for later sittings which of the listed files are rmlkit's own logs. */
  public void rememberOwnLogs() {
    accidents.remember();
  }

  public void checkUnchanged() throws IOException {
    for (Map.Entry<Path, Stamp> file : watched.entrySet()) {
      if (!Stamp.of(file.getKey()).equals(file.getValue())) {
        throw new InvalidInputException(
            file.getKey()
                + " changed while the study ran, so its runs would come from two models. Run the"
                + " same command again. If the simulator itself writes to the file, list it under"
                + " 'files', which gives each run a copy.");
      }
    }
  }

  public void putInto(Path folder) throws IOException {
    checkUnchanged();
    if (!workdir.isEmpty()) {
      Files.createDirectories(folder.resolve(workdir));
    }
    for (String name : listing.folders()) {
      Files.createDirectories(folder.resolve(name));
    }
    for (Map.Entry<String, Copy> entry : copies.entrySet()) {
      Copy copy = entry.getValue();
      byte[] held = copy.held();
      Path target = RunPath.prepare(folder, entry.getKey());
      ProcessSupervisor.writeFile(
          target,
          copy.executable(),
          () -> held == null ? Files.copy(copy.source(), target) : Files.write(target, held));
    }
    for (Map.Entry<String, Listed> file : incidental.entrySet()) {
      if (roles.get(file.getKey()) == Role.BYSTANDER && !file.getValue().linked()) {
        try {
          Files.copy(
              file.getValue().source(),
              RunPath.prepare(folder, file.getKey()),
              StandardCopyOption.REPLACE_EXISTING);
        } catch (NoSuchFileException tidiedAway) {
          // It does not count, so neither does its absence.
        }
      }
    }
    for (Map.Entry<String, Path> link : listing.links().entrySet()) {
      Links.make(RunPath.prepare(folder, link.getKey()), link.getValue(), symbolicLinks);
    }
  }

  /**
   * Returns the names beside the problem file that a simulator's complaint holds, and runs lack.
   */
  public List<String> forgotten(String complaint) {
    String[] names = Objects.requireNonNullElse(base.toFile().list(), new String[0]);
    return Arrays.stream(names)
        .filter(
            name ->
                !provides(name)
                    && !listing.files().containsKey(name)
                    && !listing.folders().contains(name)
                    && !listing.links().containsKey(name))
        .filter(name -> copies.keySet().stream().noneMatch(copy -> copy.startsWith(name + "/")))
        .filter(
            name ->
                Pattern.compile("(?<![\\w/.-])(\\./)?" + Pattern.quote(name) + "(?![\\w-]|\\.\\w)")
                        .matcher(complaint)
                        .find()
                    || complaint.contains("named '" + name.replaceFirst("\\.py$", "") + "'"))
        .sorted()
        .toList();
  }

  private void count(String name, Listed file) throws IOException {
    if (file.linked()) {
      watch(name, file.source());
    } else {
      copy(name, file.source());
    }
  }

  private void countMentioned(List<String> doubtful, String text) throws IOException {
    for (String name : IncidentalFiles.mentionedIn(text, doubtful)) {
      doubtful.remove(name);
      count(name, Objects.requireNonNull(incidental.get(name)));
    }
  }
}
