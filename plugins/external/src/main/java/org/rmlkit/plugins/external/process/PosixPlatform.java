package org.rmlkit.plugins.external.process;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Linux, macOS and their kin. */
public record PosixPlatform(Map<String, String> inherited) implements Platform {
  /** A shell, and Java too, adds this to the number of the signal that ended a program. */
  private static final int SIGNALLED = 128;

  private static final Map<Integer, String> NOT_RUN =
      Map.of(126, "not executable", 127, "not found");
  private static final Map<Integer, String> CRASHES =
      Map.of(4, "SIGILL", 6, "SIGABRT", 7, "SIGBUS", 8, "SIGFPE", 11, "SIGSEGV");
  private static final Map<Integer, String> KILLS =
      Map.of(
          1, "SIGHUP", 2, "SIGINT", 3, "SIGQUIT", 9, "SIGKILL", 15, "SIGTERM", 24, "SIGXCPU", 25,
          "SIGXFSZ");

  @Override
  public String spelling(String variable) {
    return variable;
  }

  @Override
  public String pathSeparator() {
    return ":";
  }

  /** WSL runs Windows programs. */
  @Override
  public List<String> programFiles(String program) {
    return List.of(program, program + ".exe");
  }

  @Override
  public boolean isExecutable(Path file) {
    return Files.isExecutable(file);
  }

  @Override
  public boolean belongsToSystem(Path program) {
    return Stream.of("/bin", "/usr/bin", "/usr/lib", "/usr/libexec").anyMatch(program::startsWith);
  }

  @Override
  public boolean isPosix() {
    return true;
  }

  @Override
  public List<String> shellWords(String line) {
    return List.of(Shell.PROGRAM, "-c", line);
  }

  @Override
  public Optional<String> shellLineOf(List<String> words) {
    return Optional.of(words.get(words.size() - 1)).filter(line -> shellWords(line).equals(words));
  }

  @Override
  public String quote(String word) {
    return Shell.quote(word);
  }

  @Override
  public Optional<Ending> ending(int status) {
    return Optional.ofNullable(NOT_RUN.get(status))
        .map(cause -> new Ending(Ending.Kind.NOT_RUN, cause))
        .or(
            () ->
                Optional.ofNullable(KILLS.get(status - SIGNALLED))
                    .map(signal -> new Ending(Ending.Kind.KILLED, signal)))
        .or(
            () ->
                Optional.ofNullable(CRASHES.get(status - SIGNALLED))
                    .map(signal -> new Ending(Ending.Kind.CRASHED, signal)));
  }

  @Override
  public String scriptName() {
    return "rmlkit-run.sh";
  }

  @Override
  public String script(Rerun run) {
    StringBuilder script = new StringBuilder("#!/bin/sh\ncd \"$(dirname \"$0\")\" || exit\n");
    run.variables()
        .forEach((name, value) -> script.append("export " + name + "=" + quote(value) + "\n"));
    if (!run.stale().isEmpty()) {
      script.append("rm -f -- " + Shell.line(run.stale()) + "\n");
    }
    if (!run.workdir().isEmpty()) {
      script.append("cd " + quote("./" + run.workdir()) + " || exit\n");
    }
    String redirection = run.input().isEmpty() ? "" : " < " + quote(run.input());
    run.commands()
        .forEach(
            command -> script.append(Shell.line(command.words()) + redirection + " || exit\n"));
    return script.toString();
  }

  @Override
  public String lineToRun(Path script) {
    return "sh " + quote(script.toString());
  }
}
