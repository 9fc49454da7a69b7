package org.rmlkit.internal.results.content;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rmlkit.internal.plugin.PluginSource;
import org.rmlkit.internal.problem.Provenance;

/**
 * What it takes to repeat a study. Results get handed on, so credentials are left out.
 *
 * @param command the command line; empty for a problem made in code
 * @param problemText the problem with its overrides applied, as JSON; empty likewise
 * @param versions the version of each piece of software, by name
 * @param dataFiles the SHA-256 of each table that was read, by name
 */
public record Recipe(
    String command,
    String problemText,
    Map<String, String> versions,
    Map<String, String> dataFiles) {
  private static final String HIDDEN = "(hidden)";
  private static final Pattern SECRET_KEY =
      Pattern.compile("(?i)token|passw(or)?d|secret|authorization|api[_-]?key|cookie");
  private static final Pattern URL_LOGIN = Pattern.compile("(?<=://)[^/\\s]+(?=@)");
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w./=:,+-]+");

  /** Takes down the recipe, reading each data file once more. */
  public static Recipe of(Provenance provenance) {
    return of(provenance, "run", List.of());
  }

  /** Takes down the recipe of any command that reads a problem, with its own options. */
  public static Recipe of(Provenance provenance, String verb, List<String> options) {
    Map<String, String> versions = new LinkedHashMap<>();
    versions.put(
        "rmlkit",
        Objects.requireNonNullElse(
            Recipe.class.getPackage().getImplementationVersion(), "unknown"));
    for (PluginSource plugin : provenance.plugins()) {
      versions.put(plugin.name(), plugin.version().isEmpty() ? "unknown" : plugin.version());
    }
    versions.put("Java", System.getProperty("java.version"));
    Map<String, String> dataFiles = new LinkedHashMap<>();
    for (Path file : provenance.dataFiles()) {
      String name = String.valueOf(file.getFileName());
      dataFiles.put(dataFiles.containsKey(name) ? file.toString() : name, digest(file));
    }
    return provenance
        .file()
        .map(
            file ->
                new Recipe(
                    command(verb, file, options, provenance),
                    json(provenance.resolved().get(), 0),
                    versions,
                    dataFiles))
        .orElseGet(() -> new Recipe("", "", versions, dataFiles));
  }

  /** Quotes a word for a POSIX shell, if it needs that. */
  public static String shellWord(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static String command(
      String verb, Path file, List<String> options, Provenance provenance) {
    StringBuilder command = new StringBuilder("rmlkit " + verb + " ");
    command.append(shellWord(String.valueOf(file.getFileName())));
    options.forEach(word -> command.append(' ').append(shellWord(word)));
    provenance.plugins().stream()
        .filter(PluginSource::isApart)
        .map(plugin -> shellWord(String.valueOf(Path.of(plugin.location()).getFileName())))
        .distinct()
        .forEach(jar -> command.append(" --plugins ").append(jar));
    for (String override : provenance.overrides()) {
      String shown =
          SECRET_KEY.matcher(override).find()
              ? override.substring(0, override.indexOf('=') + 1) + HIDDEN
              : withoutLogin(override);
      command.append(" --set ").append(shellWord(shown));
    }
    return command.toString();
  }

  /** Lays JSON out as people write a problem: a line for each section and each of its items. */
  private static String json(Object value, int depth) {
    if (value instanceof Map<?, ?> map) {
      List<String> members = map.entrySet().stream().map(entry -> member(entry, depth)).toList();
      return enclose("{", members, "}", depth);
    }
    if (value instanceof List<?> list) {
      return enclose("[", list.stream().map(item -> json(item, depth + 1)).toList(), "]", depth);
    }
    if (value instanceof Double number) {
      return NumberOutput.toString(number, true);
    }
    return value instanceof String text ? quoted(withoutLogin(text)) : String.valueOf(value);
  }

  private static String member(Map.Entry<?, ?> entry, int depth) {
    String key = String.valueOf(entry.getKey());
    boolean secret = SECRET_KEY.matcher(key).find();
    return quoted(key) + ": " + (secret ? quoted(HIDDEN) : json(entry.getValue(), depth + 1));
  }

  private static String enclose(String open, List<String> items, String close, int depth) {
    if (depth >= 2 || items.isEmpty()) {
      return open + String.join(", ", items) + close;
    }
    String newLine = "\n" + "  ".repeat(depth);
    return items.stream()
        .collect(Collectors.joining("," + newLine + "  ", open + newLine + "  ", newLine + close));
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }

  private static String withoutLogin(String text) {
    return URL_LOGIN.matcher(text).replaceAll(HIDDEN);
  }

  private static String digest(Path file) {
    // A pipe would give other bytes, or block, when read again.
    if (!Files.isRegularFile(file)) {
      return "not a regular file";
    }
    try (InputStream in = Files.newInputStream(file)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      new DigestInputStream(in, digest).transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException | NoSuchAlgorithmException unreadable) {
      return "unreadable";
    }
  }
}
