package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.rmlkit.plugins.formula.Term.Known;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;
import org.rmlkit.spi.Settings;

/**
 * Compiles a formula by recursive descent:
 *
 * <pre>
 * sum     = product {("+" | "-") product}
 * product = signed {("*" | "/") signed}
 * signed  = ("+" | "-") signed | operand [("^" | "**") signed]
 * operand = number | "(" sum ")" | name "(" sum {"," sum} ")" | name ["[" sum "]"]
 * </pre>
 */
final class Parser {
  /** Far more than anyone writes, and far less than a thread's stack holds. */
  static final int MAX_DEPTH = 200;

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d++)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_.]*+|`[^`]++`");
  private static final Pattern NAME_AS_INDEX = Pattern.compile("(?:" + NAME + ")(?=\\s*+])");
  private static final Map<String, Double> CONSTANTS =
      Map.of("pi", Math.PI, "π", Math.PI, "e", Math.E);

  private final Cursor cursor;
  private final Compilation compilation;
  private final Scope scope;

  private Parser(Settings expression, Compilation compilation) {
    this.cursor = new Cursor(expression);
    this.compilation = compilation;
    this.scope = compilation.scope();
  }

  /** Adds the steps of an expression to a compilation. */
  static Term parse(Settings expression, Compilation compilation) {
    Parser parser = new Parser(expression, compilation);
    Term result = parser.sum();
    if (!parser.cursor.atEnd()) {
      throw parser.operatorExpected();
    }
    return result;
  }

  private Term sum() {
    Term result = product();
    while (cursor.sees("+") || cursor.sees("-")) {
      int start = cursor.position();
      Operation operation = takeEither("+", Operation.ADD, "-", Operation.SUBTRACT);
      result = apply(start, operation, result, product());
    }
    return result;
  }

  private Term product() {
    Term result = signed();
    while (cursor.sees("*") || cursor.sees("/")) {
      int start = cursor.position();
      Operation operation = takeEither("*", Operation.MULTIPLY, "/", Operation.DIVIDE);
      result = apply(start, operation, result, signed());
    }
    return result;
  }

  private Operation takeEither(
      String symbol, Operation meaning, String other, Operation otherwise) {
    if (cursor.take(symbol)) {
      return meaning;
    }
    cursor.take(other);
    return otherwise;
  }

  /** Every recursion passes through here, so this is where depth is counted. */
  private Term signed() {
    if (compilation.descend() > MAX_DEPTH) {
      throw cursor.errorHere("it is nested past the limit of " + MAX_DEPTH + ". Flatten it.");
    }
    Term result;
    if (cursor.take("-")) {
      Term negated = signed();
      result = compilation.builder().apply(Operation.NEGATE, negated, negated);
    } else if (cursor.take("+")) {
      result = signed();
    } else {
      result = operand();
      int start = cursor.position();
      if (cursor.take("^") || cursor.take("**")) {
        result = apply(start, Operation.POWER, result, signed());
      }
    }
    compilation.ascend();
    return result;
  }

  private Term operand() {
    int start = cursor.position();
    if (cursor.take("(")) {
      Term inner = sum();
      close(start);
      return inner;
    }
    Optional<String> number = cursor.take(NUMBER);
    if (number.isPresent()) {
      double value = Double.parseDouble(number.get().replace('d', 'e').replace('D', 'e'));
      if (Double.isInfinite(value)) {
        throw cursor.errorAt(start, "this number is too large. Keep it below 1.8e308.");
      }
      return Known.of(value);
    }
    String name = cursor.take(NAME).orElseThrow(this::operandExpected).replace("`", "");
    return cursor.sees("(") ? call(start, name) : variable(start, name);
  }

  private Term call(int start, String name) {
    Operation function = Operation.FUNCTIONS.get(name.toLowerCase(Locale.ROOT));
    if (function == null) {
      throw cursor.errorAt(
          start,
          "'%s' is not a function. %s"
              .formatted(
                  name,
                  scope.names().contains(name) || CONSTANTS.containsKey(name)
                      ? "To multiply, write '%s*('.".formatted(name)
                      : Spelling.advice(name, Operation.FUNCTIONS.keySet())));
    }
    int opening = cursor.position();
    cursor.take("(");
    List<Term> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (cursor.take(","));
    close(opening);
    boolean takesMore = function == Operation.MIN || function == Operation.MAX;
    if (takesMore ? arguments.size() < 2 : arguments.size() != function.arity()) {
      String wanted = function.arity() == 1 ? "one argument" : "two arguments";
      throw cursor.errorAt(
          start,
          "'%s' takes %s%s, not %s. A comma separates arguments; decimals take a point."
              .formatted(name, wanted, takesMore ? " or more" : "", arguments.size()));
    }
    Term result = arguments.get(0);
    for (Term argument : arguments.subList(function.arity() - 1, arguments.size())) {
      result = apply(start, function, result, argument);
    }
    return result;
  }

  private Term variable(int start, String name) {
    Optional<Term> defined = compilation.defined(name, cause -> cursor.errorAt(start, cause));
    if (defined.isPresent()) {
      return defined.get();
    }
    Optional<Parameter> parameter = scope.parameter(name);
    boolean isColumn = scope.hasExactColumn(name);
    if (parameter.isPresent()) {
      if (isColumn) {
        throw cursor.errorAt(
            start,
            "'" + name + "' is both a parameter and a column of the observations. Rename one.");
      }
      return compilation.builder().input(entries(start, parameter.get()));
    }
    Double constant = CONSTANTS.get(name);
    if (constant != null && !isColumn) {
      refuseDoubt(start, name);
      return Known.of(constant);
    }
    Term column =
        compilation.column(name).orElseThrow(() -> cursor.errorAt(start, unknownName(name)));
    if (column instanceof Known known) {
      refuseEmpty(start, known, name);
    }
    return column;
  }

  private void refuseEmpty(int start, Known cells, String column) {
    refuseNaN(start, cells, "the column '" + column + "' is empty", "Fill it, or remove that row.");
  }

  /** Letter case in a header means nothing elsewhere, so e may stand for an unused column E. */
  private void refuseDoubt(int start, String constant) {
    Optional<String> column = scope.findColumn(constant).filter(name -> !cursor.mentions(name));
    if (column.isPresent()) {
      throw cursor.errorAt(
          start,
          "'%s' may be the constant or the column '%s'. Write %s, or %s for the constant."
              .formatted(
                  constant,
                  column.get(),
                  column.get(),
                  constant.equals("e") ? "exp(1)" : "acos(-1)"));
    }
  }

  private String unknownName(String name) {
    if (Operation.FUNCTIONS.containsKey(name)) {
      return "'%s' is a function. Write its argument in parentheses: %s(...)."
          .formatted(name, name);
    }
    List<String> known = new ArrayList<>(compilation.definedNames());
    known.addAll(scope.names());
    known.addAll(List.of("pi", "e"));
    boolean needsQuotes = known.stream().anyMatch(other -> !NAME.matcher(other).matches());
    return "'%s' is neither a parameter nor a column of the observations. %s%s"
        .formatted(
            name,
            Spelling.advice(name, known),
            needsQuotes ? " Put a name with blanks or symbols between `backticks`." : "");
  }

  /** Reads the index after a parameter with a size, and returns its place in x for each row. */
  private int[] entries(int start, Parameter parameter) {
    String name = parameter.name();
    if (parameter.shape().isEmpty()) {
      if (cursor.sees("[")) {
        throw cursor.errorHere("'" + name + "' has no size. Remove the index.");
      }
      return new int[] {parameter.offset()};
    }
    String range =
        "'%s' has %s entries, from %s[0] to %s[%s]."
            .formatted(name, parameter.size(), name, name, parameter.size() - 1);
    Optional<Term> index =
        cursor.take("[") ? Optional.of(compilation.asIndex(this::index)) : Optional.empty();
    if (!(index.orElse(null) instanceof Known known) || !cursor.take("]")) {
      throw cursor.errorAt(
          start, range + " Name one in brackets, by a number or by a column of the observations.");
    }
    int[] entries = new int[known.values().length];
    for (int row = 0; row < entries.length; row++) {
      double value = known.at(row);
      if (value != Math.rint(value) || value < 0 || value >= parameter.size()) {
        throw cursor.errorAt(start, range + " " + wrongIndex(known, row, parameter));
      }
      entries[row] = parameter.offset() + (int) value;
    }
    return entries;
  }

  /** Reads what stands between the brackets, where a column of names counts as their numbers. */
  private Term index() {
    int start = cursor.position();
    Optional<String> column =
        cursor
            .peek(NAME_AS_INDEX)
            .map(name -> name.replace("`", ""))
            .filter(name -> scope.parameter(name).isEmpty());
    Optional<Known> codes = column.flatMap(compilation::nameCodes);
    if (codes.isEmpty()) {
      return sum();
    }
    cursor.take(NAME);
    refuseEmpty(start, codes.get(), column.get());
    return codes.get();
  }

  private String wrongIndex(Known index, int row, Parameter parameter) {
    double value = index.at(row);
    String shown = value == (long) value ? Long.toString((long) value) : Double.toString(value);
    boolean countsFromOne =
        value == parameter.size() && Arrays.stream(index.values()).allMatch(each -> each >= 1);
    return "But the index is %s for %s. %s"
        .formatted(
            shown,
            compilation.describeRow(row),
            countsFromOne
                ? "If your numbers start at 1, subtract 1 in the brackets."
                : "Give a whole number in that range, or change 'size'.");
  }

  private Term apply(int start, Operation operation, Term left, Term right) {
    Term result = compilation.builder().apply(operation, left, right);
    if (result instanceof Known known) {
      refuseNaN(
          start,
          known,
          "whatever the parameters are, this is undefined",
          "Correct the formula or the data.");
    }
    return result;
  }

  /** An infinity may still cancel, as in exp(-1/t), but a NaN would make every run fail. */
  private void refuseNaN(int start, Known known, String cause, String remedy) {
    for (int row = 0; row < known.values().length; row++) {
      if (Double.isNaN(known.at(row))) {
        throw cursor.errorAt(
            start, "%s for %s. %s".formatted(cause, compilation.describeRow(row), remedy));
      }
    }
  }

  private void close(int opening) {
    if (!cursor.take(")")) {
      throw cursor.atEnd()
          ? cursor.errorAt(opening, "this '(' is never closed. Add a ')'.")
          : operatorExpected();
    }
  }

  private InvalidInputException operandExpected() {
    String cause =
        cursor.atEnd() ? "it ends too early" : cursor.describeNext() + " is out of place";
    return cursor.errorHere(cause + ". Put a number, a name or '(' here.");
  }

  private InvalidInputException operatorExpected() {
    if (cursor.sees(")")) {
      return cursor.errorHere("this ')' closes nothing. Remove it, or add a '('.");
    }
    if (cursor.sees("(") || cursor.sees(NAME) || cursor.sees(NUMBER)) {
      return cursor.errorHere("an operator is missing. To multiply, write '*'.");
    }
    String remedy = "Put one of + - * / ^ here.";
    if (cursor.sees(",")) {
      remedy = "Write decimals with a point.";
    } else if (cursor.sees("=")) {
      remedy = "Write only the right-hand side.";
    }
    return cursor.errorHere(cursor.describeNext() + " is out of place. " + remedy);
  }
}
