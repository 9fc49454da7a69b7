package org.rmlkit.plugins.external.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rmlkit.spi.ModelContext;
import org.rmlkit.spi.Settings;

/**
 * Recognises what lies in a listed folder by accident. Such files come and go between sittings, and
 * would make each the first of a new model.
 */
final class IncidentalFiles {
  /** Lists, in the state folder, the files that rmlkit's own output has been sent to. */
  private static final String OWN_LOGS = "own-logs.txt";

  /** Vim's swap files are hidden; a plain {@code .swp} is the input of the model SWAP. */
  private static final Pattern LITTER =
      Pattern.compile(
          "\\..*\\.(sw[a-p]|kate-swp)|.*~|#.*#|\\.#.*|~\\$.*|\\.~lock\\..*#|\\.nfs\\p{XDigit}+|\\._.*"
              + "|.*-checkpoint\\.(ipynb|py)|Thumbs\\.db|desktop\\.ini|nohup\\.out|slurm-[\\d_]+\\.(out|err)|screenlog\\.\\d+");

  private static final Pattern LOG_OR_BACKUP =
      Pattern.compile("(?i).*\\.(log(\\.\\d+)?|bak|orig|asv)|log(\\.txt)?");

  /** After a blank, so that it is no tag of XML. */
  private static final Pattern REDIRECTION =
      Pattern.compile("(^|\\s)([\\d&]?>>?|tee( +-a)? ) *\\S+");

  /** From the message that lists the bystanders. A copy of it names them all, and reads none. */
  private static final String OWN_WORDS = "These files count as no part of the model";

  /** What a file is to the model. */
  enum Role {
    MODEL,
    /**
     * A log, a backup, or a file that is there for rmlkit to read. It may yet be an input, as a
     * borehole's log is: runs get it, and it counts if the model mentions it.
     */
    BYSTANDER,
    /** Left by an editor, a file manager or a scheduler. */
    LITTER,
    /** Takes, or once took, what rmlkit prints. */
    OWN_LOG
  }

  private final Optional<Path> record;
  private final OutputTargets ownOutput =
      new OutputTargets(List.of(Path.of("/dev/fd/1"), Path.of("/dev/fd/2")));
  private final Set<String> ownLogs = new TreeSet<>();

  private final Set<Path> readByRmlkit = new HashSet<>();

  IncidentalFiles(Settings model, ModelContext context) {
    Stream.concat(
            context.dataFiles().stream(),
            model.list("outputs").stream()
                .flatMap(output -> output.find("instructions").stream())
                .map(Settings::asPath))
        .forEach(file -> readByRmlkit.add(file.toAbsolutePath().normalize()));
    record = context.stateFolder().map(folder -> folder.resolve(OWN_LOGS));
    try {
      if (record.isPresent()) {
        ownLogs.addAll(Files.readAllLines(record.get()));
      }
    } catch (IOException none) {
      // No sitting has written into a listed folder.
    }
  }

  /** Tells the role of a file that the user did not name. */
  Role roleOf(String name, Path source) throws IOException {
    if (ownLogs.contains(name) || ownOutput.include(source)) {
      ownLogs.add(name);
      return Role.OWN_LOG;
    }
    String fileName = String.valueOf(source.getFileName());
    if (LITTER.matcher(fileName).matches()) {
      return Role.LITTER;
    }
    return LOG_OR_BACKUP.matcher(fileName).matches()
            || readByRmlkit.contains(source)
            || FileListing.isProblemFile(source)
        ? Role.BYSTANDER
        : Role.MODEL;
  }

  /** Notes rmlkit's own logs for later sittings, which may print elsewhere. */
  void remember() {
    try {
      if (record.isPresent() && !ownLogs.isEmpty()) {
        Files.createDirectories(record.get().resolveSibling(".").normalize());
        Files.write(record.get(), ownLogs);
      }
    } catch (IOException ignored) {
      // The log may then count as a change, which the host names.
    }
  }

  /**
   * Returns the files that a command, script or input may have the simulator read: it holds the
   * name other than as the target of output, or builds names with that ending.
   */
  static List<String> mentionedIn(String text, Collection<String> names) {
    if (text.contains(OWN_WORDS)) {
      return List.of();
    }
    Set<String> endings = names.stream().map(IncidentalFiles::ending).collect(Collectors.toSet());
    String telling =
        text.toLowerCase(Locale.ROOT)
            .lines()
            .filter(line -> endings.stream().anyMatch(line::contains) && !line.contains("rmlkit "))
            .map(line -> REDIRECTION.matcher(line).replaceAll(" "))
            .collect(Collectors.joining("\n"));
    return names.stream()
        .filter(name -> telling.contains(ending(name)) && mention(name).matcher(telling).find())
        .toList();
  }

  private static Pattern mention(String name) {
    String whole = Pattern.quote(fileName(name));
    // A bare "log" is a function far more often than a file.
    return Pattern.compile(
        ending(name).startsWith(".")
            ? "((?<![\\w.-])"
                + whole
                + "|([*}\"']|%\\w|\\$\\w+)"
                + Pattern.quote(ending(name))
                + ")(?![\\w(])"
            : "[\"'/]" + whole + "(?![\\w(])");
  }

  /** Returns a file's extension with its point, or its name if it has none. */
  private static String ending(String name) {
    return fileName(name).substring(Math.max(0, fileName(name).lastIndexOf('.')));
  }

  private static String fileName(String name) {
    return name.substring(name.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
  }

  /** Tells a file that speaks of the others and reads none: a note, or PEST's control file. */
  static boolean onlyDescribes(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i).*\\.(md|rst|pst)|readme.*");
  }
}
