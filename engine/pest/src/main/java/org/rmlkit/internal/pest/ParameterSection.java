package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.rmlkit.internal.table.Wording;

/** The parameters of a control file, with the prior that PESTPP-IES would give them. */
final class ParameterSection {
  private static final List<String> LINE =
      List.of(
          "parnme",
          "partrans",
          "parchglim",
          "parval1",
          "parlbnd",
          "parubnd",
          "pargp",
          "scale",
          "offset",
          "dercom");
  private static final List<String> COLUMNS =
      Stream.concat(LINE.stream(), Stream.of("partied", "standard_deviation", "mean")).toList();
  private static final List<String> TRANSFORMS = List.of("none", "log", "fixed", "tied");

  /** As many as a problem file has room for, at a line each. */
  private static final int MOST = 50_000;

  private final Notes notes;
  private final Map<String, Fields> byKey = new LinkedHashMap<>();
  private final Map<String, Fields> ties = new LinkedHashMap<>();
  private final AdjustablePriors priors;

  ParameterSection(ControlFile control, Notes notes) {
    this.notes = notes;
    for (Line line : control.section("parameter data")) {
      if (line.words().size() == 2) {
        addTie(Fields.of(line, List.of("parnme", "partied"), 2, notes));
      } else {
        add(Fields.of(line, LINE, LINE.size() - 1, notes));
      }
    }
    ExternalTable.forEachRow(control, "parameter data", COLUMNS, notes, this::add);
    if (byKey.isEmpty()) {
      throw control.invalid("There are no parameters. Add the section '* parameter data'.");
    }
    ties.forEach(this::checkTie);
    List<String> adjustable =
        byKey.entrySet().stream()
            .filter(entry -> List.of("none", "log").contains(transformOf(entry.getValue())))
            .map(Map.Entry::getKey)
            .toList();
    priors = new AdjustablePriors(control, adjustable, notes);
  }

  private void add(Fields parameter) {
    String name = parameter.required("parnme");
    if (byKey.putIfAbsent(Line.key(name), parameter) != null) {
      throw parameter.invalid("The parameter " + quote(name) + " is a duplicate. Rename one.");
    }
    if (byKey.size() > MOST) {
      throw parameter.invalid(
          "This is past the limit of " + count(MOST, "parameter") + ". Use fewer, or a field.");
    }
    String transform = transformOf(parameter);
    if (!TRANSFORMS.contains(transform)) {
      throw parameter.invalid(
          "PARTRANS is " + quote(transform) + ". " + Wording.choose(transform, TRANSFORMS));
    }
    if (parameter.number("scale", 1) == 0) {
      throw parameter.invalid("A SCALE of 0 hides the parameter from the model. Give another.");
    }
    if (transform.equals("tied") && !parameter.text("partied").isEmpty()) {
      addTie(parameter);
    }
  }

  private void addTie(Fields tie) {
    if (ties.put(Line.key(tie.text("parnme")), tie) != null) {
      throw tie.invalid(quote(tie.text("parnme")) + " is tied twice. Keep one of the two lines.");
    }
  }

  private void checkTie(String key, Fields tie) {
    if (!transformOf(named(key, tie)).equals("tied")) {
      throw tie.invalid(quote(key) + " has a parent but is not 'tied'. Change one of the two.");
    }
    if (transformOf(named(tie.text("partied"), tie)).equals("tied")) {
      throw tie.invalid(quote(tie.text("partied")) + " is tied itself. Name its parent instead.");
    }
  }

  private Fields named(String name, Fields place) {
    Fields parameter = byKey.get(Line.key(name));
    if (parameter == null) {
      throw place.invalid(
          "There is no parameter " + quote(name) + ". " + Wording.choose(name, byKey.keySet()));
    }
    return parameter;
  }

  static String transformOf(Fields parameter) {
    return Line.key(parameter.required("partrans"));
  }

  /** Returns a parameter's name as the problem spells it. */
  String spelling(String name, Fields place) {
    return named(name, place).text("parnme");
  }

  int size() {
    return byKey.size();
  }

  /** Tells whether some derivatives come from another command than the first. */
  boolean hasDerivativeCommands() {
    return byKey.values().stream().anyMatch(parameter -> parameter.number("dercom", 1) > 1);
  }

  /** Writes {@code parameters} and {@code correlation}, and any matrix that they name. */
  void write(StringBuilder yaml, Map<String, String> files) {
    yaml.append("parameters:\n");
    for (Fields parameter : byKey.values()) {
      String prior =
          switch (transformOf(parameter)) {
            case "fixed" -> fixed(parameter);
            case "tied" -> tied(parameter);
            default -> priors.of(parameter);
          };
      yaml.append("  - {name: " + Yaml.text(parameter.text("parnme")) + ", " + prior + "}\n");
    }
    priors.writeJoint(key -> Objects.requireNonNull(byKey.get(key)).text("parnme"), yaml, files);
  }

  /** Returns the lines of the model's {@code scaling}. */
  List<String> scaling() {
    return byKey.values().stream()
        .filter(
            parameter -> parameter.number("scale", 1) != 1 || parameter.number("offset", 0) != 0)
        .map(
            parameter ->
                "%s: {scale: %s, offset: %s}"
                    .formatted(
                        Yaml.text(parameter.text("parnme")),
                        Yaml.exact(parameter.number("scale", 1)),
                        Yaml.exact(parameter.number("offset", 0))))
        .toList();
  }

  static String fixed(Fields parameter) {
    return "prior: {type: fixed, value: " + Yaml.exact(parameter.number("parval1")) + "}";
  }

  private String tied(Fields parameter) {
    String name = parameter.text("parnme");
    Fields tie = ties.get(Line.key(name));
    if (tie == null) {
      throw parameter.invalid(
          quote(name)
              + " is tied, but to nothing. Add a line 'CHILD PARENT' below the parameters, or fill"
              + " the column 'partied'.");
    }
    Fields parent = named(tie.text("partied"), tie);
    double ratio = parameter.number("parval1") / parent.number("parval1");
    if (ratio == 0) {
      notes.check("Tied with a ratio of 0, and so fixed", name);
      return fixed(parameter);
    }
    if (!Double.isFinite(ratio)) {
      notes.check("Tied to a parent that starts at 0, so the ratio is 1, as in PEST++", name);
      ratio = 1;
    }
    return "tied: {to: %s, ratio: %s}"
        .formatted(Yaml.text(parent.text("parnme")), Yaml.rounded(ratio));
  }
}
