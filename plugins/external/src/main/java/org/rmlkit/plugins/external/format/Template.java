package org.rmlkit.plugins.external.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.plugins.external.call.RunFault;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/** An input file with places for numbers: {@code {{name}}} placeholders, or PEST's fields. */
public final class Template {
  private static final Pattern PEST_HEADER =
      Pattern.compile("(?i)[ \\t]*[pj]tf(?![\\p{Alnum}_])[ \\t]*([^\\r\\n]*)(?:\\r\\n?|\\n|$)");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{([^{}\\r\\n]+)}}");

  /** Other text in double braces, such as a matrix in C, is left as it is. */
  private static final Pattern LIKE_A_NAME = Pattern.compile("[\\p{L}_][^,;\"=]*");

  private interface Part {
    String render(double[] values) throws RunFault;
  }

  private final String name;
  private final String text;
  private final InputNumbers slots;
  private final List<Part> parts = new ArrayList<>();
  private int copied;

  /** Parses a template and registers its fields with the slots. */
  public Template(String name, String text, InputNumbers slots) {
    this.name = name;
    this.text = text;
    this.slots = slots;
    Matcher header = PEST_HEADER.matcher(text);
    if (header.lookingAt()) {
      copied = header.end();
      parseFields(header.group(1).strip());
    } else {
      parsePlaceholders();
    }
    String rest = text.substring(copied);
    parts.add(values -> rest);
  }

  public String render(double[] values) throws RunFault {
    StringBuilder result = new StringBuilder(text.length());
    for (Part part : parts) {
      result.append(part.render(values));
    }
    return result.toString();
  }

  /** Writes a line for each run of cells along a field's first axis, or else for each number. */
  public static String array(Parameter parameter, double[] values) {
    int perLine = parameter.shape().size() > 1 ? parameter.shape().get(0) : 1;
    StringBuilder text = new StringBuilder();
    for (int entry = 0; entry < parameter.size(); entry++) {
      if (entry > 0) {
        text.append(entry % perLine == 0 ? '\n' : ' ');
      }
      text.append(EntryText.of(parameter, values[parameter.offset() + entry]));
    }
    return text.toString();
  }

  private void parseFields(String marker) {
    if (marker.length() != 1 || Character.isLetterOrDigit(marker.charAt(0))) {
      throw invalid(0, "Write 'ptf', a blank and one marker that is no letter or digit: ptf ~");
    }
    for (int start = text.indexOf(marker, copied);
        start >= 0;
        start = text.indexOf(marker, copied)) {
      int end = text.indexOf(marker, start + 1) + 1;
      String inside = end == 0 ? "\n" : text.substring(start + 1, end - 1);
      if (inside.contains("\n") || inside.contains("\r")) {
        throw invalid(
            start,
            "A field opens with "
                + marker
                + " and does not close on its line. Close it, or choose a marker that the file"
                + " does not otherwise hold.");
      }
      int slot = slot(inside.strip(), start);
      int width = end - start;
      slots.use(slot, width);
      replace(start, end, values -> slots.fit(slot, values[slot], width));
    }
  }

  private void parsePlaceholders() {
    Matcher match = PLACEHOLDER.matcher(text);
    while (match.find()) {
      String inside = match.group(1).strip();
      boolean known = slots.names().find(inside).isPresent();
      Optional<Parameter> whole = slots.parameter(inside);
      if (!known && whole.isPresent()) {
        slots.use(whole.get());
        replace(match.start(), match.end(), values -> array(whole.get(), values));
      } else if (known || LIKE_A_NAME.matcher(inside).matches()) {
        int slot = slot(inside, match.start());
        slots.use(slot, InputNumbers.UNLIMITED);
        replace(match.start(), match.end(), values -> slots.exact(slot, values[slot]));
      }
    }
  }

  private int slot(String parameter, int position) {
    return slots
        .names()
        .find(parameter)
        .orElseThrow(
            () ->
                invalid(
                    position,
                    "'"
                        + parameter
                        + "' is not a parameter. Declare it, or use one of "
                        + slots.names()
                        + "."));
  }

  private void replace(int start, int end, Part part) {
    String before = text.substring(copied, start);
    parts.add(values -> before);
    parts.add(part);
    copied = end;
  }

  private InvalidInputException invalid(int position, String message) {
    long line = (text.substring(0, position) + ".").lines().count();
    return new InvalidInputException(name + ", line " + line + ": " + message);
  }
}
