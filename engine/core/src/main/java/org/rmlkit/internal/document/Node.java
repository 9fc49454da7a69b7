package org.rmlkit.internal.document;

import static org.rmlkit.internal.table.Wording.quote;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.table.NumberText;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;

/**
 * A value of a problem, with its place. A single value stays text until a reader asks for a form,
 * so that a parameter may be named {@code no}. A key without a value counts as absent.
 */
public final class Node implements Settings {
  private static final Set<String> NOTHING = Set.of("", "~", "null", "Null", "NULL");
  private static final Pattern WHOLE = Pattern.compile("[-+]?(0|[1-9][0-9]{0,17})");
  private static final Pattern GROUPED = Pattern.compile("[0-9]{1,3}(_[0-9]{3}){1,6}");

  private final Origin origin;
  private final int line;
  private final Object content;
  private @Nullable Node parent;
  private @Nullable Node original;

  private record Mapping(Map<String, Node> entries) {}

  private record Sequence(List<Node> items) {}

  private record Quoted(String text) {}

  private Node(Origin origin, int line, Object content) {
    this.origin = origin;
    this.line = line;
    this.content = content;
  }

  static Node mapping(Origin origin, int line) {
    return new Node(origin, line, new Mapping(new LinkedHashMap<>(8)));
  }

  static Node list(Origin origin, int line) {
    return new Node(origin, line, new Sequence(new ArrayList<>(4)));
  }

  /** Makes a single value; a quoted one is text in {@link #asPlain}, whatever it looks like. */
  public static Node scalar(Origin origin, int line, String text, boolean quoted) {
    return new Node(origin, line, quoted ? new Quoted(text) : text);
  }

  /** Wraps a model or a transform that a Java caller made. */
  static Node ready(Origin origin, Object value) {
    return new Node(origin, 0, value);
  }

  public Origin origin() {
    return origin;
  }

  public int line() {
    return line;
  }

  public <T> Optional<T> asReady(Class<T> type) {
    return type.isInstance(content) ? Optional.of(type.cast(content)) : Optional.empty();
  }

  /** Returns the entries, those without a value too. */
  public Map<String, Node> entries() {
    if (content instanceof Mapping mapping) {
      return Collections.unmodifiableMap(mapping.entries());
    }
    throw invalid("Expected keys with values, as in {key: value}, but found " + form() + ".");
  }

  public List<Node> items() {
    return content instanceof Sequence sequence
        ? Collections.unmodifiableList(sequence.items())
        : List.of(this);
  }

  public void put(String key, Node value) {
    value.parent = this;
    ((Mapping) content).entries().put(key, value);
  }

  public void remove(String key) {
    ((Mapping) content).entries().remove(key);
  }

  /** Replaces an item, or appends one if the index is the list's length. */
  void set(int index, Node item) {
    item.parent = this;
    List<Node> items = ((Sequence) content).items();
    if (index == items.size()) {
      items.add(item);
    } else {
      items.set(index, item);
    }
  }

  void add(Node item) {
    set(items().size(), item);
  }

  void removeItem(int index) {
    ((Sequence) content).items().remove(index);
  }

  /** Returns a deep copy that has no parent yet. */
  Node copy() {
    Node copy;
    if (isMapping()) {
      copy = mapping(origin, line);
      entries().forEach((key, value) -> copy.put(key, value.copy()));
    } else if (isList()) {
      copy = list(origin, line);
      items().forEach(item -> copy.add(item.copy()));
    } else {
      copy = new Node(origin, line, content);
    }
    return copy;
  }

  boolean hasSameContent(Node other) {
    if (isMapping() && other.isMapping()) {
      return entries().keySet().equals(other.entries().keySet())
          && keys().equals(other.keys())
          && keys().stream().allMatch(key -> get(key).hasSameContent(other.get(key)));
    }
    if (isList() && other.isList()) {
      return items().size() == other.items().size()
          && IntStream.range(0, items().size())
              .allMatch(i -> items().get(i).hasSameContent(other.items().get(i)));
    }
    return content.equals(other.content);
  }

  /** Returns a copy to change, whose messages name the same place. */
  public Node standIn() {
    Node copy = copy();
    copy.original = this;
    return copy;
  }

  public Optional<Node> child(String key) {
    return Optional.ofNullable(entries().get(key)).filter(value -> !value.isNothing());
  }

  @Override
  public Node get(String key) {
    return child(key).orElseThrow(() -> invalid("The key " + quote(key) + " is missing. Add it."));
  }

  public boolean isNothing() {
    return content instanceof String text && NOTHING.contains(text);
  }

  public boolean isScalar() {
    return content instanceof String || content instanceof Quoted;
  }

  public boolean isNumber() {
    return isScalar() && !Double.isNaN(parsed());
  }

  @Override
  public boolean isMapping() {
    return content instanceof Mapping;
  }

  @Override
  public boolean isList() {
    return content instanceof Sequence;
  }

  @Override
  public List<String> keys() {
    return entries().keySet().stream().filter(this::has).toList();
  }

  @Override
  public Optional<Settings> find(String key) {
    return child(key).map(Settings.class::cast);
  }

  @Override
  public List<Settings> asList() {
    return Collections.unmodifiableList(items());
  }

  @Override
  public String asText() {
    if (content instanceof Quoted quoted) {
      return quoted.text();
    }
    if (content instanceof String text) {
      return text;
    }
    throw invalid(
        "Expected a single value, but found " + form() + ". Put text with brackets in quotes.");
  }

  private String digits() {
    String text = asText().strip();
    return text.indexOf('_') > 0 && GROUPED.matcher(text).matches() ? text.replace("_", "") : text;
  }

  private double parsed() {
    return NumberText.parse(digits());
  }

  @Override
  public double asNumber() {
    double value = isScalar() ? parsed() : Double.NaN;
    if (!Double.isFinite(value)) {
      boolean hasComma = isScalar() && asText().indexOf(',') >= 0;
      throw invalid(
          "Expected a finite number, but found "
              + form()
              + (hasComma
                  ? ". Write it with a decimal point and no thousands separator."
                  : ". Write a number such as 2.5 or 1e-6."));
    }
    return value;
  }

  @Override
  public int asInteger() {
    return (int) asWhole(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  /** Returns a whole number between two bounds, inclusive. */
  public long asWhole(long least, long most) {
    double rounded = asNumber();
    // A double cannot hold every long.
    BigDecimal value =
        digits().matches("[-+]?[0-9]{1,30}")
            ? new BigDecimal(digits())
            : BigDecimal.valueOf(rounded);
    if (rounded != Math.rint(rounded)) {
      throw invalid(asText() + " is not a whole number. Give a whole number.");
    }
    if (value.compareTo(BigDecimal.valueOf(least)) < 0) {
      throw invalid(quote(asText()) + " is too small. Give " + least + " or more.");
    }
    if (value.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw invalid(quote(asText()) + " is past the limit. Give " + most + " or less.");
    }
    return value.longValue();
  }

  @Override
  public boolean asFlag() {
    return switch (isScalar() ? asText().toLowerCase(Locale.ROOT) : "") {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw invalid("Found " + form() + ". Write true or false.");
    };
  }

  @Override
  public Path asPath() {
    try {
      return origin.baseFolder().resolve(asText());
    } catch (InvalidPathException e) {
      throw invalid(
          form() + " is not a path on this system (" + e.getReason() + "). Rename the file.");
    }
  }

  @Override
  public Object asPlain() {
    if (isMapping()) {
      Map<String, Object> plain = new LinkedHashMap<>();
      keys().forEach(key -> plain.put(key, get(key).asPlain()));
      return plain;
    }
    if (isList()) {
      return items().stream().map(Node::asPlain).toList();
    }
    if (!(content instanceof String text)) {
      return isScalar() ? asText() : content.getClass().getName();
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return asFlag();
    }
    if (WHOLE.matcher(text).matches()) {
      return Long.valueOf(text);
    }
    // Text such as 007, 2d3 or a long serial number would not survive as a double.
    boolean isDecimal = text.chars().anyMatch(letter -> ".eE".indexOf(letter) >= 0);
    return isDecimal && Double.isFinite(parsed()) ? (Object) parsed() : text;
  }

  @Override
  public InvalidInputException invalid(String message) {
    return new InvalidInputException(place() + ": " + message);
  }

  /** Names the file, the line and the key, as in "a.yaml, line 3, parameters.T.prior". */
  public String place() {
    String path = origin.isOverride() ? "" : path();
    return origin.at(line) + (path.isEmpty() ? "" : ", " + path);
  }

  private String path() {
    if (original != null) {
      return original.path();
    }
    if (parent == null) {
      return "";
    }
    String above = parent.path();
    if (parent.isList()) {
      Optional<Node> name = isMapping() ? child("name").filter(Node::isScalar) : Optional.empty();
      return name.isPresent()
          ? above + "." + Wording.printable(name.get().asText())
          : above + "[" + parent.items().indexOf(this) + "]";
    }
    Map<String, Node> siblings = parent.entries();
    return siblings.keySet().stream()
        .filter(key -> equals(siblings.get(key)))
        .findFirst()
        .map(key -> (above.isEmpty() ? "" : above + ".") + Wording.printable(key))
        .orElse(above);
  }

  private String form() {
    if (isScalar()) {
      return asText().isEmpty() ? "nothing" : quote(asText());
    }
    return isMapping() ? "a mapping" : isList() ? "a list" : "a " + content.getClass().getName();
  }
}
