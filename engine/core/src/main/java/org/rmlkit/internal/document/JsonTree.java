package org.rmlkit.internal.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Builds nodes from JSON, which may have comments and trailing commas. */
final class JsonTree {
  private final Origin origin;
  private final JsonParser parser;
  private final TreeBuilder builder;

  private JsonTree(JsonParser parser, Origin origin) {
    this.origin = origin;
    this.parser = parser;
    this.builder = new TreeBuilder(origin);
  }

  static Node parse(String text, Origin origin) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_YAML_COMMENTS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
            .build();
    try (JsonParser parser = factory.createParser(text)) {
      if (parser.nextToken() == null) {
        return Node.scalar(origin, 0, "", false);
      }
      JsonTree tree = new JsonTree(parser, origin);
      Node root = tree.value(0);
      if (parser.nextToken() != null) {
        throw origin.invalid(tree.line(), "Text follows the problem's end. Check the braces.");
      }
      return root;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw origin.invalid(
          at == null ? 0 : at.getLineNr(),
          "This is not valid JSON"
              + (at == null ? "" : " at column " + at.getColumnNr())
              + ": "
              + e.getOriginalMessage().replaceAll("\\[Source: [^;]*; ([^\\]]*)]", "$1")
              + ". Check the quotes, commas and brackets.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Node value(int depth) throws IOException {
    int line = line();
    builder.admit(line, depth);
    if (parser.isExpectedStartObjectToken()) {
      Node mapping = Node.mapping(origin, line);
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String key = parser.currentName();
        parser.nextToken();
        builder.put(mapping, key, line(), value(depth + 1));
      }
      return mapping;
    }
    if (parser.isExpectedStartArrayToken()) {
      Node list = Node.list(origin, line);
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        list.add(value(depth + 1));
      }
      return list;
    }
    return Node.scalar(origin, line, parser.getText(), parser.hasToken(JsonToken.VALUE_STRING));
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }
}
