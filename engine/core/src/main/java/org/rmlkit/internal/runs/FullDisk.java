package org.rmlkit.internal.runs;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises a full disk, which no change of the model or the priors would cure. */
public final class FullDisk {
  /** The JDK has no exception for it, and passes on the words of Linux, macOS or Windows. */
  private static final Pattern WORDS =
      Pattern.compile("(?i)no space left|quota exceeded|not enough space|disk is full");

  private FullDisk() {}

  public static boolean isCause(IOException fault) {
    return WORDS.matcher(String.valueOf(fault.getMessage())).find();
  }

  /** Returns the whole message for a place that could not be written. */
  public static String message(String path) {
    return "Stopped because the disk is full: "
        + path
        + "\nThe runs recorded so far are safe. Make room, and run the same command again.";
  }

  /** Returns that message if a run was not completed for lack of room, whose path comes next. */
  public static Optional<String> explain(Attempted run) {
    List<String> lines = run.reason().strip().lines().toList();
    if (!run.isIncomplete() || lines.isEmpty() || !WORDS.matcher(lines.get(0)).find()) {
      return Optional.empty();
    }
    return Optional.of(message(lines.get(Math.min(1, lines.size() - 1))));
  }
}
