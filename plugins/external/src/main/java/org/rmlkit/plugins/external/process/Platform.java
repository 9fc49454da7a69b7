package org.rmlkit.plugins.external.process;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** All that differs between Windows and the rest. Tests drive both from Linux. */
public sealed interface Platform permits PosixPlatform, WindowsPlatform {
  /** What an exit status tells beyond the program's own word. */
  record Ending(Kind kind, String cause) {
    /** Whose doing it was. */
    public enum Kind {
      /** A program was not found, or could not be loaded. */
      NOT_RUN,
      /** Ended from outside: by a user, a scheduler, a limit, or a lack of memory. */
      KILLED,
      CRASHED
    }
  }

  /**
   * What a script needs to do one run in the folder where it lies.
   *
   * @param stale the files to delete first
   * @param workdir where the commands start
   * @param input a file for the commands to read as their standard input, or ""
   */
  record Rerun(
      Map<String, String> variables,
      List<String> stale,
      String workdir,
      List<Command> commands,
      String input) {}

  static Platform current() {
    return System.getProperty("os.name").startsWith("Windows")
        ? new WindowsPlatform(System.getenv())
        : new PosixPlatform(System.getenv());
  }

  /** Returns rmlkit's own environment variables. */
  Map<String, String> inherited();

  /** Returns a variable's name as the inherited environment spells it. */
  String spelling(String variable);

  /** Returns what parts the folders of the PATH. */
  String pathSeparator();

  /** Returns the paths, with forward slashes, that a program's name may stand for. */
  List<String> programFiles(String program);

  boolean isExecutable(Path file);

  /** Tells whether a program, by its real path, is one that the system updates by itself. */
  boolean belongsToSystem(Path program);

  /** Tells whether there are sessions, signals, symbolic links for all, and {@code #!} lines. */
  boolean isPosix();

  /** Returns the words that make the shell run a line. */
  List<String> shellWords(String line);

  /** Undoes {@link #shellWords}. */
  Optional<String> shellLineOf(List<String> words);

  /** Writes a word so that the shell takes it as it is. */
  String quote(String word);

  /** Returns nothing for a status that the program chose. */
  Optional<Ending> ending(int status);

  /** Returns the name of the file that holds a {@link #script}. */
  String scriptName();

  String script(Rerun run);

  /** Returns what a user types to run a script. */
  String lineToRun(Path script);
}
