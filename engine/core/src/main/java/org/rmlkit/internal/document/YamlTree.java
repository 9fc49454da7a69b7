package org.rmlkit.internal.document;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.spi.InvalidInputException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Builds nodes from YAML's events. It resolves no types and constructs no objects. */
final class YamlTree {
  private static final Pattern LIMIT = Pattern.compile(">[-+]?[1-9]");

  private final String text;
  private final Origin origin;
  private final Parser parser;
  private final TreeBuilder builder;
  private final Map<String, Node> anchors = new HashMap<>();
  private int aliasCount;
  private long aliasedCharacters;

  private YamlTree(String text, Origin origin) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(Integer.MAX_VALUE);
    this.text = text;
    this.origin = origin;
    this.parser = new ParserImpl(new StreamReader(text), options);
    this.builder = new TreeBuilder(origin);
  }

  static Node parse(String text, Origin origin) {
    try {
      return new YamlTree(text, origin).document();
    } catch (MarkedYAMLException e) {
      throw syntaxError(e, origin);
    } catch (ReaderException e) {
      throw origin.invalid(
          TextFiles.lineAt(text, text.indexOf(e.getCodePoint())),
          "YAML does not allow the character with the code " + e.getCodePoint() + ". Delete it.");
    } catch (YAMLException | NumberFormatException e) {
      throw origin.invalid(0, "This is not valid YAML: " + e.getMessage() + ". Correct it.");
    }
  }

  private static InvalidInputException syntaxError(MarkedYAMLException e, Origin origin) {
    Mark mark = e.getProblemMark();
    Mark start = e.getContextMark();
    String context =
        e.getContext() == null || start == null || start.getLine() == mark.getLine()
            ? ""
            : " (" + e.getContext() + " that starts on line " + (start.getLine() + 1) + ")";
    return origin.invalid(
        mark.getLine() + 1,
        "This is not valid YAML at column "
            + (mark.getColumn() + 1)
            + ": "
            + e.getProblem()
            + context
            + ". Check the indentation and the brackets, and put quotes around text that holds"
            + " any of : , [ ] { } # or starts with a sign such as *, % or >.");
  }

  private Node document() {
    parser.getEvent();
    Node root = Node.scalar(origin, 0, "", false);
    while (parser.checkEvent(Event.ID.DocumentStart)) {
      int line = lineOf(parser.getEvent());
      Node next = value(0, 0);
      parser.getEvent();
      if (root.isNothing()) {
        root = next;
      } else if (!next.isNothing()) {
        throw origin.invalid(line, "A second document starts here. Keep one problem in a file.");
      }
    }
    return root;
  }

  private Node value(int depth, int keyLine) {
    Event event = parser.getEvent();
    // A block that starts below its key is known to the user by the key's line.
    int line = keyLine > 0 ? keyLine : lineOf(event);
    if (event instanceof AliasEvent alias) {
      return expand(alias.getAnchor(), line, depth);
    }
    builder.admit(line, depth);
    Node node;
    if (event instanceof ScalarEvent scalar) {
      node = Node.scalar(origin, line, textOf(scalar), !scalar.isPlain());
    } else if (event.is(Event.ID.SequenceStart)) {
      node = Node.list(origin, line);
      while (!parser.checkEvent(Event.ID.SequenceEnd)) {
        node.add(value(depth + 1, 0));
      }
      parser.getEvent();
    } else {
      node = mapping(line, depth);
    }
    String anchor = ((NodeEvent) event).getAnchor();
    if (anchor != null) {
      anchors.put(anchor, node);
    }
    return node;
  }

  /** To YAML an unquoted limit such as >3 starts a block of text, and would vanish as empty. */
  private String textOf(ScalarEvent scalar) {
    if (scalar.isFolded() && scalar.getValue().isBlank()) {
      Matcher limit =
          LIMIT
              .matcher(text)
              .region(text.offsetByCodePoints(0, scalar.getStartMark().getIndex()), text.length());
      if (limit.lookingAt()) {
        return limit.group();
      }
    }
    return scalar.getValue();
  }

  private Node mapping(int line, int depth) {
    Node mapping = Node.mapping(origin, line);
    List<Node> merged = new ArrayList<>();
    while (!parser.checkEvent(Event.ID.MappingEnd)) {
      Event event = parser.getEvent();
      if (!(event instanceof ScalarEvent key)) {
        throw origin.invalid(
            lineOf(event), "A key must be a single word. Put text with braces in quotes.");
      }
      Node value = value(depth + 1, lineOf(key));
      if (key.isPlain() && key.getValue().equals("<<")) {
        merged.addAll(value.items());
      } else {
        builder.put(mapping, key.getValue(), lineOf(key), value);
      }
    }
    parser.getEvent();
    for (Node defaults : merged) {
      defaults
          .entries()
          .forEach(
              (key, value) -> {
                if (!mapping.entries().containsKey(key)) {
                  mapping.put(key, value);
                }
              });
    }
    return mapping;
  }

  private Node expand(String anchor, int line, int depth) {
    Node original = anchors.get(anchor);
    if (original == null) {
      throw origin.invalid(
          line,
          "No complete value above has the anchor "
              + quote("&" + anchor)
              + ". Define it first, or put text that starts with * in quotes.");
    }
    if (++aliasCount > Limits.ALIASES) {
      throw origin.invalid(
          line,
          "The file has more aliases than the limit of "
              + count(Limits.ALIASES, "use")
              + ". Use 'size' for parameters that share a prior.");
    }
    admitAll(original, line, depth);
    return original.copy();
  }

  private void admitAll(Node node, int line, int depth) {
    builder.admit(line, depth);
    aliasedCharacters += node.isScalar() ? node.asText().length() : 0;
    if (aliasedCharacters > Limits.ALIASED_CHARACTERS) {
      throw origin.invalid(
          line,
          "The aliases expand past the limit of "
              + count(Limits.ALIASED_CHARACTERS, "character")
              + ". Use fewer of them.");
    }
    if (node.isMapping() || node.isList()) {
      for (Node inner : node.isMapping() ? node.entries().values() : node.items()) {
        admitAll(inner, line, depth + 1);
      }
    }
  }

  private static int lineOf(Event event) {
    return event.getStartMark().getLine() + 1;
  }
}
