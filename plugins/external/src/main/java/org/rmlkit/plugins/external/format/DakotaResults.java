package org.rmlkit.plugins.external.format;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rmlkit.plugins.external.call.RunFault;

/** A results file in Dakota's standard form: values with optional labels, then gradients. */
public final class DakotaResults {
  private static final Pattern TOKEN =
      Pattern.compile("\\[\\[|]]|[\\[\\]]|[^\\s\\[\\]]++(?:\\[\\d++](?!]))?");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan|inf|infinity|\\*+)");

  private final String file;
  private final NameIndex responses;
  private final double[] values;
  private final Deque<String> tokens;

  public DakotaResults(String file, String text, NameIndex responses) throws RunFault {
    this.file = file;
    this.responses = responses;
    if (text.stripLeading().regionMatches(true, 0, "fail", 0, 4)) {
      throw RunFault.failed(
          "the driver reported FAIL", text.strip().length() > 4 ? Excerpt.of(text.strip()) : "");
    }
    tokens =
        TOKEN
            .matcher(text)
            .results()
            .map(token -> token.group())
            .collect(Collectors.toCollection(ArrayDeque::new));
    values = new double[responses.size()];
    for (int index = 0; index < values.length; index++) {
      if (peek().isEmpty() || peek().startsWith("[")) {
        throw RunFault.failed(
            file + " has too few values",
            "Found " + index + " for " + values.length + " observations.");
      }
      values[index] = number(index);
      if (isLabel(peek())) {
        String label = tokens.remove();
        if (responses.find(label).orElse(index) != index) {
          throw RunFault.failed(
              file + " lists its values in another order than the observations",
              "'"
                  + label
                  + "' stands where "
                  + responses.get(index)
                  + " belongs. Reorder the observations.");
        }
      }
    }
    // Derivatives may follow unasked: some drivers ignore the active set.
    if (!peek().isEmpty() && !peek().startsWith("[")) {
      throw RunFault.failed(
          file + " has too many values",
          "'" + Excerpt.of(peek()) + "' follows the last of " + values.length + ".");
    }
  }

  public double[] values() {
    return values;
  }

  /** Reads a gradient of this length for each response. */
  public List<double[]> gradients(int length) throws RunFault {
    List<double[]> gradients = new ArrayList<>();
    while (gradients.size() < values.length) {
      double[] gradient = new double[length];
      boolean complete = "[".equals(tokens.poll());
      for (int index = 0; complete && index < length; index++) {
        complete = !peek().isEmpty() && !peek().equals("]");
        gradient[index] = complete ? number(gradients.size()) : 0;
      }
      if (!complete || !"]".equals(tokens.poll())) {
        throw RunFault.failed(
            file + " lacks a gradient",
            "Response "
                + (gradients.size() + 1)
                + " needs [ "
                + length
                + " numbers ]. If the driver has no gradients, remove 'jacobian: true'.");
      }
      gradients.add(gradient);
    }
    return gradients;
  }

  private String peek() {
    return tokens.isEmpty() ? "" : tokens.getFirst();
  }

  private double number(int response) throws RunFault {
    String text = tokens.remove();
    double value = SimulatorNumbers.parse(text);
    if (Double.isNaN(value)) {
      throw OutputReader.notANumber(
          file, responses.get(response), "Found '" + Excerpt.of(text) + "'.");
    }
    return value;
  }

  private static boolean isLabel(String token) {
    return !token.isEmpty()
        && !token.startsWith("[")
        && Double.isNaN(SimulatorNumbers.parse(token))
        && !NOT_FINITE.matcher(token).matches();
  }
}
