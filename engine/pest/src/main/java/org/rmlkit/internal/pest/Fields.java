package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;

import java.util.List;
import java.util.Locale;
import org.rmlkit.spi.InvalidInputException;

/** One item of a section: a line of the control file, or a row of an external table. */
interface Fields {
  /** Returns a field, or "" if the item lacks it. */
  String text(String name);

  /** Returns a field as a number, or NaN if the item lacks it. */
  double optionalNumber(String name);

  /** Returns an exception whose message starts with the item's file and line. */
  InvalidInputException invalid(String message);

  default String required(String name) {
    if (text(name).isEmpty()) {
      throw missing(name);
    }
    return text(name);
  }

  default double number(String name) {
    double value = optionalNumber(name);
    if (Double.isNaN(value)) {
      throw missing(name);
    }
    return value;
  }

  default double number(String name, double fallback) {
    double value = optionalNumber(name);
    return Double.isNaN(value) ? fallback : value;
  }

  private InvalidInputException missing(String name) {
    return invalid(name.toUpperCase(Locale.ROOT) + " is missing. Add it.");
  }

  /** Reads a line whose words are these fields, of which the first {@code least} must be there. */
  static Fields of(Line line, List<String> names, int least, Notes notes) {
    List<String> words = line.words();
    if (words.size() > names.size()) {
      notes.dropped("Words after the last field, on the lines of", words.get(0));
    }
    if (words.size() < least) {
      throw line.invalid(
          "The line has "
              + count(words.size(), "field")
              + ". Write "
              + String.join(" ", names).toUpperCase(Locale.ROOT)
              + ", with blanks between them.");
    }
    return of(line, names, words);
  }

  /** Gives names to the parts of a line. */
  static Fields of(Line line, List<String> names, List<String> words) {
    return new Fields() {
      @Override
      public String text(String name) {
        int index = names.indexOf(name);
        return index >= 0 && index < words.size() ? words.get(index) : "";
      }

      @Override
      public double optionalNumber(String name) {
        return text(name).isEmpty()
            ? Double.NaN
            : line.number(text(name), name.toUpperCase(Locale.ROOT));
      }

      @Override
      public InvalidInputException invalid(String message) {
        return line.invalid(message);
      }
    };
  }
}
