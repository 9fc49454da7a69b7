package org.rmlkit.plugins.external.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Words for, and from, a POSIX shell. */
public final class Shell {
  public static final String PROGRAM = "/bin/sh";

  private static final Pattern WORD =
      Pattern.compile("(?:'[^']*+'|\"[^\"]*+\"|[^\\s'\"<>|&;()]++)++|[<>|&;()]++");
  private static final Pattern QUOTED = Pattern.compile("'([^']*)'|\"([^\"]*)\"");

  private Shell() {}

  public static String quote(String word) {
    return word.matches("[\\w./,:+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  public static String line(List<String> words) {
    return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
  }

  /** Splits a line into words and operators, and takes off quotes. It expands nothing. */
  public static List<String> words(String line) {
    return WORD.matcher(line)
        .results()
        .map(word -> QUOTED.matcher(word.group()).replaceAll("$1$2"))
        .toList();
  }

  /** Tells whether a line means more to a shell than its words. */
  public static boolean needsShell(String line) {
    return Pattern.compile("[<>|&;()$`*?~\\\\'\"\\n]|^\\s*\\w+=")
        .matcher(QUOTED.matcher(line.strip()).replaceAll("_"))
        .find();
  }

  /** Returns one of the plugin's own scripts, which lies beside this class. */
  public static String script(Class<?> owner, String name) {
    try (InputStream input = Objects.requireNonNull(owner.getResourceAsStream(name), name)) {
      return new String(input.readAllBytes(), UTF_8);
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }
}
