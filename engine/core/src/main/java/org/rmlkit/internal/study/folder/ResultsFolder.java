package org.rmlkit.internal.study.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.rmlkit.internal.results.AnswerReader;
import org.rmlkit.internal.results.AnswerWriter;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.spi.InvalidInputException;

/**
 * The result files in a folder, and the bookkeeping in its {@code .rmlkit}.
 *
 * <p>New results are written whole to {@code staging}, which is then renamed {@code ready}; from
 * there each file is renamed into place. Whoever next takes the write lock finishes what a crash
 * left in {@code ready}. The list in {@code written} says which files are rmlkit's to replace.
 */
final class ResultsFolder {
  private static final String LIST = "written";
  private static final String LIST_HEADING = "rmlkit wrote these files (format 1)";

  private final Path folder;
  private final Path bookkeeping;
  private final Path staging;
  private final Path ready;
  private final Path interim;
  private final Path unfinished;
  private final Path studyLock;
  private final Path writeLock;

  ResultsFolder(Path folder) {
    this.folder = folder;
    bookkeeping = folder.resolve(".rmlkit");
    staging = bookkeeping.resolve("staging");
    ready = bookkeeping.resolve("ready");
    interim = bookkeeping.resolve("interim.bin");
    unfinished = bookkeeping.resolve("unfinished");
    studyLock = bookkeeping.resolve("study.lock");
    writeLock = bookkeeping.resolve("write.lock");
  }

  /**
   * Makes the folder and claims it for one study.
   *
   * @throws InvalidInputException if it cannot be written to, is in use, or holds someone else's
   *     file under the name of a result
   */
  FolderLock claim(boolean withReport) {
    try {
      if (!Files.exists(ready)) {
        refuseForeignFiles(withReport);
      }
      makeWritable();
      return FolderLock.tryAcquire(studyLock)
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      folder
                          + ": Another rmlkit run is using this folder. Wait for it, stop it, or"
                          + " choose another folder with --out."));
    } catch (IOException fault) {
      throw new InvalidInputException(
          "Cannot write to the folder "
              + folder
              + " ("
              + FileFaults.describe(fault)
              + "). Choose another with --out.",
          fault);
    }
  }

  private void makeWritable() throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Files.createDirectories(bookkeeping);
    // Permissions do not tell of a full disk or a quota.
    Path probe = Files.createTempFile(folder, ".rmlkit-", ".tmp");
    try {
      Files.write(probe, new byte[1]);
    } finally {
      Files.delete(probe);
    }
  }

  /** Notes that the results here, if any, are no longer those of the last study. */
  void markUnfinished() throws IOException {
    Files.write(unfinished, new byte[0]);
  }

  boolean isUnfinished() {
    return Files.exists(unfinished);
  }

  /** Removes the folder if it holds nothing but its locks and marks. */
  void removeIfUnused() throws IOException {
    if (!contents(folder).equals(List.of(bookkeeping))
        || !List.of(unfinished, studyLock, writeLock).containsAll(contents(bookkeeping))) {
      return;
    }
    for (Path path : List.of(unfinished, writeLock, studyLock, bookkeeping, folder)) {
      Files.deleteIfExists(path);
    }
  }

  /** Keeps the best answer so far for {@link #rewrite}, and leaves the results as they are. */
  void storeInterim(Results results) throws IOException {
    Path partial = bookkeeping.resolve("interim.tmp");
    try {
      AnswerWriter.write(results, partial);
      Files.move(partial, interim, ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Tells whether {@link #rewrite} has anything to start from. */
  boolean hasAnswer() {
    return Files.exists(ResultFile.ANSWER.in(folder)) || hasInterim() || Files.exists(ready);
  }

  boolean hasInterim() {
    return Files.exists(interim);
  }

  /** Puts a study's final results in place of any earlier ones. */
  @SuppressWarnings("try") // The lock is held, not used.
  void replace(Results results, boolean withReport) throws IOException {
    try (FolderLock writing = FolderLock.acquire(writeLock)) {
      install();
      stage(results, withReport);
      Files.deleteIfExists(interim);
      Files.deleteIfExists(unfinished);
      install();
    }
  }

  /** Writes every file again from the newest stored answer, which it returns. */
  @SuppressWarnings("try")
  Results rewrite() throws IOException {
    Path answer = ResultFile.ANSWER.in(folder);
    if (!hasAnswer()) {
      throw new InvalidInputException(folder + ": " + whyEmpty());
    }
    Files.createDirectories(bookkeeping);
    try (FolderLock writing = FolderLock.acquire(writeLock)) {
      install();
      Results results = AnswerReader.read(Files.exists(interim) ? interim : answer);
      stage(results, true);
      install();
      return results;
    }
  }

  /** Reads the best answer so far, and writes nothing. */
  Results stored() throws IOException {
    if (!hasAnswer()) {
      throw new InvalidInputException(folder + ": " + whyEmpty());
    }
    return AnswerReader.read(Files.exists(interim) ? interim : ResultFile.ANSWER.in(folder));
  }

  private String whyEmpty() {
    if (Files.exists(studyLock)) {
      return "The study in this folder has no answer yet. Let 'rmlkit run' go on for a while.";
    }
    String cause = "There is no such folder.";
    if (Files.exists(folder)) {
      cause = Files.isDirectory(folder) ? "It holds no answer.bin." : "This is not a folder.";
    }
    return cause + " Name the folder that 'rmlkit run' wrote, such as problem.out.";
  }

  private void stage(Results results, boolean withReport) throws IOException {
    refuseForeignFiles(withReport);
    List<ResultFile> files =
        wanted(withReport).stream().filter(file -> file.appliesTo(results)).toList();
    if (!Files.exists(bookkeeping.resolve(LIST))) {
      // Settled now, as a half-installed folder would pass for a copied one.
      writeList(bookkeeping, ownFiles().stream().filter(this::exists));
    }
    deleteFlat(staging);
    Files.createDirectory(staging);
    try {
      writeAll(files, results);
      writeList(staging, files.stream().map(ResultFile::fileName));
      Files.move(staging, ready, ATOMIC_MOVE);
    } finally {
      deleteFlat(staging);
    }
  }

  private boolean exists(String fileName) {
    return Files.exists(folder.resolve(fileName));
  }

  private static void writeList(Path directory, Stream<String> names) throws IOException {
    Files.write(directory.resolve(LIST), Stream.concat(Stream.of(LIST_HEADING), names).toList());
  }

  /** Writes the files side by side, and lets all end before it reports a fault of one. */
  private void writeAll(List<ResultFile> files, Results results) throws IOException {
    // Done first, as parallel work inside a monitor would leave the other writers waiting.
    results.entries();
    if (files.contains(ResultFile.PREDICTIONS)) {
      results.predictions();
    }
    // An interrupt would close a file that is being written, so this thread only waits.
    List<Exception> faults =
        CompletableFuture.supplyAsync(
                () ->
                    files.parallelStream()
                        .flatMap(file -> tryWrite(file, results).stream())
                        .toList(),
                task -> new Thread(task, "rmlkit-results").start())
            .join();
    for (Exception fault : faults) {
      if (fault instanceof UncheckedIOException unchecked) {
        throw new IOException(
            FileFaults.describe(Objects.requireNonNull(unchecked.getCause())), unchecked);
      }
      if (fault instanceof IOException checked) {
        throw checked;
      }
      throw (RuntimeException) fault;
    }
  }

  private Optional<Exception> tryWrite(ResultFile file, Results results) {
    try {
      file.write(results, staging);
      return Optional.empty();
    } catch (IOException | RuntimeException fault) {
      return Optional.of(fault);
    }
  }

  /** Moves what is ready into place. Every step can be repeated. */
  private void install() throws IOException {
    Path newList = ready.resolve(LIST);
    if (Files.exists(newList)) {
      List<String> fresh = Files.readAllLines(newList);
      List<String> earlier = ownFiles();
      for (ResultFile file : ResultFile.values()) {
        if (earlier.contains(file.fileName()) && !fresh.contains(file.fileName())) {
          Files.deleteIfExists(file.in(folder));
        }
      }
      for (ResultFile file : ResultFile.values()) {
        if (Files.exists(file.in(ready))) {
          Files.move(file.in(ready), file.in(folder), ATOMIC_MOVE);
        }
      }
      Files.move(newList, bookkeeping.resolve(LIST), ATOMIC_MOVE);
    }
    deleteFlat(ready);
  }

  private void refuseForeignFiles(boolean withReport) throws IOException {
    List<String> own = ownFiles();
    for (ResultFile file : wanted(withReport)) {
      Path path = file.in(folder);
      if (Files.isDirectory(path, NOFOLLOW_LINKS)
          || (Files.exists(path, NOFOLLOW_LINKS) && !own.contains(file.fileName()))) {
        throw new InvalidInputException(
            path
                + ": rmlkit did not write this, and will not overwrite it. Move it away, or keep"
                + " the results in another folder.");
      }
    }
  }

  private List<String> ownFiles() throws IOException {
    try {
      return Files.readAllLines(bookkeeping.resolve(LIST));
    } catch (NoSuchFileException noList) {
      // Results that were copied without the hidden folder are still rmlkit's.
      boolean copied = AnswerReader.isStoredAnswer(ResultFile.ANSWER.in(folder));
      return copied ? wanted(true).stream().map(ResultFile::fileName).toList() : List.of();
    }
  }

  private static List<ResultFile> wanted(boolean withReport) {
    return Arrays.stream(ResultFile.values()).filter(file -> file.isWanted(withReport)).toList();
  }

  private static void deleteFlat(Path directory) throws IOException {
    if (Files.isDirectory(directory, NOFOLLOW_LINKS)) {
      for (Path file : contents(directory)) {
        Files.delete(file);
      }
      Files.delete(directory);
    }
  }

  private static List<Path> contents(Path directory) throws IOException {
    try (Stream<Path> paths = Files.list(directory)) {
      return paths.toList();
    }
  }
}
