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
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.rmlkit.internal.results.AnswerReader;
import org.rmlkit.internal.results.AnswerWriter;
import org.rmlkit.internal.results.FileFaults;
import org.rmlkit.internal.results.content.Results;
import org.rmlkit.internal.runs.FullDisk;
import org.rmlkit.spi.InvalidInputException;

/**
 * The result files in a folder, and the bookkeeping in its {@code .rmlkit}.
 *
 * <p>New results are written whole to {@code staging}, which is then renamed {@code ready}; from
 * there each file is renamed into place. Whoever next takes the write lock finishes what a crash
 * left in {@code ready}. The {@link Manifest} says which files are rmlkit's to replace.
 */
final class ResultsFolder {
  private final Path folder;
  private final Path bookkeeping;
  private final Path staging;
  private final Path ready;
  private final Path interim;
  private final Path unfinished;
  private final Path modelNote;
  private final Path studyLock;
  private final Path writeLock;
  private final Consumer<String> messages;

  ResultsFolder(Path folder) {
    this(folder, line -> {});
  }

  /** Takes a folder, and someone to tell where earlier results went. */
  ResultsFolder(Path folder, Consumer<String> messages) {
    this.messages = messages;
    this.folder = folder;
    bookkeeping = folder.resolve(".rmlkit");
    staging = bookkeeping.resolve("staging");
    ready = bookkeeping.resolve("ready");
    interim = bookkeeping.resolve("interim.bin");
    unfinished = bookkeeping.resolve("unfinished");
    modelNote = bookkeeping.resolve("model");
    studyLock = bookkeeping.resolve("study.lock");
    writeLock = bookkeeping.resolve("write.lock");
  }

  Path path() {
    return folder;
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
      if (FullDisk.isCause(fault)) {
        throw FolderStudy.notWritten(folder, fault);
      }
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
    Files.deleteIfExists(modelNote);
  }

  /** Takes that back, for a study that never began. */
  void unmarkUnfinished() throws IOException {
    Files.deleteIfExists(unfinished);
  }

  /** Notes which model the last study runs, where its problem file alone does not say. */
  void noteModel(String identity) throws IOException {
    Files.writeString(modelNote, identity);
  }

  boolean isUnfinished() {
    return Files.exists(unfinished);
  }

  /** Removes the folder if it holds nothing but its locks and marks. */
  void removeIfUnused() throws IOException {
    if (!Folders.contents(folder).equals(List.of(bookkeeping))
        || !List.of(unfinished, modelNote, studyLock, writeLock)
            .containsAll(Folders.contents(bookkeeping))) {
      return;
    }
    for (Path path : List.of(unfinished, modelNote, writeLock, studyLock, bookkeeping, folder)) {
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
      stage(results, withReport, true);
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
      boolean isNew = Files.exists(interim);
      Results results = AnswerReader.read(isNew ? interim : answer);
      stage(results, true, isNew);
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

  /**
   * Makes results ready to be installed.
   *
   * @param isNew false if they are the folder's own, to be written again
   */
  private void stage(Results results, boolean withReport, boolean isNew) throws IOException {
    refuseForeignFiles(withReport);
    List<ResultFile> files =
        wanted(withReport).stream().filter(file -> file.appliesTo(results)).toList();
    Manifest present = manifest();
    EarlierResults earlier = new EarlierResults(folder, bookkeeping, present);
    String model = isNew ? notedModel() : earlier.model();
    Folders.deleteFlat(staging);
    Files.createDirectory(staging);
    try {
      writeAll(files, results);
      List<String> names = files.stream().map(ResultFile::fileName).toList();
      Manifest fresh = Manifest.of(staging, names, EarlierResults.factsOf(results, model));
      fresh.write(staging);
      earlier.keepFrom(Optional.of(fresh).filter(unused -> isNew)).ifPresent(messages);
      if (!Files.exists(bookkeeping.resolve(Manifest.FILE_NAME))) {
        // Settled now, as a half-installed folder would pass for a copied one.
        present.write(bookkeeping);
      }
      Files.move(staging, ready, ATOMIC_MOVE);
    } finally {
      Folders.deleteFlat(staging);
    }
  }

  private String notedModel() throws IOException {
    return Files.exists(modelNote) ? Files.readString(modelNote) : "";
  }

  private boolean exists(String fileName) {
    return Files.exists(folder.resolve(fileName));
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
    Path newList = ready.resolve(Manifest.FILE_NAME);
    if (Files.exists(newList)) {
      List<String> fresh = Manifest.read(ready).fileNames();
      List<String> earlier = manifest().fileNames();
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
      Files.move(newList, bookkeeping.resolve(Manifest.FILE_NAME), ATOMIC_MOVE);
    }
    Folders.deleteFlat(ready);
  }

  private void refuseForeignFiles(boolean withReport) throws IOException {
    List<String> own = manifest().fileNames();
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

  private Manifest manifest() throws IOException {
    try {
      return Manifest.read(bookkeeping);
    } catch (NoSuchFileException noList) {
      // Results that were copied without the hidden folder are still rmlkit's.
      boolean copied = AnswerReader.isStoredAnswer(ResultFile.ANSWER.in(folder));
      List<ResultFile> files = copied ? wanted(true) : List.of();
      return new Manifest(
          files.stream().map(ResultFile::fileName).filter(this::exists).toList(), Map.of());
    }
  }

  private static List<ResultFile> wanted(boolean withReport) {
    return Arrays.stream(ResultFile.values()).filter(file -> file.isWanted(withReport)).toList();
  }
}
