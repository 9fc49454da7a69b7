package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.util.List;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.plugins.external.format.Instructions.Item;
import org.rmlkit.plugins.external.format.Instructions.Kind;

/** A place in a simulator's output, which instructions move forward and never back. */
final class InstructionCursor {
  private final String instructions;
  private final String file;
  private final TextFile.Lines output;
  private final String delimiters;
  private String line = "";
  private int lineNumber;

  /** The count of characters used on this line, which is also the cursor's column. */
  private int used;

  InstructionCursor(String instructions, String file, TextFile.Lines output, String delimiters) {
    this.instructions = instructions;
    this.file = file;
    this.output = output;
    this.delimiters = " \t," + delimiters;
  }

  /** Follows one instruction line. */
  void follow(List<Item> items, OutputReader.Sink sink) throws IOException, RunFault {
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
            throw mismatch(item, "the rest of the line lacks this marker");
          }
        }
        case WHITESPACE -> {
          int blank = skip(used, false);
          if (blank == line.length()) {
            throw mismatch(item, "the rest of the line has no blank");
          }
          used = skip(blank, true);
        }
        case TAB -> {
          if (item.first() < used || item.first() > line.length()) {
            throw mismatch(item, "that column is behind the cursor or past the line's end");
          }
          used = item.first();
        }
        case FREE -> readFree(item, index + 1 < items.size() ? items.get(index + 1) : item, sink);
        case FIXED -> take(item, item.first() - 1, Math.min(item.last(), line.length()), sink);
        case SEMI_FIXED -> readSemiFixed(item, sink);
      }
    }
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

  private void readFree(Item item, Item following, OutputReader.Sink sink) throws RunFault {
    int start = skip(used, true);
    // After a comma marker, a second comma is an empty cell: skipping it would read its neighbour.
    if (used > 0 && line.charAt(used - 1) == ',' && line.substring(used, start).contains(",")) {
      if (item.observation() == Instructions.DUMMY) {
        return;
      }
      throw mismatch(item, "the cell is empty");
    }
    int end = skip(start, false);
    int marker = following.kind() == Kind.MARKER ? line.indexOf(following.text(), start + 1) : -1;
    take(item, start, marker < 0 ? end : Math.min(end, marker), sink);
  }

  private void readSemiFixed(Item item, OutputReader.Sink sink) throws RunFault {
    int start = skip(Math.max(used, item.first() - 1), true);
    if (start >= Math.min(item.last(), line.length())) {
      throw mismatch(item, "those columns hold nothing");
    }
    while (start > used && !isDelimiter(start - 1)) {
      start--;
    }
    take(item, start, skip(start, false), sink);
  }

  private void take(Item item, int start, int end, OutputReader.Sink sink) throws RunFault {
    if (start >= end) {
      throw mismatch(item, "the line ends too soon");
    }
    used = Math.max(used, end);
    if (item.observation() != Instructions.DUMMY) {
      String text = line.substring(start, end).strip();
      double value = SimulatorNumbers.parse(text);
      if (Double.isNaN(value)) {
        throw OutputReader.notANumber(file, place(item, "found '" + Excerpt.of(text) + "'"));
      }
      sink.at(item.observation(), value);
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
    int position = from;
    while (position < line.length() && isDelimiter(position) == delimiter) {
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
    return RunFault.failed(file + " does not match " + instructions, place(item, cause));
  }

  private String place(Item item, String cause) {
    return instructions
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
