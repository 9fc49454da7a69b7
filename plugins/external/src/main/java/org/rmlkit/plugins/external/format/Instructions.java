package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.Hash;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.InvalidInputException;

/** A PEST instruction file: how to walk through a simulator's output and pick numbers from it. */
public final class Instructions {
  private static final Pattern HEADER =
      Pattern.compile("(?i)\\s*[pj]if\\s*([^\\p{Alnum}\\s!\\[\\]():&])\\s*");
  private static final Pattern MOVE = Pattern.compile("(?i)([lt])(\\d{1,9})");
  private static final Pattern FREE = Pattern.compile("!([^!]+)!");
  private static final Pattern RANGE =
      Pattern.compile("(?:\\[(.+)]|\\((.+)\\))(\\d{1,9}):(\\d{1,9})");

  /** The observation of a read that is discarded. */
  static final int DUMMY = -1;

  /** Whose reading holds, where PEST's manual and the source of PEST++ differ. */
  public enum Dialect {
    PEST,
    PEST_PLUS_PLUS
  }

  enum Kind {
    LINES,
    MARKER,
    WHITESPACE,
    TAB,
    FREE,
    FIXED,
    SEMI_FIXED
  }

  /**
   * One instruction.
   *
   * @param line where it stands in the instruction file
   * @param text as written, or a marker's contents
   * @param first the count of lines, or the first column
   * @param last the last column
   */
  record Item(Kind kind, int line, String text, int observation, int first, int last) {
    String markerText() {
      return kind == Kind.MARKER ? text : "";
    }
  }

  private final String name;
  private final NameIndex observations;
  private final List<List<Item>> lines = new ArrayList<>();
  private final BitSet read = new BitSet();

  public Instructions(String name, String text, NameIndex observations) {
    this.name = name;
    this.observations = observations;
    List<String> source = text.lines().toList();
    Matcher header = HEADER.matcher(source.isEmpty() ? "" : source.get(0));
    if (!header.matches()) {
      throw invalid(
          1,
          "Write 'pif', a blank and one marker that is no letter, digit or ![]():& as in: pif ~");
    }
    for (int index = 1; index < source.size(); index++) {
      parseLine(source.get(index).strip(), index + 1, header.group(1));
    }
  }

  /** Returns the observations that the instructions read. */
  public int[] observations() {
    return read.stream().toArray();
  }

  /** Returns, by observation, a hash of the instructions that lead to its number, without names. */
  public Map<Integer, String> routes() {
    Map<Integer, String> routes = new HashMap<>();
    Hash route = new Hash();
    for (List<Item> line : lines) {
      route.add("line");
      for (int index = 0; index < line.size(); index++) {
        Item item = line.get(index);
        route.add(
            List.of(
                item.kind(),
                item.markerText(),
                item.first(),
                item.last(),
                item.observation() == DUMMY));
        if (item.observation() != DUMMY) {
          // A marker that follows may end the number.
          String next = index + 1 < line.size() ? line.get(index + 1).markerText() : "";
          routes.put(item.observation(), route.copy().add(next).finish(Hash.SHORT_DIGITS));
        }
      }
    }
    return routes;
  }

  /**
   * Reads a file, with delimiters added to the blank, tab and comma.
   *
   * @param values takes each observation's number
   */
  void follow(
      InputStream input,
      String file,
      String delimiters,
      Dialect dialect,
      Map<Integer, Double> values,
      InstructionCursor.Remarks remarks)
      throws IOException, RunFault {
    try (TextFile.Lines output = new TextFile.Lines(input)) {
      InstructionCursor cursor =
          new InstructionCursor(this, file, output, delimiters, dialect, remarks);
      for (List<Item> line : lines) {
        cursor.follow(line, values);
      }
    }
  }

  String name() {
    return name;
  }

  String observationName(int observation) {
    return observations.get(observation);
  }

  private void parseLine(String text, int number, String marker) {
    boolean continued = text.startsWith("&");
    List<Item> items = new ArrayList<>();
    int position = continued ? 1 : 0;
    while (position < text.length()) {
      int end = position + 1;
      if (text.startsWith(marker, position)) {
        int close = text.indexOf(marker, end);
        if (close <= end) {
          throw invalid(
              number,
              "A marker is empty or not closed. Write it as " + marker + "text" + marker + ".");
        }
        items.add(new Item(Kind.MARKER, number, text.substring(end, close), DUMMY, 0, 0));
        end = close + marker.length();
      } else if (!Character.isWhitespace(text.charAt(position))) {
        while (end < text.length()
            && !Character.isWhitespace(text.charAt(end))
            && !text.startsWith(marker, end)) {
          end++;
        }
        items.add(item(text.substring(position, end), number));
      }
      position = end;
    }
    if (continued && !lines.isEmpty()) {
      lines.get(lines.size() - 1).addAll(items);
    } else if (!text.isEmpty()) {
      if (continued || (items.get(0).kind() != Kind.LINES && items.get(0).kind() != Kind.MARKER)) {
        throw invalid(
            number,
            "Open the line with a line advance such as l1, a marker, or & after another line.");
      }
      lines.add(items);
    }
  }

  private Item item(String word, int line) {
    if (word.equalsIgnoreCase("w")) {
      return new Item(Kind.WHITESPACE, line, word, DUMMY, 0, 0);
    }
    Matcher match = MOVE.matcher(word);
    if (match.matches()) {
      int count = Integer.parseInt(match.group(2));
      if (count == 0) {
        throw invalid(line, "Lines and columns count from 1. Correct '" + word + "'.");
      }
      Kind kind = match.group(1).equalsIgnoreCase("l") ? Kind.LINES : Kind.TAB;
      return new Item(kind, line, word, DUMMY, count, count);
    }
    if (match.usePattern(FREE).matches()) {
      return new Item(Kind.FREE, line, word, observation(match.group(1), line), 0, 0);
    }
    if (!match.usePattern(RANGE).matches()) {
      throw invalid(
          line,
          "'"
              + word
              + "' is not an instruction. Use l2, w, t12, !name!, [name]5:12, (name)5:12 or a marker.");
    }
    int first = Integer.parseInt(match.group(3));
    int last = Integer.parseInt(match.group(4));
    if (first < 1 || last < first) {
      throw invalid(line, "The columns of '" + word + "' must start at 1 or more, and not fall.");
    }
    boolean fixed = match.group(1) != null;
    int observation = observation(match.group(fixed ? 1 : 2), line);
    return new Item(fixed ? Kind.FIXED : Kind.SEMI_FIXED, line, word, observation, first, last);
  }

  private int observation(String observationName, int line) {
    if (observationName.equalsIgnoreCase("dum")) {
      return DUMMY;
    }
    OptionalInt found = observations.find(observationName);
    if (found.isEmpty()) {
      throw invalid(
          line,
          "'"
              + observationName
              + "' is not among the observations ("
              + observations
              + "). Add it to them, or write 'dum' to skip the number.");
    }
    if (read.get(found.getAsInt())) {
      throw invalid(line, "'" + observationName + "' is read twice. Write 'dum' for one of them.");
    }
    read.set(found.getAsInt());
    return found.getAsInt();
  }

  private InvalidInputException invalid(int line, String message) {
    return new InvalidInputException(name + ", line " + line + ": " + message);
  }
}
