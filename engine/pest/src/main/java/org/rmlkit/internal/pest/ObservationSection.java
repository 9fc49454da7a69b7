package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rmlkit.internal.results.Csv;

/** The observations and the prior information of a control file, and its forecasts. */
final class ObservationSection {
  static final String FILE = "observations.csv";
  private static final String INEQUALITIES_FILE = "inequalities.csv";

  private static final List<String> LINE = List.of("obsnme", "obsval", "weight", "obgnme");
  private static final List<String> COLUMNS =
      Stream.concat(LINE.stream(), Stream.of("standard_deviation", "less_than", "greater_than"))
          .toList();

  /** A control file of this many lines is read in a heap of 256 MB. */
  private static final int MOST = 200_000;

  private final ControlFile control;
  private final Notes notes;
  private final Map<String, ObservationRow> byKey = new LinkedHashMap<>();
  private final List<Equation> equations = new ArrayList<>();
  private final Set<String> forecasts = new LinkedHashSet<>();
  private final int observationCount;
  private final ObservationErrors errors;

  ObservationSection(ControlFile control, ParameterSection parameters, Notes notes) {
    this.control = control;
    this.notes = notes;
    control
        .section("observation data")
        .forEach(line -> addObservation(Fields.of(line, LINE, LINE.size(), notes)));
    ExternalTable.forEachRow(control, "observation data", COLUMNS, notes, this::addObservation);
    if (byKey.isEmpty()) {
      throw control.invalid("There are no observations. Add the section '* observation data'.");
    }
    observationCount = byKey.size();
    List<ObservationRow> observed = List.copyOf(byKey.values());
    Equation.forEachItem(control, notes, item -> addEquation(item, parameters));
    errors = new ObservationErrors(control, observed, List.copyOf(byKey.values()), notes);
    control.option("forecasts", "predictions").ifPresent(this::readForecasts);
  }

  private void addObservation(Fields item) {
    String name = item.required("obsnme");
    boolean hasWeight = ObservationRow.weight(item) > 0;
    add(
        hasWeight && isData(item)
            ? ObservationRow.fitted(name, item.number("obsval"), item, notes)
            : ObservationRow.unfitted(name, item),
        item);
  }

  private void addEquation(Fields item, ParameterSection parameters) {
    String name = item.required("pilbl");
    if (!isData(item)) {
      return;
    }
    if (ObservationRow.weight(item) == 0) {
      notes.dropped("Prior information without a weight", name);
      return;
    }
    if (isNamedBy(name, "opt_obj_func", "opt_objective_function")
        || isNamedBy(item.text("obgnme"), "opt_constraint_groups")) {
      notes.dropped(
          "Prior information that is the objective or a constraint of an optimisation", name);
      return;
    }
    equations.add(Equation.of(item, parameters));
    add(ObservationRow.fitted(name, Equation.value(item), item, notes), item);
    notes.check(
        "Prior information is fitted like a measurement, where PESTPP-IES passes over it", name);
  }

  private boolean isNamedBy(String name, String... optionNames) {
    return control
        .option(optionNames)
        .filter(option -> option.items().stream().anyMatch(name::equalsIgnoreCase))
        .isPresent();
  }

  private boolean isData(Fields item) {
    boolean isRegularisation = ObservationRow.isRegularisation(item);
    if (isRegularisation) {
      notes.dropped(
          "Regularisation, which is not data, and whose work the priors do; the groups",
          item.text("obgnme"));
    }
    return !isRegularisation;
  }

  private void add(ObservationRow row, Fields item) {
    if (byKey.put(row.key(), row) != null) {
      throw item.invalid("The observation " + quote(row.name()) + " is a duplicate. Rename one.");
    }
    if (byKey.size() > MOST) {
      throw item.invalid(
          "This is past the limit of " + count(MOST, "observation") + ". Thin them.");
    }
  }

  private void readForecasts(ControlFile.Option option) {
    List<String> names = option.items();
    // PEST++ also takes a file of names.
    if (names.size() == 1
        && !byKey.containsKey(Line.key(option.value()))
        && control.has(option.value())) {
      names =
          Line.readAll(control.existing(option.value(), option.line()::invalid)).stream()
              .map(line -> line.words().get(0))
              .toList();
    }
    for (String name : names) {
      ObservationRow row = byKey.get(Line.key(name));
      if (row != null) {
        forecasts.add(row.name());
        if (row.isFitted()) {
          notes.check(
              "Forecasts that have a weight, and so are fitted too, as in PEST++", row.name());
        }
      } else if (!name.isEmpty()) {
        notes.dropped("Forecasts that are no observations", name);
      }
    }
  }

  /** Returns the number of observations, without the prior information. */
  int size() {
    return observationCount;
  }

  long fittedCount() {
    return byKey.values().stream().limit(observationCount).filter(ObservationRow::isFitted).count();
  }

  List<Equation> equations() {
    return equations;
  }

  /** Writes {@code observations} and the files that it names. */
  void write(StringBuilder yaml, Map<String, String> files) {
    List<ObservationRow> rows = List.copyOf(byKey.values());
    if (!errors.areCorrelated()) {
      files.put(FILE, table(rows));
      yaml.append("observations:\n  file: " + FILE + "\n  value: value\n  sd: sd\n");
      return;
    }
    // An inequality cannot be part of a covariance matrix.
    Map<Boolean, List<ObservationRow>> parts =
        rows.stream().collect(Collectors.partitioningBy(ObservationRow::isInequality));
    List<ObservationRow> plain = parts.getOrDefault(false, List.of());
    files.put(FILE, table(plain));
    files.put(
        "covariance.csv",
        errors.covariance(plain.stream().filter(ObservationRow::isFitted).toList()));
    yaml.append(
        "observations:\n  - {file: " + FILE + ", value: value, covariance: covariance.csv}\n");
    if (plain.size() < rows.size()) {
      files.put(INEQUALITIES_FILE, table(parts.getOrDefault(true, List.of())));
      yaml.append("  - {file: " + INEQUALITIES_FILE + ", value: value, sd: sd}\n");
      notes.check("The errors of inequalities are taken to be independent");
    }
  }

  private String table(List<ObservationRow> rows) {
    StringBuilder table = new StringBuilder("name,value,sd,group,obsval\n");
    for (ObservationRow row : rows) {
      table
          .append(
              String.join(
                  ",",
                  Csv.text(row.name()),
                  row.value(),
                  row.isFitted() ? Yaml.rounded(errors.deviation(row)) : "",
                  Csv.text(row.group()),
                  Double.isNaN(row.obsval()) ? "" : Yaml.exact(row.obsval())))
          .append('\n');
    }
    return table.toString();
  }

  /** Writes {@code forecasts}, if the control file names any. */
  void writeForecasts(StringBuilder yaml) {
    if (!forecasts.isEmpty()) {
      yaml.append("forecasts: " + Yaml.list(List.copyOf(forecasts), "  ") + "\n");
    }
  }
}
