package org.rmlkit.plugins.external.process;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Windows, whose shell is cmd.exe. */
public record WindowsPlatform(Map<String, String> inherited) implements Platform {
  /** What Windows starts without being told an interpreter, in the order in which it looks. */
  private static final List<String> EXTENSIONS = List.of(".com", ".exe", ".bat", ".cmd");

  /** The status of a batch file that lacks a program, and NTSTATUS values. */
  private static final Map<Integer, Ending> ENDINGS =
      Map.of(
          9009, new Ending(Ending.Kind.NOT_RUN, "not found"),
          0xC0000135, new Ending(Ending.Kind.NOT_RUN, "missing a DLL"),
          0xC000013A, new Ending(Ending.Kind.KILLED, "Ctrl-C"),
          0xC0000017, new Ending(Ending.Kind.KILLED, "a lack of memory"),
          0xC0000005, new Ending(Ending.Kind.CRASHED, "an access violation"),
          0xC00000FD, new Ending(Ending.Kind.CRASHED, "a stack overflow"));

  @Override
  public String spelling(String variable) {
    return inherited.keySet().stream()
        .filter(variable::equalsIgnoreCase)
        .findFirst()
        .orElse(variable.toUpperCase(Locale.ROOT));
  }

  @Override
  public String pathSeparator() {
    return ";";
  }

  /** A file without an extension comes last: it is often a shell script beside the real program. */
  @Override
  public List<String> programFiles(String program) {
    String path = program.replace('\\', '/');
    return hasExtension(path)
        ? List.of(path)
        : Stream.concat(EXTENSIONS.stream().map(extension -> path + extension), Stream.of(path))
            .toList();
  }

  @Override
  public boolean isExecutable(Path file) {
    return hasExtension(file.toString());
  }

  @Override
  public boolean belongsToSystem(Path program) {
    return program.startsWith(variable("SystemRoot", "C:\\Windows"));
  }

  @Override
  public boolean isPosix() {
    return false;
  }

  /** Java passes a quoted word on as it is, and with /s, cmd.exe takes off just those quotes. */
  @Override
  public List<String> shellWords(String line) {
    String oneLine =
        line.lines().filter(part -> !part.isBlank()).collect(Collectors.joining(" & "));
    // To Java, a backslash would escape the closing quote.
    return List.of(
        variable("ComSpec", "cmd.exe"),
        "/d",
        "/s",
        "/c",
        '"' + oneLine + (oneLine.endsWith("\\") ? " " : "") + '"');
  }

  @Override
  public Optional<String> shellLineOf(List<String> words) {
    return Optional.of(words.get(words.size() - 1).replaceAll("^\"|\"$", ""))
        .filter(line -> shellWords(line).equals(words));
  }

  @Override
  public String quote(String word) {
    return word.matches("[\\w./\\\\:+@-]+") ? word : '"' + word.replace("\"", "\"\"") + '"';
  }

  @Override
  public Optional<Ending> ending(int status) {
    return Optional.ofNullable(ENDINGS.get(status));
  }

  @Override
  public String scriptName() {
    return "rmlkit-run.cmd";
  }

  @Override
  public String script(Rerun run) {
    List<String> lines = new ArrayList<>(List.of("@echo off", "setlocal", "cd /d \"%~dp0\""));
    run.variables()
        .forEach(
            (name, value) -> lines.add("set \"" + name + "=" + value.replace("%", "%%") + '"'));
    run.stale().forEach(file -> lines.add("del /q " + inScript(backslashed(file)) + " 2>nul"));
    if (!run.workdir().isEmpty()) {
      lines.add("cd " + inScript(backslashed(run.workdir())));
    }
    for (Command command : run.commands()) {
      List<String> words = new ArrayList<>(command.words());
      words.set(0, backslashed(words.get(0)));
      String line =
          shellLineOf(command.words())
              .orElseGet(() -> words.stream().map(this::inScript).collect(Collectors.joining(" ")));
      // Through a shell of its own, since a batch file that names another never comes back.
      lines.add(
          "cmd /d /s /c \""
              + line
              + '"'
              + (run.input().isEmpty() ? "" : " < " + inScript(run.input()))
              + " || exit /b");
    }
    return String.join("\r\n", lines) + "\r\n";
  }

  @Override
  public String lineToRun(Path script) {
    return quote(script.toString());
  }

  private String inScript(String word) {
    return quote(word).replace("%", "%%");
  }

  private String variable(String name, String fallback) {
    return inherited.getOrDefault(spelling(name), fallback);
  }

  private static String backslashed(String path) {
    return path.replace('/', '\\');
  }

  private static boolean hasExtension(String file) {
    return EXTENSIONS.stream().anyMatch(file.toLowerCase(Locale.ROOT)::endsWith);
  }
}
