package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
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
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.plugins.external.process.ProcessSupervisor;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * The user's files that go into every run's folder, and those that runs use where they lie. All are
 * part of the fingerprint, so none may change under a running study: small ones are held in memory,
 * and a change to any other stops the study.
 */
public final class ModelFiles {
  private static final long HELD_FILE_BYTES = 1L << 20;
  private static final long HELD_TOTAL_BYTES = 32L << 20;
  private static final Set<String> LEFT_OUT = Set.of(".git", "__pycache__", ".DS_Store");
  private static final Pattern PROBLEM_FILE = Pattern.compile("type\"?\\s*:\\s*[\"']?external\\b");

  private record Stamp(long size, FileTime modified) {
    static Stamp of(Path file) throws IOException {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return new Stamp(attributes.size(), attributes.lastModifiedTime());
    }
  }

  private record Copy(Path source, boolean executable, byte @Nullable [] held) {}

  private final Path base;
  private final Optional<Path> state;
  private final Set<String> reserved;
  private final Set<String> folders = new TreeSet<>();
  private final Map<String, Copy> copies = new TreeMap<>();
  private final Map<String, Path> links = new TreeMap<>();
  private final Map<String, Path> usedInPlace = new TreeMap<>();
  private final Map<Path, Stamp> watched = new HashMap<>();
  private long heldBytes;

  /** Reads {@code files} and {@code links}. The reserved names, which runs write, are left out. */
  public ModelFiles(Settings settings, ModelContext context, Set<String> reserved) {
    base = context.baseFolder().toAbsolutePath().normalize();
    state = context.stateFolder().map(folder -> folder.toAbsolutePath().normalize());
    this.reserved = reserved;
    for (String key : List.of("files", "links")) {
      for (Settings entry : settings.list(key)) {
        try {
          addEntry(entry, key.equals("links"));
        } catch (IOException cause) {
          throw entry.invalid("Cannot read this: " + cause + ". Mend it, or leave it out.");
        }
      }
    }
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

  /** Copies a file into each run's folder. */
  public void copy(String name, Path source) throws IOException {
    Stamp stamp = Stamp.of(source);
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
    usedInPlace.put(name, source);
    watched.put(source, Stamp.of(source));
  }

  public void addTo(Fingerprint fingerprint) throws IOException {
    for (Map.Entry<String, Copy> entry : copies.entrySet()) {
      fingerprint.add(entry.getKey());
      byte[] held = entry.getValue().held();
      if (held == null) {
        fingerprint.addContents(entry.getValue().source());
      } else {
        fingerprint.add(held);
      }
    }
    for (Map.Entry<String, Path> entry : usedInPlace.entrySet()) {
      fingerprint.add(entry.getKey()).addContents(entry.getValue());
    }
    fingerprint.add(List.copyOf(folders));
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
    for (String name : folders) {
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
    for (Map.Entry<String, Path> link : links.entrySet()) {
      Files.createSymbolicLink(RunPath.prepare(folder, link.getKey()), link.getValue());
    }
  }

  /**
   * Returns the names beside the problem file that a simulator's complaint holds, and runs lack.
   */
  public List<String> forgotten(String complaint) {
    String[] names = Objects.requireNonNullElse(base.toFile().list(), new String[0]);
    return Arrays.stream(names)
        .filter(name -> !provides(name) && !folders.contains(name) && !links.containsKey(name))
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

  private void addEntry(Settings entry, boolean link) throws IOException {
    Settings from = entry.isMapping() ? entry.get("from") : entry;
    List<Path> sources = matches(from.asPath().normalize());
    if (sources.isEmpty()) {
      throw from.invalid(
          "There is no " + from.asPath() + ". Paths start from the problem file's folder.");
    }
    for (Path source : sources) {
      Path ownName = source.startsWith(base) ? base.relativize(source) : source.getFileName();
      String name = RunPath.inside(String.valueOf(ownName)).orElseThrow();
      if (entry.isMapping() && entry.has("to")) {
        name = RunPath.of(entry.get("to"));
        boolean pattern = !source.equals(from.asPath().normalize());
        if (pattern
            || (!Files.isDirectory(source) && (name.isEmpty() || entry.text("to").endsWith("/")))) {
          name = join(name, source.getFileName());
        }
      }
      if (link) {
        addLink(entry, name, source);
      }
      addTree(entry, name, source, link);
    }
  }

  private void addLink(Settings entry, String name, Path source) {
    boolean written =
        Stream.of(reserved, copies.keySet(), folders, links.keySet())
            .flatMap(Set::stream)
            .anyMatch(other -> (other + "/").startsWith(name + "/"));
    if (name.isEmpty()
        || written
        || links.keySet().stream().anyMatch(other -> name.startsWith(other + "/"))) {
      throw entry.invalid(
          "Runs would write through this link into your own files. List it under 'files'.");
    }
    links.put(name, source);
  }

  private static List<Path> matches(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    Path parent = path.getParent();
    if (Files.exists(path)) {
      return List.of(path);
    }
    if (parent == null || !Files.isDirectory(parent) || !name.contains("*")) {
      return List.of();
    }
    Pattern glob = Pattern.compile("(?!\\.)" + Pattern.quote(name).replace("*", "\\E.*\\Q"));
    try (Stream<Path> siblings = Files.list(parent)) {
      return siblings
          .filter(sibling -> glob.matcher(String.valueOf(sibling.getFileName())).matches())
          .sorted()
          .toList();
    }
  }

  private void addTree(Settings entry, String name, Path source, boolean link) throws IOException {
    if (Files.isDirectory(source)) {
      if (!link && !name.isEmpty()) {
        folders.add(name);
      }
      try (DirectoryStream<Path> children = Files.newDirectoryStream(source)) {
        for (Path child : children) {
          if (!isLeftOut(child)) {
            addTree(entry, join(name, child.getFileName()), child, link);
          }
        }
      }
    } else if (Files.isRegularFile(source) && !reserved.contains(name)) {
      if (!source(name).orElse(source).equals(source)) {
        throw entry.invalid(
            "Two files would be named " + name + ". Give one {from: ..., to: ...}.");
      }
      if (link) {
        watch(name, source);
      } else {
        copy(name, source);
      }
    }
  }

  /** Tells what a listed folder holds that is not the model's, and that changes between studies. */
  private boolean isLeftOut(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    if (LEFT_OUT.contains(name) || name.startsWith(Workspace.TEMPORARY_PREFIX)) {
      return true;
    }
    if (Files.isDirectory(path)) {
      return state
              .filter(folder -> path.equals(folder) || path.equals(folder.getParent()))
              .isPresent()
          || Files.exists(path.resolve("runs.jsonl"))
          || (Files.exists(path.resolve("summary.json")) && Files.exists(path.resolve("draws.csv")))
          || (Files.isSymbolicLink(path)
              && path.resolveSibling(".").toRealPath().startsWith(path.toRealPath()));
    }
    return name.matches("(?i).*\\.(ya?ml|json)")
        && Files.isRegularFile(path)
        && Files.size(path) <= HELD_TOTAL_BYTES
        && PROBLEM_FILE.matcher(TextFile.decode(Files.readAllBytes(path)).text()).find();
  }

  private static String join(String folder, @Nullable Path name) {
    return folder.isEmpty() ? String.valueOf(name) : folder + "/" + name;
  }
}
