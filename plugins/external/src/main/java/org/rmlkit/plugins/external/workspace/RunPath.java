package org.rmlkit.plugins.external.workspace;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import org.rmlkit.spi.Settings;

/** Names of files inside a run's folder. */
public final class RunPath {
  private RunPath() {}

  /** Reads such a name from a setting, and returns it normalized, with forward slashes. */
  static String of(Settings name) {
    return inside(name.asText().replace('\\', '/'))
        .orElseThrow(
            () ->
                name.invalid(
                    "'"
                        + name.asText()
                        + "' lies outside the run's own folder, so runs would share it. Give a"
                        + " relative path without '..'. If the command needs files above its own folder, start it in a sub-folder with 'workdir'."));
  }

  /** Reads the name of a file, which the folder itself is not. */
  public static String ofFile(Settings name) {
    String file = of(name);
    if (file.isEmpty()) {
      throw name.invalid("'" + name.asText() + "' names no file. Give a file's name.");
    }
    return file;
  }

  /** Normalizes a relative path that stays inside its folder; the folder itself gives "". */
  public static Optional<String> inside(String text) {
    try {
      Path path = Path.of(text).normalize();
      return path.isAbsolute() || path.startsWith("..")
          ? Optional.empty()
          : Optional.of(path.toString().replace(File.separatorChar, '/'));
    } catch (InvalidPathException notAPath) {
      return Optional.empty();
    }
  }

  /** Returns the file's place in a folder, having made the sub-folders on the way. */
  public static Path prepare(Path folder, String file) throws IOException {
    int slash = file.lastIndexOf('/');
    if (slash >= 0) {
      Files.createDirectories(folder.resolve(file.substring(0, slash)));
    }
    return folder.resolve(file);
  }

  /** Reads the sub-folder in which the commands start; the run's folder itself gives "". */
  public static String workdir(Settings model) {
    return model.find("workdir").map(RunPath::of).orElse("");
  }

  public static String join(String folder, String name) {
    return folder.isEmpty() ? name : folder + "/" + name;
  }
}
