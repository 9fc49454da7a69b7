package org.rmlkit.plugins.external.simulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.plugins.external.process.Command;
import org.rmlkit.plugins.external.process.Environment;
import org.rmlkit.plugins.external.process.Platform;
import org.rmlkit.plugins.external.process.Shell;
import org.rmlkit.plugins.external.workspace.ModelFiles;
import org.rmlkit.plugins.external.workspace.RunPath;
import org.rmlkit.spi.Settings;

/** Reads {@code command}, finds its programs, and brings along the files that it names. */
final class CommandReader {
  private static final Pattern SCRIPT =
      Pattern.compile("(?i).*\\.(py|sh|bash|r|jl|m|pl|rb|js|lua|tcl|awk|jar|java)");

  /** Enough to hold a #! line, or a zero byte of any binary's header. */
  private static final int HEADER_BYTES = 256;

  private final ModelFiles files;
  private final Platform platform;
  private final Environment environment;
  private final Fingerprint.Part fingerprint;
  private final List<Command> commands = new ArrayList<>();

  private CommandReader(ModelFiles files, Environment environment, Fingerprint.Part fingerprint) {
    this.files = files;
    platform = environment.platform();
    this.environment = environment;
    this.fingerprint = fingerprint;
  }

  static List<Command> read(
      Settings setting, ModelFiles files, Environment environment, Fingerprint.Part fingerprint) {
    CommandReader reader = new CommandReader(files, environment, fingerprint);
    boolean several =
        setting.isList()
            && setting.asList().stream().anyMatch(item -> item.isList() || item.isMapping());
    for (Settings command : several ? setting.asList() : List.of(setting)) {
      try {
        reader.commands.add(
            command.isMapping() ? reader.shellLine(command) : reader.direct(command));
      } catch (IOException | InvalidPathException cause) {
        throw command.invalid("Cannot read a file that the command names: " + cause + ".");
      }
    }
    return List.copyOf(reader.commands);
  }

  private Command shellLine(Settings setting) throws IOException {
    if (!setting.keys().equals(List.of("shell")) || setting.text("shell").isBlank()) {
      throw setting.invalid("Write a command as [program, argument] or as {shell: 'a line'}.");
    }
    String line = setting.text("shell");
    fingerprint.add("shell").add(line);
    List<String> words = Shell.words(line);
    for (int index = 0; index < words.size(); index++) {
      String before = index == 0 ? ";" : words.get(index - 1);
      boolean isProgram = before.matches("[;&|(]+");
      String word = isProgram ? programFile(words.get(index)) : words.get(index);
      // cmd.exe looks in its own folder first.
      boolean local = !platform.isPosix() && isAtHand(word);
      if (isProgram && !local && !word.contains("/") && environment.find(word).isPresent()) {
        onPath(word);
      } else if (!before.contains(">")) {
        argument(word);
      }
    }
    return new Command(line, platform.shellWords(line));
  }

  private Command direct(Settings setting) throws IOException {
    List<String> written = words(setting);
    if (written.isEmpty() || written.get(0).isBlank()) {
      throw setting.invalid("The command is empty. Write it as [program, argument].");
    }
    fingerprint.add(written);
    List<String> words = new ArrayList<>(List.of(program(programFile(written.get(0)), setting)));
    for (String word : written.subList(1, written.size())) {
      if (List.of(">", ">>", "<", "|", "&&", "2>&1").contains(word)) {
        throw setting.invalid(shellRemedy(String.join(" ", written)));
      }
      words.add(argument(word));
    }
    Command command = new Command(String.join(" ", written), words);
    if (written.size() > 2 && written.get(0).endsWith("sh") && written.get(1).equals("-c")) {
      for (String word : Shell.words(written.get(2).replaceAll(">+\\s*\\S+", ""))) {
        argument(word);
      }
    }
    return command;
  }

  private List<String> words(Settings setting) {
    if (setting.isList()) {
      return setting.asList().stream().map(Settings::asText).toList();
    }
    String line = setting.asText();
    if (new File(files.base().toFile(), line).isFile() || new File(line).isFile()) {
      return List.of(line);
    }
    if (Shell.needsShell(platform.isPosix() ? line : line.replaceAll("[\\\\~]", "/"))) {
      throw setting.invalid(shellRemedy(line));
    }
    return Shell.words(line);
  }

  private static String shellRemedy(String line) {
    return "This needs a shell, and commands run without one. Write {shell: '"
        + line.replace("'", "''")
        + "'}.";
  }

  /**
   * Returns the file at hand that a program's name stands for, such as mf6.exe for mf6, or else the
   * name.
   */
  private String programFile(String word) {
    if (platform.isPosix()) {
      return word;
    }
    List<String> candidates = platform.programFiles(word);
    return candidates.stream()
        .filter(this::isAtHand)
        .filter(name -> platform.isExecutable(Path.of(name)))
        .findFirst()
        .orElse(candidates.get(candidates.size() - 1));
  }

  private boolean isAtHand(String word) {
    return isProvided(inRun(word)) || besideProblem(word).isFile();
  }

  private File besideProblem(String word) {
    return new File(word).isAbsolute() ? new File(word) : new File(files.base().toFile(), word);
  }

  /** Returns the name in the run's folder of the file that a command calls so. */
  private Optional<String> inRun(String word) {
    return new File(word).isAbsolute()
        ? Optional.empty()
        : RunPath.inside(RunPath.join(files.workdir(), word));
  }

  /** Undoes {@link #inRun}, in a form that is not looked for on the PATH. */
  private String fromWorkdir(String name) {
    return "./"
        + Path.of(files.workdir())
            .relativize(Path.of(name))
            .toString()
            .replace(File.separatorChar, '/');
  }

  /** Returns the word that starts the program from a run's folder. */
  private String program(String word, Settings setting) throws IOException {
    Optional<String> inside = inRun(word);
    if (!word.contains("/")
        && environment.find(word).isPresent()
        && !isProvided(inside)
        && (platform.isPosix() || !isAtHand(word))) {
      return onPath(word);
    }
    Path file = inside.flatMap(files::source).orElse(files.base().resolve(word));
    if (!Files.isRegularFile(file)
        || (isProvided(inside) && inside.flatMap(files::source).isEmpty())) {
      // A template, or an earlier command, may write the program.
      if (isProvided(inside) || (inside.isPresent() && word.contains("/") && !commands.isEmpty())) {
        return fromWorkdir(inside.orElseThrow());
      }
      throw setting.invalid(
          "The program '"
              + word
              + "' was not found "
              + (word.contains("/")
                  ? "at " + file.normalize()
                  : "on the PATH or beside the problem file")
              + (word.contains(" ")
                  ? ". If it has arguments, part them with commas: ["
                      + word.replaceAll(" +", ", ")
                      + "]."
                  : ". Install it, or correct its path."));
    }
    if (!platform.isExecutable(file)) {
      throw setting.invalid(
          "The program '"
              + word
              + "' is not executable. "
              + (platform.isPosix()
                  ? "Run chmod +x " + Shell.quote(file.normalize().toString()) + ", or name"
                  : "Name")
              + " its interpreter before it.");
    }
    String start = firstLine(file);
    if (platform.isPosix() && start.startsWith("#!") && start.endsWith("\r")) {
      throw setting.invalid(
          "The script '"
              + word
              + "' has Windows line ends, so its #! line names no program. Save it with LF line ends.");
    }
    // A binary stays where its libraries are. A script moves, since it may write beside itself.
    if (!isProvided(inside) && (inside.isEmpty() || start.contains("\0"))) {
      files.watch("/" + word, file);
      return file.toString();
    }
    argument(word);
    return fromWorkdir(inside.orElseThrow());
  }

  private boolean isProvided(Optional<String> name) {
    return name.filter(files::provides).isPresent();
  }

  /** A system's programs change with its updates, which must not cost a study its runs. */
  private String onPath(String word) throws IOException {
    Path program = environment.find(word).orElseThrow();
    if (!platform.belongsToSystem(program.toRealPath())) {
      files.watch("/" + word, program);
    }
    return program.toString();
  }

  /** Brings along a file that an argument names, and returns the argument as a run needs it. */
  private String argument(String word) throws IOException {
    Optional<String> inside = inRun(word);
    File file = besideProblem(word);
    if (!file.isFile() || isProvided(inside)) {
      return word;
    }
    if (inside.isPresent()) {
      files.bringAlong(inside.get(), file.toPath());
      return word;
    }
    // Any other file out there may be one that the simulator writes, such as a log.
    if (platform.isExecutable(file.toPath()) || SCRIPT.matcher(word).matches()) {
      files.watch("/" + word, file.toPath());
    }
    return file.toString();
  }

  private static String firstLine(Path file) throws IOException {
    try (InputStream input = Files.newInputStream(file)) {
      String start = new String(input.readNBytes(HEADER_BYTES), ISO_8859_1);
      return start.contains("\n") ? start.substring(0, start.indexOf('\n')) : start;
    }
  }
}
