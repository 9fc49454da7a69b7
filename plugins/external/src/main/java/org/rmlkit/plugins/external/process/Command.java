package org.rmlkit.plugins.external.process;

import java.util.List;

/**
 * One program to start in a run's folder.
 *
 * @param label the command as the user wrote it, for messages
 * @param words the program and its arguments
 */
public record Command(String label, List<String> words) {
  public boolean isShellLine() {
    return words.size() == 3 && words.subList(0, 2).equals(List.of(Shell.PROGRAM, "-c"));
  }
}
