package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.count;
import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rmlkit.internal.results.Csv;
import org.rmlkit.spi.InvalidInputException;

/** The observations of a control file, with their errors. */
final class Observations {
  static final String FILE = "observations.csv";

  private static final List<String> LINE = List.of("obsnme", "obsval", "weight", "obgnme");
  private static final List<String> COLUMNS =
      Stream.concat(LINE.stream(), Stream.of("standard_deviation", "less_than", "greater_than"))
          .toList();
  private static final int MOST = 200_000;
  private static final Pattern INEQUALITY_GROUP = Pattern.compile("(?i)l_|g_|less|greater|[<>]@");

  /**
   * One observation.
   *
   * @param deviation NaN if it is not fitted
   */
  private record Row(String name, double value, double deviation, String group) {
    boolean isFitted() {
      return !Double.isNaN(deviation);
    }
  }

  private final ControlFile control;
  private final Notes notes;
  private final Map<String, Row> byKey = new LinkedHashMap<>();
  private final List<String> weighted = new ArrayList<>();
  private final Optional<Uncertainty> uncertainty;

  Observations(ControlFile control, Notes notes) {
    this.control = control;
    this.notes = notes;
    control
        .section("observation data")
        .forEach(line -> add(Fields.of(line, LINE, LINE.size(), notes)));
    ExternalTable.forEachRow(control, "observation data", COLUMNS, notes, this::add);
    if (byKey.isEmpty()) {
      throw control.invalid("There are no observations. Add the section '* observation data'.");
    }
    uncertainty =
        control
            .option("obscov", "observation_covariance", "obscov_filename")
            .flatMap(option -> Uncertainty.read(control, option, weighted, notes));
    control.option("forecasts", "predictions").ifPresent(this::checkForecasts);
    noteGroupsAndEquations();
  }

  private void add(Fields observation) {
    String name = observation.required("obsnme");
    double weight = observation.number("weight");
    if (weight < 0 || (weight > 0 && Double.isInfinite(1 / weight))) {
      throw observation.invalid("WEIGHT is " + weight + ". Give 1/sd, or 0 to leave it unfitted.");
    }
    double value = weight > 0 ? observation.number("obsval") : observation.optionalNumber("obsval");
    double deviation = weight > 0 ? deviation(observation, weight) : Double.NaN;
    if (byKey.put(Line.key(name), new Row(name, value, deviation, observation.text("obgnme")))
        != null) {
      throw observation.invalid("The observation " + quote(name) + " is a duplicate. Rename one.");
    }
    if (byKey.size() > MOST) {
      throw observation.invalid(
          "This is past the limit of " + count(MOST, "observation") + ". Thin them.");
    }
    if (weight > 0) {
      weighted.add(Line.key(name));
    }
  }

  private double deviation(Fields observation, double weight) {
    String name = observation.text("obsnme");
    String group = observation.text("obgnme");
    if (INEQUALITY_GROUP.matcher(group).lookingAt()
        || !Double.isNaN(observation.optionalNumber("less_than"))
        || !Double.isNaN(observation.optionalNumber("greater_than"))) {
      notes.dropped("Inequalities; these observations are predicted but not fitted", name);
      return Double.NaN;
    }
    if (Line.key(group).startsWith("regul")) {
      notes.check("Fitted as measurements, with no regularisation factor, are the groups", group);
    }
    double stated = observation.number("standard_deviation", 0);
    if (stated > 0) {
      notes.dropped("The weights of observations that have a standard_deviation", name);
    }
    return stated > 0 ? stated : 1 / weight;
  }

  private void checkForecasts(ControlFile.Option option) {
    List<String> names = List.of(option.value().split("[,\\s]+", -1));
    if (names.size() == 1 && !byKey.containsKey(Line.key(option.value()))) {
      // PEST++ also takes a file of names.
      try {
        names =
            Line.readAll(control.existing(option.value(), option.line()::invalid)).stream()
                .map(line -> line.words().get(0))
                .toList();
      } catch (InvalidInputException noFile) {
        names = List.of(option.value());
      }
    }
    for (String name : names) {
      Row row = byKey.get(Line.key(name));
      if (row != null) {
        notes.check(
            row.isFitted()
                ? "Forecasts that have a weight, and so are fitted too, as in PEST++"
                : "Forecasts, which a run puts into predictions.csv",
            row.name());
      } else if (!name.isEmpty()) {
        notes.dropped("Forecasts that are no observations", name);
      }
    }
  }

  private void noteGroupsAndEquations() {
    String unusedCovariance = "The covariance files of groups; use obscov instead for the groups";
    for (Line line : control.section("observation groups")) {
      if (line.words().size() > 1) {
        notes.dropped(unusedCovariance, line.words().get(0));
      }
    }
    ExternalTable.forEachRow(control, "observation groups", List.of("obgnme"), notes, group -> {});
    String equations = "Prior information, which PESTPP-IES passes over too";
    control.section("prior information").stream()
        .filter(line -> !line.text().startsWith("&"))
        .forEach(line -> notes.dropped(equations, line.words().get(0)));
    ExternalTable.forEachRow(
        control,
        "prior information",
        List.of("pilbl", "equation", "weight", "obgnme"),
        notes,
        equation -> notes.dropped(equations, equation.text("pilbl")));
  }

  int size() {
    return byKey.size();
  }

  long fittedCount() {
    return byKey.values().stream().filter(Row::isFitted).count();
  }

  /** Writes {@code observations} and the files that it names. */
  void write(StringBuilder yaml, Map<String, String> files) {
    StringBuilder table = new StringBuilder("name,value,sd,obgnme,obsval\n");
    for (Row row : byKey.values()) {
      String value = Double.isNaN(row.value()) ? "" : Yaml.exact(row.value());
      String fit = row.isFitted() ? value + "," + Yaml.rounded(deviationOf(row)) : ",";
      table.append(String.join(",", Csv.text(row.name()), fit, Csv.text(row.group()), value));
      table.append('\n');
    }
    files.put(FILE, table.toString());
    yaml.append("observations:\n  file: " + FILE + "\n  value: value\n");
    if (uncertainty.isPresent() && !uncertainty.get().groups().isEmpty()) {
      files.put("covariance.csv", covariance(uncertainty.get().groups()));
      yaml.append("  covariance: covariance.csv\n");
    } else {
      yaml.append("  sd: sd\n");
    }
    notes.check(
        uncertainty.isPresent()
            ? "The errors come from obscov, and the weights only say which rows are fitted"
            : "An error's sd is 1 / weight. If the weights were set to balance groups, put the"
                + " real errors into observations.csv");
  }

  private double deviationOf(Row row) {
    return uncertainty.map(file -> file.deviation(Line.key(row.name()))).orElse(row.deviation());
  }

  private String covariance(List<Uncertainty.Group> groups) {
    List<Row> fitted = byKey.values().stream().filter(Row::isFitted).toList();
    if (fitted.size() > Uncertainty.MOST_CORRELATED) {
      throw control.invalid(
          "With correlations in obscov, the limit is "
              + count(Uncertainty.MOST_CORRELATED, "fitted observation")
              + ". Import without obscov, and give the errors a correlation length instead.");
    }
    Map<String, Integer> places = new HashMap<>();
    fitted.forEach(row -> places.put(Line.key(row.name()), places.size()));
    double[][] correlation = new double[fitted.size()][fitted.size()];
    for (Uncertainty.Group group : groups) {
      int[] at = group.keys().stream().mapToInt(key -> places.getOrDefault(key, -1)).toArray();
      for (int i = 0; i < at.length; i++) {
        for (int j = 0; j < at.length; j++) {
          if (at[i] >= 0 && at[j] >= 0) {
            correlation[at[i]][at[j]] = group.correlation(i, j);
          }
        }
      }
    }
    double[] deviations = fitted.stream().mapToDouble(this::deviationOf).toArray();
    if (Arrays.stream(deviations).anyMatch(sd -> Double.isInfinite(sd * sd))) {
      throw control.invalid("A variance in obscov is out of all scale. Correct it.");
    }
    return MatrixText.of(
        fitted.size(), (i, j) -> (i == j ? 1 : correlation[i][j]) * deviations[i] * deviations[j]);
  }
}
