package org.rmlkit.internal.document;

import java.nio.file.Path;
import org.rmlkit.spi.InvalidInputException;

/**
 * Where values were written.
 *
 * @param label a file's name, an option as typed, or a phrase
 * @param baseFolder the absolute folder that relative paths start from
 * @param isOverride whether this is a {@code --set} option
 */
public record Origin(String label, Path baseFolder, boolean isOverride) {
  /** Names a line, counted from 1; 0 stands for none. */
  String at(int line) {
    return line > 0 && !isOverride ? label + ", line " + line : label;
  }

  InvalidInputException invalid(int line, String message) {
    return new InvalidInputException(at(line) + ": " + message);
  }
}
