package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Instructions.Item;
import org.rmlkit.plugins.external.format.Instructions.Kind;

/** A place in a simulator's output, which instructions move forward and never back. */
final class InstructionCursor {
  /** Hears of the places where the dialect matters. */
  interface Remarks {
    default void wMetComma() {}

    /** PEST++ reads a value here that is probably not the one meant. */
    default void doubt(String where) {}
  }

  private final Instructions instructions;
  private final String file;
  private final TextFile.Lines output;
  private final String blanks;
  private final String delimiters;
  private final boolean likePestPlusPlus;
  private final Remarks remarks;
  private String line = "";
  private int lineNumber;

  /** The count of characters used on this line, which is also the cursor's column. */
  private int used;

  InstructionCursor(
      Instructions instructions,
      String file,
      TextFile.Lines output,
      String delimiters,
      Instructions.Dialect dialect,
      Remarks remarks) {
    this.instructions = instructions;
    this.file = file;
    this.output = output;
    blanks = " \t" + delimiters;
    this.delimiters = blanks + ",";
    likePestPlusPlus = dialect == Instructions.Dialect.PEST_PLUS_PLUS;
    this.remarks = remarks;
  }

  /** Follows one instruction line. */
  void follow(List<Item> items, Map<Integer, Double> values) throws IOException, RunFault {
    boolean done = false;
    while (!done) {
      done = tryOnce(items, values);
    }
  }

  /** Returns false if a marker is missing before any read, where PEST++ starts the line again. */
  private boolean tryOnce(List<Item> items, Map<Integer, Double> values)
      throws IOException, RunFault {
    boolean hasRead = false;
    for (int index = searchLeadingMarkers(items); index < items.size(); index++) {
      Item item = items.get(index);
      switch (item.kind()) {
        case LINES -> {
          for (int count = 0; count < item.first(); count++) {
            nextLine(item);
          }
        }
        case MARKER -> {
          if (!skipPast(item)) {
            if (likePestPlusPlus && !hasRead) {
              return false;
            }
            throw mismatch(item, "the rest of the line lacks this marker");
          }
        }
        case WHITESPACE -> skipToNextWord(item);
        case TAB -> {
          if (item.first() < used || item.first() > line.length()) {
            throw mismatch(item, "that column is behind the cursor or past the line's end");
          }
          used = item.first();
        }
        case FREE -> readFree(item, index + 1 < items.size() ? items.get(index + 1) : item, values);
        case FIXED -> take(item, item.first() - 1, Math.min(item.last(), line.length()), values);
        case SEMI_FIXED -> readSemiFixed(item, values);
      }
      hasRead |=
          item.kind() == Kind.FREE || item.kind() == Kind.FIXED || item.kind() == Kind.SEMI_FIXED;
    }
    return true;
  }

  private void skipToNextWord(Item item) throws RunFault {
    String gaps = likePestPlusPlus ? blanks : delimiters;
    int gap = skip(used, gaps, false);
    if (gap == line.length()) {
      throw mismatch(item, "the rest of the line has no blank");
    }
    int word = skip(gap, gaps, true);
    if (line.substring(used, word).contains(",")) {
      remarks.wMetComma();
    }
    used = word;
  }

  /**
   * Finds the next line that holds all the markers that open the items, and returns their count.
   */
  private int searchLeadingMarkers(List<Item> items) throws IOException, RunFault {
    int count = (int) items.stream().takeWhile(item -> item.kind() == Kind.MARKER).count();
    int matched = 0;
    while (matched < count) {
      nextLine(items.get(0));
      matched = 0;
      while (matched < count && skipPast(items.get(matched))) {
        matched++;
      }
    }
    return count;
  }

  private void readFree(Item item, Item following, Map<Integer, Double> values) throws RunFault {
    int start = skip(used, true);
    if (likePestPlusPlus && item.observation() == Instructions.DUMMY) {
      // PEST++ discards the whole of the next word, whatever empty cells or markers say.
      take(item, start, skip(start, false), values);
      return;
    }
    // After a comma marker, a second comma is an empty cell: skipping it would read its neighbour.
    if (used > 0 && line.charAt(used - 1) == ',' && line.substring(used, start).contains(",")) {
      if (item.observation() == Instructions.DUMMY) {
        return;
      }
      if (!likePestPlusPlus) {
        throw mismatch(item, "the cell is empty");
      }
      remarks.doubt(place(item, "the cell is empty, and the next one is read"));
    }
    int end = skip(start, false);
    int marker = following.kind() == Kind.MARKER ? line.indexOf(following.text(), start + 1) : -1;
    take(item, start, marker < 0 ? end : Math.min(end, marker), values);
  }

  private void readSemiFixed(Item item, Map<Integer, Double> values) throws RunFault {
    int start = skip(Math.max(used, item.first() - 1), true);
    if (start >= Math.min(item.last(), line.length())) {
      throw mismatch(item, "those columns hold nothing");
    }
    if (likePestPlusPlus && start > used && !isDelimiter(start - 1)) {
      remarks.doubt(place(item, "the columns start inside a word, whose beginning is not read"));
    }
    while (!likePestPlusPlus && start > used && !isDelimiter(start - 1)) {
      start--;
    }
    take(item, start, skip(start, false), values);
  }

  private void take(Item item, int start, int end, Map<Integer, Double> values) throws RunFault {
    if (start >= end) {
      throw mismatch(item, "the line ends too soon");
    }
    used = Math.max(used, end);
    if (item.observation() != Instructions.DUMMY) {
      String text = line.substring(start, end).strip();
      double value = SimulatorNumbers.parse(text);
      if (Double.isNaN(value)) {
        throw OutputReader.notANumber(
            file,
            instructions.observationName(item.observation()),
            place(item, "found '" + Excerpt.of(text) + "'"));
      }
      values.put(item.observation(), value);
    }
  }

  private boolean skipPast(Item marker) {
    int found = line.indexOf(marker.text(), used);
    if (found >= 0) {
      used = found + marker.text().length();
    }
    return found >= 0;
  }

  /** Returns the first position from here that is not of the kind to skip. */
  private int skip(int from, boolean delimiter) {
    return skip(from, delimiters, delimiter);
  }

  private int skip(int from, String set, boolean member) {
    int position = from;
    while (position < line.length() && (set.indexOf(line.charAt(position)) >= 0) == member) {
      position++;
    }
    return position;
  }

  private boolean isDelimiter(int position) {
    return delimiters.indexOf(line.charAt(position)) >= 0;
  }

  private void nextLine(Item item) throws IOException, RunFault {
    String next = output.next();
    if (next == null) {
      throw mismatch(item, "the file ends");
    }
    line = next;
    lineNumber++;
    used = 0;
  }

  private RunFault mismatch(Item item, String cause) {
    String observation =
        item.observation() == Instructions.DUMMY
            ? ""
            : " at " + instructions.observationName(item.observation());
    return RunFault.failed(
        file + " does not match " + instructions.name() + observation, place(item, cause));
  }

  private String place(Item item, String cause) {
    return instructions.name()
        + ", line "
        + item.line()
        + ", at '"
        + item.text()
        + "': "
        + cause
        + ". Line "
        + lineNumber
        + " of "
        + file
        + " is: "
        + Excerpt.of(line);
  }
}
