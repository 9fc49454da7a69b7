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
import java.util.stream.Stream;
import org.rmlkit.plugins.external.call.Fingerprint;
import org.rmlkit.spi.Settings;

/** The environment variables of a simulator: rmlkit's own, with these changes. */
public final class Environment {
  private final Map<String, String> changes = new LinkedHashMap<>();

  public Environment(Settings settings, Fingerprint fingerprint) {
    // A simulator that follows the locale would read and write decimal commas. LC_ALL overrides
    // LC_NUMERIC, and an empty variable counts as unset.
    String all = System.getenv("LC_ALL");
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
      changes.put(name, value.asText());
      fingerprint.add(name).add(value.asText());
    }
  }

  /** Sets a variable, unless the user has. */
  public void setDefault(String name, String value) {
    changes.putIfAbsent(name, value);
  }

  public void prependToPath(String folders) {
    changes.put("PATH", folders + File.pathSeparator + path());
  }

  public Map<String, String> changes() {
    return new LinkedHashMap<>(changes);
  }

  /** Finds a program on the simulator's PATH. */
  public Optional<Path> find(String program) {
    return find(program, path());
  }

  public static Optional<Path> find(String program, String path) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(path)
        .flatMap(folder -> Stream.of(new File(folder, program), new File(folder, program + ".exe")))
        .filter(file -> file.isAbsolute() && file.isFile() && file.canExecute())
        .map(File::toPath)
        .findFirst();
  }

  private String path() {
    return changes.getOrDefault("PATH", System.getenv().getOrDefault("PATH", "/usr/bin:/bin"));
  }
}
