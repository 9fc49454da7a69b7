package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.format.TextFile;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * Reads {@code files} and {@code links}: which of the user's files a run's folder gets, and by what
 * names.
 */
final class FileListing {
  private static final Set<String> LEFT_OUT = Set.of(".git", "__pycache__", ".DS_Store");
  private static final Pattern PROBLEM_FILE = Pattern.compile("type\"?\\s*:\\s*[\"']?external\\b");

  /** A problem file with a million rows written out is still smaller. */
  private static final long LARGEST_PROBLEM_FILE_BYTES = 32L << 20;

  /**
   * One file.
   *
   * @param named whether the user named it or its kind, and did not just list the folder that holds
   *     it
   */
  record Listed(Path source, boolean linked, boolean named) {}

  private final Path base;
  private final Optional<Path> state;
  private final Set<String> reserved;
  private final Set<String> folders = new TreeSet<>();
  private final Map<String, Listed> files = new TreeMap<>();
  private final Map<String, Path> links = new TreeMap<>();

  /** The reserved names, which runs write, are left out. */
  FileListing(Settings settings, ModelContext context, Set<String> reserved) {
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

  Set<String> folders() {
    return folders;
  }

  /** Returns the files, those inside linked folders too. */
  Map<String, Listed> files() {
    return files;
  }

  /** Returns the files and folders that links point to. */
  Map<String, Path> links() {
    return links;
  }

  private void addEntry(Settings entry, boolean link) throws IOException {
    Settings from = entry.isMapping() ? entry.get("from") : entry;
    List<Path> sources = matches(from.asPath().normalize());
    if (sources.isEmpty()) {
      throw from.invalid(
          "There is no " + from.asPath() + ". Paths start from the problem file's folder.");
    }
    for (Path source : sources) {
      // A pattern that ends in * takes whatever is there, as a folder does.
      boolean named = !from.asText().endsWith("*");
      if (!named && Files.isDirectory(source) && isLeftOut(source)) {
        continue;
      }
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
      addTree(entry, name, source, link, named);
    }
  }

  private void addLink(Settings entry, String name, Path source) {
    boolean written =
        Stream.of(reserved, files.keySet(), folders, links.keySet())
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

  private void addTree(Settings entry, String name, Path source, boolean link, boolean named)
      throws IOException {
    if (Files.isDirectory(source)) {
      if (!link && !name.isEmpty()) {
        folders.add(name);
      }
      try (DirectoryStream<Path> children = Files.newDirectoryStream(source)) {
        for (Path child : children) {
          if (!isLeftOut(child)) {
            addTree(entry, join(name, child.getFileName()), child, link, false);
          }
        }
      }
    } else if (Files.isRegularFile(source) && !reserved.contains(name)) {
      Listed earlier = files.get(name);
      if (earlier != null && !earlier.source().equals(source)) {
        throw entry.invalid(
            "Two files would be named " + name + ". Give one {from: ..., to: ...}.");
      }
      files.put(name, new Listed(source, link, named || (earlier != null && earlier.named())));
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
    return isProblemFile(path);
  }

  static boolean isProblemFile(Path path) throws IOException {
    return String.valueOf(path.getFileName()).matches("(?i).*\\.(ya?ml|json)")
        && Files.isRegularFile(path)
        && Files.size(path) <= LARGEST_PROBLEM_FILE_BYTES
        && PROBLEM_FILE.matcher(TextFile.decode(Files.readAllBytes(path)).text()).find();
  }

  private static String join(String folder, @Nullable Path name) {
    return RunPath.join(folder, String.valueOf(name));
  }
}
