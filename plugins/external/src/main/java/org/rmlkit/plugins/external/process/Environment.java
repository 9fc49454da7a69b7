package org.rmlkit.plugins.external.process;

import java.io.File;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.spi.Settings;

/** The environment variables of a simulator: rmlkit's own, with these changes. */
public final class Environment {
  private final Map<String, String> changes = new LinkedHashMap<>();

  private final Platform platform;

  public Environment(Settings settings, Platform platform, Fingerprint fingerprint) {
    this.platform = platform;
    // A simulator that follows the locale would read and write decimal commas. LC_ALL overrides
    // LC_NUMERIC, and an empty variable counts as unset.
    String all = platform.inherited().get("LC_ALL");
    if (all != null && !all.isEmpty()) {
      changes.putAll(new TreeMap<>(Map.of("LC_ALL", "", "LANG", all, "LC_CTYPE", all)));
    }
    changes.put("LC_NUMERIC", "C");
    for (String name :
        new TreeSet<>(settings.find("environment").map(Settings::keys).orElse(List.of()))) {
      Settings value = settings.get("environment").get(name);
      if (!name.matches("[A-Za-z_]\\w*") || value.asText().contains("\0")) {
        throw value.invalid(
            "'" + name + "' is not a variable. Name it with letters, digits and _.");
      }
      changes.put(platform.spelling(name), value.asText());
      fingerprint.part("the environment").add(name).add(value.asText());
    }
  }

  public Platform platform() {
    return platform;
  }

  /** Sets a variable, unless the user has. */
  public void setDefault(String name, String value) {
    changes.putIfAbsent(name, value);
  }

  public void prependToPath(String... folders) {
    String separator = platform.pathSeparator();
    changes.put(platform.spelling("PATH"), String.join(separator, folders) + separator + path());
  }

  public Map<String, String> changes() {
    return new LinkedHashMap<>(changes);
  }

  /** Finds a program on the simulator's PATH. */
  public Optional<Path> find(String program) {
    return find(program, path(), platform);
  }

  static Optional<Path> find(String program, String path, Platform platform) {
    return Pattern.compile(platform.pathSeparator())
        .splitAsStream(path)
        // Windows allows quotes around a folder.
        .map(folder -> folder.replaceAll("^\"|\"$", ""))
        .flatMap(
            folder -> platform.programFiles(program).stream().map(name -> new File(folder, name)))
        .filter(file -> file.isAbsolute() && file.isFile())
        .map(File::toPath)
        .filter(platform::isExecutable)
        .findFirst();
  }

  private String path() {
    String name = platform.spelling("PATH");
    return changes.getOrDefault(name, platform.inherited().getOrDefault(name, "/usr/bin:/bin"));
  }
}
