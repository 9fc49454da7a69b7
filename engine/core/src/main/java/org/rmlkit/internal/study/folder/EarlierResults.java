package org.rmlkit.internal.study.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.rmlkit.internal.answer.Verdict;
import org.rmlkit.internal.results.content.ProblemOutline;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.runs.ledger.Hashes;

/**
 * The results in a folder that new ones are about to replace. What the new ones are no substitute
 * for goes to a subfolder: the answer to another problem, a better answer, or a user's edits.
 */
final class EarlierResults {
  private static final String PROBLEM = "problem";
  private static final String MODEL = "model";
  private static final String STANDING = "standing";

  /** Files that were written or copied together are no further apart in time; an edit is. */
  private static final long MILLISECONDS_TO_WRITE = 2000;

  /** What an answer is worth, in rising order. */
  private enum Standing {
    EMPTY,
    UNFINISHED,
    FINISHED,
    TRUSTED
  }

  /** A recipe has each section of the problem on lines of its own, indented by two blanks. */
  private static final Pattern SAMPLER_SECTION =
      Pattern.compile("(?m)^  \"sampler\": .*\\n(?:    .*\\n)*(?:  },?\\n)?");

  private final Path folder;
  private final Path bookkeeping;
  private final Manifest manifest;

  EarlierResults(Path folder, Path bookkeeping, Manifest manifest) {
    this.folder = folder;
    this.bookkeeping = bookkeeping;
    this.manifest = manifest;
  }

  /**
   * Returns what a manifest must say of results, for those that will follow them.
   *
   * @param model identifies the files of a simulator; empty for other models
   */
  static Map<String, String> factsOf(Results results, String model) {
    return new TreeMap<>(
        Map.of(PROBLEM, problemOf(results), MODEL, model, STANDING, standingOf(results).name()));
  }

  private static String problemOf(Results results) {
    ProblemOutline problem = results.problem();
    String text = SAMPLER_SECTION.matcher(results.recipe().problemText()).replaceFirst("");
    // A problem made in code has no text.
    return Hashes.of(
        text.replace(",\n", "\n"),
        results.recipe().dataFiles().values().toString(),
        results.entryNames().toString(),
        Integer.toString(Arrays.hashCode(problem.observed())),
        Integer.toString(
            problem.priors().stream()
                .map(prior -> prior.positionAt(0) + 2 * prior.positionAt(1))
                .toList()
                .hashCode()));
  }

  private static Standing standingOf(Results results) {
    if (results.drawCount() == 0) {
      return Standing.EMPTY;
    }
    if (!results.finished()) {
      return Standing.UNFINISHED;
    }
    boolean isTrusted = results.answer().assessment().verdict() == Verdict.TRUSTED;
    return isTrusted ? Standing.TRUSTED : Standing.FINISHED;
  }

  /** Returns the model that these results were made with, as {@link #factsOf} took it. */
  String model() {
    return manifest.fact(MODEL).orElse("");
  }

  /**
   * Puts in a new subfolder what would be lost, and leaves the folder's own files as they are.
   *
   * @param successor what replaces these results; absent if they are only written again
   * @return what to tell the user, if anything was kept
   */
  Optional<String> keepFrom(Optional<Manifest> successor) throws IOException {
    List<String> present =
        manifest.fileNames().stream()
            .filter(name -> Files.isRegularFile(folder.resolve(name)))
            .toList();
    List<String> edited = new ArrayList<>();
    for (String name : present) {
      if (isEdited(name)) {
        edited.add(name);
      }
    }
    String edits = String.join(", ", edited) + ", which had been edited";
    Optional<String> reason =
        present.isEmpty() ? Optional.empty() : successor.flatMap(this::reasonToKeep);
    if (reason.isPresent()) {
      return Optional.of(
          "Kept %s in %s%s."
              .formatted(reason.get(), keep(present), edited.isEmpty() ? "" : ", with " + edits));
    }
    return edited.isEmpty()
        ? Optional.empty()
        : Optional.of("Kept %s, in %s.".formatted(edits, keep(edited)));
  }

  private boolean isEdited(String name) throws IOException {
    Path file = folder.resolve(name);
    Optional<String> checksum = manifest.fact(name);
    if (checksum.isPresent()) {
      return !checksum.get().equals(Manifest.checksum(file));
    }
    // Format 1 has no checksums, but its list was written after the files.
    Path list = bookkeeping.resolve(Manifest.FILE_NAME);
    Path reference = Files.exists(list) ? list : ResultFile.ANSWER.in(folder);
    return Files.exists(reference)
        && Files.getLastModifiedTime(file).toMillis()
            > Files.getLastModifiedTime(reference).toMillis() + MILLISECONDS_TO_WRITE;
  }

  private Optional<String> reasonToKeep(Manifest successor) {
    Optional<Standing> standing = standingIn(manifest);
    if (standing.isEmpty()) {
      return Optional.of("the earlier results");
    }
    String draws = ResultFile.DRAWS.fileName();
    if (standing.get().compareTo(Standing.FINISHED) < 0
        || manifest.fact(draws).equals(successor.fact(draws))) {
      return Optional.empty();
    }
    if (!manifest.fact(PROBLEM).equals(successor.fact(PROBLEM))) {
      return Optional.of("the results of the earlier problem");
    }
    if (!manifest.fact(MODEL).equals(successor.fact(MODEL))) {
      // Results of format 1 do not say what their model was, even once they are written again.
      return Optional.of(
          model().isEmpty() ? "the earlier results" : "the results of the earlier model");
    }
    return standingIn(successor)
        .filter(next -> next.compareTo(standing.get()) < 0)
        .map(
            next ->
                standing.get() == Standing.TRUSTED
                    ? "the earlier, trusted results"
                    : "the earlier, finished results");
  }

  private static Optional<Standing> standingIn(Manifest listed) {
    return Arrays.stream(Standing.values())
        .filter(standing -> listed.fact(STANDING).equals(Optional.of(standing.name())))
        .findFirst();
  }

  /** The subfolder appears whole or not at all. */
  private Path keep(List<String> names) throws IOException {
    Path partial = bookkeeping.resolve("keeping");
    Folders.deleteFlat(partial);
    Files.createDirectory(partial);
    for (String name : names) {
      Folders.linkOrCopy(folder.resolve(name), partial.resolve(name));
    }
    int number = 1;
    while (Files.exists(folder.resolve("earlier-" + number), NOFOLLOW_LINKS)) {
      number++;
    }
    return Files.move(partial, folder.resolve("earlier-" + number), ATOMIC_MOVE);
  }
}
