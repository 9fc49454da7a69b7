package org.rmlkit.plugins.external.format;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rmlkit.plugins.external.call.ModelRequest;
import org.rmlkit.plugins.external.call.RunFault;

/**
 * A simulator's answer in JSON: {@code {"values": [...]}} or {@code {"error": "why"}}.
 *
 * @param source the file or the worker, for messages
 * @param text the JSON as it was written
 */
public record JsonAnswer(String source, String text, Map<?, ?> members) {
  public static JsonAnswer read(Path folder, String file) throws IOException, RunFault {
    return parse(file, TextFile.decode(Files.readAllBytes(folder.resolve(file))).text());
  }

  public static JsonAnswer parse(String file, String text) throws RunFault {
    try {
      Object value = SimulatorJson.parse(text);
      return new JsonAnswer(
          file, text, value instanceof Map<?, ?> map ? map : Map.of("values", value));
    } catch (IOException cause) {
      throw RunFault.failed(file + " is not complete JSON", SimulatorJson.describe(cause));
    }
  }

  Object member(String key) throws RunFault {
    Object error = members.get("error");
    if (error != null && !error.equals("") && !error.toString().equals("false")) {
      String kind = ErrorText.gist(error.toString());
      throw RunFault.failed(
          "the model reported: " + kind, kind.equals(error) ? "" : error.toString());
    }
    Object member = members.get(key);
    if (member == null) {
      throw RunFault.failed(source + " has no \"" + key + "\"", "It has " + members.keySet() + ".");
    }
    return member;
  }

  /** Returns what was asked for, in the layout of {@link org.rmlkit.spi.ForwardModel}. */
  public double[] result(ModelRequest request, NameIndex observations) throws RunFault {
    String key = request.want().key();
    Object member = member(key);
    int columns = request.parameters().length;
    return switch (request.want()) {
      case VALUES, TANGENT ->
          numbers(
              key,
              inOrder(key, member, observations),
              observations.size(),
              index -> " for " + observations.get(index));
      case ADJOINT -> numbers(key, member, columns, index -> "");
      case JACOBIAN -> matrix(inOrder(key, member, observations), observations, columns);
    };
  }

  static List<?> items(@Nullable Object value) {
    return value instanceof List<?> list ? list : Collections.singletonList(value);
  }

  public static double number(@Nullable Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : SimulatorNumbers.parse(String.valueOf(value).strip());
  }

  private List<?> inOrder(String key, Object member, NameIndex observations) throws RunFault {
    if (!(member instanceof Map<?, ?> byName)) {
      return items(member);
    }
    NameIndex given = new NameIndex(byName.keySet().stream().map(String::valueOf).toList());
    List<?> values = List.copyOf(byName.values());
    List<Object> ordered = new ArrayList<>();
    for (int index = 0; index < observations.size(); index++) {
      OptionalInt found = given.find(observations.get(index));
      if (found.isEmpty()) {
        throw RunFault.failed(
            source + " lacks " + observations.get(index) + " in \"" + key + "\"",
            "It has " + given + ".");
      }
      ordered.add(values.get(found.getAsInt()));
    }
    return ordered;
  }

  private double[] matrix(List<?> rows, NameIndex observations, int columnCount) throws RunFault {
    int rowCount = observations.size();
    if (rows.size() != rowCount
        || rows.stream().anyMatch(row -> items(row).size() != columnCount)) {
      throw RunFault.failed(
          source + " has a \"jacobian\" of the wrong shape",
          "It needs "
              + rowCount
              + " rows, one for each observation, of "
              + columnCount
              + " numbers, one for each number sent, fixed parameters too.");
    }
    List<?> entries = rows.stream().flatMap(row -> items(row).stream()).toList();
    return numbers(
        "jacobian",
        entries,
        entries.size(),
        index -> " for " + observations.get(index / columnCount));
  }

  private double[] numbers(String key, Object member, int count, IntFunction<String> forWhom)
      throws RunFault {
    List<?> items = items(member);
    if (items.size() != count) {
      throw RunFault.failed(
          source + " has the wrong number of \"" + key + "\"",
          "It has " + items.size() + ", and the problem needs " + count + ".");
    }
    double[] numbers = new double[count];
    for (int index = 0; index < count; index++) {
      numbers[index] = number(items.get(index));
      if (!Double.isFinite(numbers[index])) {
        throw RunFault.failed(
            source + " holds something that is not a finite number" + forWhom.apply(index),
            "Entry " + (index + 1) + " of \"" + key + "\" is " + items.get(index) + ".");
      }
    }
    return numbers;
  }
}
