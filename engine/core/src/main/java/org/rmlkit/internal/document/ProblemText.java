package org.rmlkit.internal.document;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/** Parses a problem file, and forgives what editors and web pages put into one. */
public final class ProblemText {
  private static final int[] TAB_WIDTHS = {2, 4, 8};

  private ProblemText() {}

  public static Node parse(Path file, Origin origin) {
    String text = withoutPasteMarks(TextFiles.read(file, Limits.FILE_MEGABYTES));
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
      return JsonTree.parse(text, origin);
    }
    if (text.stripLeading().startsWith("{")) {
      try {
        return JsonTree.parse(text, origin);
      } catch (InvalidInputException notJson) {
        // YAML's flow style starts the same way.
      }
    }
    checkLineLengths(text, origin);
    try {
      return YamlTree.parse(text, origin);
    } catch (InvalidInputException fault) {
      if (text.indexOf('\t') < 0) {
        throw fault;
      }
      return withTabs(text, origin);
    }
  }

  private static String withoutPasteMarks(String text) {
    String spaced = text.replace('\u00a0', ' ');
    return spaced.stripLeading().startsWith("```") ? spaced.replaceAll("(?m)^```.*", "") : spaced;
  }

  /** The YAML parser's time grows with the square of a word's length. */
  private static void checkLineLengths(String text, Origin origin) {
    int lineStart = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '\n' || text.charAt(i) == '\r') {
        lineStart = i + 1;
      } else if (i - lineStart >= Limits.YAML_LINE) {
        throw origin.invalid(
            TextFiles.lineAt(text, i),
            "The line is longer than the limit of "
                + Wording.count(Limits.YAML_LINE, "character")
                + ". Break it, or move the data to a CSV file.");
      }
    }
  }

  /** YAML forbids tabs. They are taken as blanks if their width makes no difference. */
  private static Node withTabs(String text, Origin origin) {
    Optional<Node> reading = Optional.empty();
    List<InvalidInputException> faults = new ArrayList<>();
    for (int width : TAB_WIDTHS) {
      Node next;
      try {
        next =
            YamlTree.parse(
                text.lines().map(line -> expand(line, width)).collect(Collectors.joining("\n")),
                origin);
      } catch (InvalidInputException fault) {
        faults.add(fault);
        continue;
      }
      if (reading.isPresent() && !reading.get().hasSameContent(next)) {
        throw tabFault(text, origin, "");
      }
      reading = Optional.of(next);
    }
    return reading.orElseThrow(
        () ->
            firstIndentingTab(text) == 0
                ? faults.get(0)
                : tabFault(text, origin, " With blanks for tabs: " + faults.get(0).getMessage()));
  }

  private static String expand(String line, int tabWidth) {
    int indent = 0;
    int at = 0;
    for (; at < line.length() && " \t".indexOf(line.charAt(at)) >= 0; at++) {
      indent += line.charAt(at) == ' ' ? 1 : tabWidth - indent % tabWidth;
    }
    return " ".repeat(Math.min(indent, tabWidth * Limits.NESTING))
        + line.substring(at).replace('\t', ' ');
  }

  private static InvalidInputException tabFault(String text, Origin origin, String detail) {
    return origin.invalid(
        firstIndentingTab(text),
        "The line is indented with a tab, which leaves its depth unclear. Indent with blanks."
            + detail);
  }

  private static int firstIndentingTab(String text) {
    boolean isIndent = true;
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (isIndent && letter == '\t') {
        return TextFiles.lineAt(text, i);
      }
      isIndent = letter == '\n' || letter == '\r' || (isIndent && letter == ' ');
    }
    return 0;
  }
}
