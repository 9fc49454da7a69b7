package org.rmlkit.plugins.external.slurm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.plugins.external.workspace.Workspace;

/**
 * A run's folder on the shared file system. It holds all that is known of the run, so a study that
 * was killed can take the run up again. Its name starts with a hash of the model and the request.
 */
public record SlurmFolder(Path path) {
  /**
   * The 32 digits that start a name: few tell a folder's models apart, and the rest its many
   * requests.
   */
  static final int MODEL_DIGITS = 8;

  static final int REQUEST_DIGITS = 24;

  /** Names the task that may run here. It is written before the task is submitted. */
  private static final String TASK = "rmlkit-task";

  /** The task's last act: the exit status, then each output's size, or -1, then "end". */
  private static final String EXIT = "rmlkit-exit";

  private static final Pattern TASK_LINE = Pattern.compile("1 (rmlkit-[0-9a-f]{16}) (\\d{1,9})\n");
  private static final Pattern EXIT_LINE = Pattern.compile("(\\d{1,3})((?: +-?\\d{1,18})*) +end\n");

  /** How a task ended, and the sizes of its outputs as its own node saw them. */
  record Exit(int status, long[] sizes) {}

  static SlurmFolder create(Path parent, String key) throws IOException {
    return new SlurmFolder(Files.createDirectory(parent.resolve(key + "-" + randomName())));
  }

  /** Returns the folders that rmlkit made here. */
  public static List<SlurmFolder> findIn(Path parent) {
    return Workspace.children(parent).stream()
        .filter(path -> String.valueOf(path.getFileName()).matches("[0-9a-f]{32}-[0-9a-f]{16}"))
        .map(SlurmFolder::new)
        .toList();
  }

  static String randomName() {
    return HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
  }

  String name() {
    return String.valueOf(path.getFileName());
  }

  void assign(SlurmCommands.Task task) throws IOException {
    Files.writeString(path.resolve(TASK), "1 " + task + "\n");
  }

  Optional<SlurmCommands.Task> task() {
    return read(TASK, TASK_LINE)
        .map(line -> new SlurmCommands.Task(line.group(1), Integer.parseInt(line.group(2))));
  }

  /** Counts the files, so that a node can tell when it sees them all. */
  long fileCount() throws IOException {
    try (Stream<Path> all = Files.walk(path)) {
      return all.filter(file -> !Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)).count();
    }
  }

  Optional<Exit> exit() {
    // Listing the folder makes an NFS client forget that it once did not find the file.
    if (!Workspace.children(path).contains(path.resolve(EXIT))) {
      return Optional.empty();
    }
    return read(EXIT, EXIT_LINE)
        .map(
            line ->
                new Exit(
                    Integer.parseInt(line.group(1)),
                    Shell.words(line.group(2)).stream().mapToLong(Long::parseLong).toArray()));
  }

  /** Tells whether this machine sees the outputs as large as the task left them. */
  boolean shows(Exit exit, List<String> outputs) {
    return exit.sizes().length == outputs.size()
        && IntStream.range(0, outputs.size())
            .allMatch(
                index -> {
                  File file = path.resolve(outputs.get(index)).toFile();
                  return exit.sizes()[index] == (file.isFile() ? file.length() : -1);
                });
  }

  private Optional<Matcher> read(String file, Pattern form) {
    try {
      return Optional.of(form.matcher(Files.readString(path.resolve(file), ISO_8859_1)))
          .filter(Matcher::matches);
    } catch (IOException notThere) {
      return Optional.empty();
    }
  }
}
