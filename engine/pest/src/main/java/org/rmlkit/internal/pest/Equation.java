package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.spi.InvalidInputException;

/**
 * An item of prior information, such as {@code 2 * log(k) - 1 * s = 0.3}.
 *
 * @param linear the factor on each parameter
 * @param logarithmic the factor on each parameter's logarithm to base 10
 */
record Equation(String name, Map<String, Double> linear, Map<String, Double> logarithmic) {
  private static final Pattern TERM =
      Pattern.compile(
          "(?i)\\s*+([-+]?)\\s*+([^\\s*]++)\\s*+\\*\\s*+(?:log\\s*+\\(\\s*+([^\\s)]++)\\s*+\\)|(\\S++))\\s*+");
  private static final Pattern CLASSIC =
      Pattern.compile("(\\S++)\\s++([^=]*+=\\s*+\\S++)\\s++(\\S++)\\s*+(\\S*+).*");
  private static final List<String> COLUMNS = List.of("pilbl", "equation", "weight", "obgnme");

  /** Hands over each item of both forms of the section. */
  static void forEachItem(ControlFile control, Notes notes, Consumer<Fields> reader) {
    List<Line> joined = new ArrayList<>();
    for (Line line : control.section("prior information")) {
      if (line.text().startsWith("&") && !joined.isEmpty()) {
        Line start = joined.remove(joined.size() - 1);
        joined.add(
            new Line(start.file(), start.number(), start.text() + " " + line.text().substring(1)));
      } else {
        joined.add(line);
      }
    }
    for (Line line : joined) {
      Matcher parts = CLASSIC.matcher(line.text());
      if (!parts.matches()) {
        throw line.invalid("Write prior information as: pi1 1.0 * log(k) = 0.3 WEIGHT GROUP.");
      }
      reader.accept(
          Fields.of(
              line,
              COLUMNS,
              IntStream.rangeClosed(1, COLUMNS.size()).mapToObj(parts::group).toList()));
    }
    ExternalTable.forEachRow(control, "prior information", COLUMNS, notes, reader);
  }

  /** Reads an item's left side. */
  static Equation of(Fields item, ParameterSection parameters) {
    Equation equation =
        new Equation(item.required("pilbl"), new LinkedHashMap<>(), new LinkedHashMap<>());
    String terms = side(item, 0);
    Matcher term = TERM.matcher(terms);
    for (int end = 0; end < terms.length(); end = term.end()) {
      if (!term.region(end, terms.length()).lookingAt()) {
        throw unreadable(item);
      }
      double factor = (term.group(1).equals("-") ? -1 : 1) * number(term.group(2), item);
      boolean isLog = term.group(3) != null;
      (isLog ? equation.logarithmic : equation.linear)
          .merge(parameters.spelling(term.group(isLog ? 3 : 4), item), factor, Double::sum);
    }
    return equation;
  }

  /** Reads an item's right side. */
  static double value(Fields item) {
    return number(side(item, 1), item);
  }

  private static String side(Fields item, int index) {
    String[] sides = item.required("equation").split("=", -1);
    if (sides.length != 2 || sides[index].isBlank()) {
      throw unreadable(item);
    }
    return sides[index].strip();
  }

  private static double number(String text, Fields item) {
    double value = NumberText.parse(text);
    if (!Double.isFinite(value)) {
      throw unreadable(item);
    }
    return value;
  }

  private static InvalidInputException unreadable(Fields item) {
    return item.invalid(
        "Cannot read the equation "
            + quote(item.text("equation"))
            + ". Write it like 2.0 * log(k) - 1.0 * s = 0.3, with a factor on each term.");
  }

  /** Returns it as an item of the model's {@code outputs}. */
  String asOutput() {
    return "{name: "
        + Yaml.text(name)
        + factors("linear", linear)
        + factors("log10", logarithmic)
        + "}";
  }

  private static String factors(String key, Map<String, Double> factors) {
    return factors.isEmpty()
        ? ""
        : factors.entrySet().stream()
            .map(term -> Yaml.text(term.getKey()) + ": " + Yaml.exact(term.getValue()))
            .collect(Collectors.joining(", ", ", " + key + ": {", "}"));
  }
}
