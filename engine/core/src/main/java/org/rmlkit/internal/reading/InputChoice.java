package org.rmlkit.internal.reading;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.ModelInputs;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Parameter;

/** Decides which parameters go to the model. */
final class InputChoice {
  private InputChoice() {}

  /**
   * Keeps from the model the parameters that the errors or other priors name, unless they have
   * {@code to_model: true}.
   *
   * @param declarations the problem's {@code parameters}
   * @param formulas the model's settings, if they name each parameter that it uses
   */
  static ModelInputs of(
      Node declarations,
      Prior prior,
      Predicate<Parameter> isNamedElsewhere,
      Optional<Node> formulas) {
    Map<String, Boolean> stated = new HashMap<>();
    for (Node item : declarations.items()) {
      item.child("to_model").ifPresent(flag -> stated.put(item.text("name"), flag.asFlag()));
    }
    return ModelInputs.of(
        prior.parameters(),
        parameter ->
            stated.getOrDefault(
                parameter.name(),
                !isNamedElsewhere.test(parameter)
                    || formulas.filter(node -> mentions(node, word(parameter))).isPresent()));
  }

  /** Adds the remedy to a model's complaint about a parameter that it was not given. */
  static InvalidInputException explained(
      InvalidInputException complaint, Prior prior, ModelInputs inputs) {
    String message = String.valueOf(complaint.getMessage());
    return prior.parameters().stream()
        .filter(parameter -> !inputs.include(parameter.offset()))
        .filter(parameter -> word(parameter).matcher(message).find())
        .findFirst()
        .map(
            parameter ->
                new InvalidInputException(
                    message
                        + " The parameter "
                        + quote(parameter.name())
                        + " does not go to the model, as is usual for one that errors or other"
                        + " priors name. If the model needs it, give it 'to_model: true'.",
                    complaint))
        .orElse(complaint);
  }

  private static Pattern word(Parameter parameter) {
    return Pattern.compile(
        "(?<![\\p{L}\\p{N}_])" + Pattern.quote(parameter.name()) + "(?![\\p{L}\\p{N}_])");
  }

  private static boolean mentions(Node node, Pattern word) {
    if (node.isScalar()) {
      return word.matcher(node.asText()).find();
    }
    List<Node> inside =
        node.isMapping()
            ? List.copyOf(node.entries().values())
            : node.isList() ? node.items() : List.of();
    return inside.stream().anyMatch(child -> mentions(child, word));
  }
}
