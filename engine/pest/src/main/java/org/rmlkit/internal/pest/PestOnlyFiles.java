package org.rmlkit.internal.pest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the control files, tables and matrices that only PEST reads. Counted as the model's, they
 * would make another weight or bound another model, and set every run aside.
 */
final class PestOnlyFiles {
  /** Covers compiled simulators, which may hold a name too. What is larger is a grid. */
  private static final long SEARCHED_FILE_BYTES = 16L << 20;

  private static final Pattern NOTE = Pattern.compile("(?i).*\\.(md|rst)|readme.*");

  /** A line that starts PEST or rmlkit names the control file, and is no part of a run. */
  private static final Pattern LAUNCH =
      Pattern.compile("\\b((i64|beo)?pest(pp[\\w-]*+|_hp|chek)?(\\.exe)?|rmlkit) ");

  private PestOnlyFiles() {}

  /**
   * Returns those that neither a command nor another file mentions.
   *
   * @param root the folder that runs get a copy of
   * @param templates these reach the model, wherever they lie
   * @param isLeftOut tells the files and folders that runs do not get in any case
   */
  static Set<Path> find(
      ControlFile control, Path root, Collection<Path> templates, Predicate<Path> isLeftOut) {
    List<Path> files = filesIn(root, isLeftOut).toList();
    Set<Path> pests = new HashSet<>(control.namedFiles());
    pests.removeAll(templates);
    files.stream().filter(file -> nameOf(file).endsWith(".pst")).forEach(pests::add);
    Set<Path> unread = new HashSet<>(pests);
    unread.retainAll(new HashSet<>(files));
    control.section("model command line").forEach(line -> removeMentioned(unread, line.text()));
    Stream.concat(files.stream(), templates.stream())
        .distinct()
        .filter(file -> !pests.contains(file) && !NOTE.matcher(nameOf(file)).matches())
        .forEach(file -> removeMentioned(unread, textOf(file)));
    return unread;
  }

  private static Stream<Path> filesIn(Path folder, Predicate<Path> isLeftOut) {
    try (Stream<Path> listing = Files.list(folder)) {
      return listing.filter(isLeftOut.negate()).toList().stream()
          .flatMap(
              child ->
                  Files.isDirectory(child) && !Files.isSymbolicLink(child)
                      ? filesIn(child, isLeftOut)
                      : Stream.of(child).filter(Files::isRegularFile));
    } catch (IOException | UncheckedIOException unreadable) {
      // The model cannot read it either.
      return Stream.empty();
    }
  }

  private static String textOf(Path file) {
    try {
      return Files.size(file) <= SEARCHED_FILE_BYTES ? Files.readString(file, ISO_8859_1) : "";
    } catch (IOException unreadable) {
      return "";
    }
  }

  private static void removeMentioned(Set<Path> files, String text) {
    String lowerCase = text.toLowerCase(Locale.ROOT);
    files.removeIf(
        file -> {
          Pattern name = Pattern.compile("(?<![\\w.-])" + Pattern.quote(nameOf(file)) + "(?!\\w)");
          return lowerCase.contains(nameOf(file))
              && lowerCase
                  .lines()
                  .anyMatch(line -> name.matcher(line).find() && !LAUNCH.matcher(line).find());
        });
  }

  private static String nameOf(Path file) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
  }
}
