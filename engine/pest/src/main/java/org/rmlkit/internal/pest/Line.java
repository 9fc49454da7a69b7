package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;

/**
 * A line of one of PEST's files, without its comment.
 *
 * @param number counted from 1
 */
record Line(String file, int number, String text) {
  private static final int MOST_MEGABYTES = 32;
  private static final int MOST_LINES = 300_000;
  private static final int LONGEST = 200_000;
  private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'|\\S++");

  /** Where Fortran leaves out the E, as in 1.0+1. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("(?<=\\.\\d{0,30})(?=[-+]\\d+$)");

  /** Returns the lines that hold more than a comment. */
  static List<Line> readAll(Path path) {
    String file = TextFiles.shown(path);
    List<Line> lines = new ArrayList<>();
    Iterator<String> texts = TextFiles.read(path, MOST_MEGABYTES).lines().iterator();
    for (int number = 1; texts.hasNext(); number++) {
      String text = texts.next();
      if (lines.size() >= MOST_LINES || text.length() > LONGEST) {
        throw new Line(file, number, "")
            .invalid(
                "The file is past the limit of "
                    + (text.length() > LONGEST
                        ? count(LONGEST, "character") + " in a line"
                        : count(MOST_LINES, "line"))
                    + ". Leave out what is not needed.");
      }
      // DOS editors end a file with Ctrl-Z.
      String content = withoutComment(text.replace('\u00a0', ' ').replace('\u001a', ' ')).strip();
      if (!content.isEmpty()) {
        lines.add(new Line(file, number, Cells.composed(content)));
      }
    }
    return lines;
  }

  private static String withoutComment(String text) {
    char open = 0;
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      boolean startsWord = i == 0 || text.charAt(i - 1) <= ' ';
      if (open != 0) {
        open = letter == open ? 0 : open;
      } else if (startsWord && (letter == '"' || letter == '\'')) {
        open = letter;
      } else if (letter == '#' && (startsWord || text.stripLeading().startsWith("++"))) {
        return text.substring(0, i);
      }
    }
    return text;
  }

  /** Returns the form in which PEST compares names and keywords. */
  static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Splits the line at blanks, and takes off quotes. */
  List<String> words() {
    return WORD.matcher(text)
        .results()
        .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 0))
        .toList();
  }

  /** Reads a word of this line as the number that PEST calls {@code role}. */
  double number(String word, String role) {
    double value = NumberText.parse(word);
    if (Double.isNaN(value)) {
      value = NumberText.parse(BARE_EXPONENT.matcher(word).replaceFirst("e"));
    }
    if (!Double.isFinite(value)) {
      throw invalid(
          role
              + " is "
              + quote(word)
              + ", which is not a finite number. Write it like 2.5 or 1.0E-06, with a decimal"
              + " point.");
    }
    return value;
  }

  InvalidInputException invalid(String message) {
    return new InvalidInputException(file + ", line " + number + ": " + message);
  }
}
