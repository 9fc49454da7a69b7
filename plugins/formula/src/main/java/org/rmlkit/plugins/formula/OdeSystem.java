package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.rmlkit.plugins.formula.Term.Known;
import org.rmlkit.spi.Settings;

/** The states and outputs of an {@code ode} model as written, and the tapes made of them. */
final class OdeSystem {
  /** The implicit method's dense matrices make a larger system too slow to calibrate. */
  private static final int MOST_STATES = 500;

  private final Settings settings;
  private final Scope scope;
  private final Timetable timetable;
  private final int parameterCount;
  private final Map<String, Settings> states = new LinkedHashMap<>();
  private final Map<String, Settings> outputs = new LinkedHashMap<>();

  OdeSystem(Settings settings, Scope scope, Timetable timetable, int parameterCount) {
    this.settings = settings;
    this.scope = scope;
    this.timetable = timetable;
    this.parameterCount = parameterCount;
    List<Settings> items = settings.list("states");
    if (items.isEmpty() || items.size() > MOST_STATES) {
      throw settings.invalid(
          "There are %s states. Give from 1 to %s, each as {name: y, initial: 1, rate: -k*y}."
              .formatted(items.size(), MOST_STATES));
    }
    items.forEach(state -> states.put(unused(state.text("name"), state), state));
    for (String name : settings.find("outputs").map(Settings::keys).orElse(List.of())) {
      Settings formula = settings.get("outputs").get(name);
      outputs.put(unused(name, formula), formula);
    }
  }

  List<String> stateNames() {
    return List.copyOf(states.keySet());
  }

  /**
   * Groups the rows by the columns in {@code by}, in initial values and in indices. Any other
   * column of a rate must then be constant in each group, as it might be meant to change with time.
   */
  Collection<int[]> rowsOfEachSeries() {
    int[] all = scope.allRows();
    Compilation initials = new Compilation(scope, all);
    initialValues(initials);
    Compilation rates = new Compilation(scope, all);
    rates(rates);
    Set<String> splitting = new LinkedHashSet<>(initials.columnsRead());
    splitting.addAll(rates.columnsInIndices());
    settings.list("by").forEach(name -> splitting.add(scope.requireColumn(name)));
    Collection<int[]> series = scope.groupRows(List.copyOf(splitting)).values();
    for (String column : rates.columnsRead()) {
      if (!splitting.contains(column)) {
        series.forEach(rows -> requireConstant(column, rows));
      }
    }
    return series;
  }

  /** Compiles the equations of the series that holds a row. */
  RateTape ratesFor(int row) {
    Compilation compilation = new Compilation(scope, row);
    List<Term> results = new ArrayList<>(rates(compilation));
    results.addAll(initialValues(compilation.withoutDefinitions()));
    return new RateTape(compilation.builder().build(results), parameterCount);
  }

  /** Compiles what each row observes; see {@link OdeModel} for the x that it reads. */
  List<Tape> observed(int[] momentOfRow) {
    if (settings.has("observe") == settings.has("expression")) {
      throw settings.invalid(
          "Say what was measured by exactly one of two keys. Give 'observe', the column that names"
              + " each row's state or output, or 'expression', one formula for all rows.");
    }
    if (settings.has("expression")) {
      return List.of(atMoments(scope.allRows(), momentOfRow).tapeOf(settings.get("expression")));
    }
    Settings place = settings.get("observe");
    List<String> known =
        Stream.concat(states.keySet().stream(), outputs.keySet().stream()).toList();
    if (known.contains(place.asText()) && scope.findColumn(place.asText()).isEmpty()) {
      return List.of(tapeOf(place.asText(), atMoments(scope.allRows(), momentOfRow)));
    }
    List<Tape> tapes = new ArrayList<>();
    scope
        .groupRows(List.of(scope.requireColumn(place)))
        .forEach(
            (cells, rows) -> {
              String name = cells.get(0);
              if (!known.contains(name)) {
                throw place.invalid(
                    "The cell of %s is '%s', which is neither a state nor an output. %s"
                        .formatted(scope.describeRow(rows[0]), name, Spelling.advice(name, known)));
              }
              tapes.add(tapeOf(name, atMoments(rows, momentOfRow)));
            });
    return tapes;
  }

  private List<Term> rates(Compilation compilation) {
    TapeBuilder builder = compilation.builder();
    compilation.replaceColumn(timetable.column(), builder.input(parameterCount));
    List<Term> inputs = new ArrayList<>();
    states.forEach((name, state) -> inputs.add(builder.input(parameterCount + 1 + inputs.size())));
    define(compilation, inputs::get);
    return states.values().stream().map(state -> compilation.parse(state.get("rate"))).toList();
  }

  /** In an initial value, the time is the start and a state is its own initial value. */
  private List<Term> initialValues(Compilation compilation) {
    compilation.replaceColumn(timetable.column(), Known.of(timetable.start()));
    List<Settings> items = List.copyOf(states.values());
    define(compilation, state -> compilation.parse(items.get(state).get("initial")));
    return states.keySet().stream().map(name -> termOf(name, compilation)).toList();
  }

  private Compilation atMoments(int[] rows, int[] momentOfRow) {
    Compilation compilation = new Compilation(scope, rows);
    define(
        compilation,
        state ->
            compilation
                .builder()
                .input(
                    Arrays.stream(rows)
                        .map(row -> parameterCount + momentOfRow[row] * states.size() + state)
                        .toArray()));
    return compilation;
  }

  private void define(Compilation compilation, IntFunction<Term> meaningOfState) {
    List<String> names = stateNames();
    for (int i = 0; i < names.size(); i++) {
      int state = i;
      compilation.define(names.get(state), () -> meaningOfState.apply(state));
    }
    outputs.forEach((name, formula) -> compilation.define(name, () -> compilation.parse(formula)));
  }

  private Term termOf(String name, Compilation compilation) {
    return compilation.defined(name, settings::invalid).orElseThrow();
  }

  private Tape tapeOf(String name, Compilation compilation) {
    return compilation.builder().build(List.of(termOf(name, compilation)));
  }

  private String unused(String name, Settings place) {
    String other =
        scope.parameter(name).isPresent()
            ? "a parameter"
            : states.containsKey(name)
                ? "a state"
                : name.equals(timetable.column()) ? "the time" : "";
    if (!other.isEmpty()) {
      throw place.invalid("'%s' is already the name of %s. Choose another.".formatted(name, other));
    }
    return name;
  }

  private void requireConstant(String column, int[] rows) {
    double[] cells = scope.column(column, rows).orElseThrow();
    for (int i = 1; i < rows.length; i++) {
      if (cells[i] != cells[0]) {
        throw settings
            .get("states")
            .invalid(
                ("A rate uses the column '%s', which differs between %s and %s. If each value is an"
                        + " experiment of its own, add it to 'by'. If it changes with time, write"
                        + " it as a formula of '%s'.")
                    .formatted(
                        column,
                        scope.describeRow(rows[0]),
                        scope.describeRow(rows[i]),
                        timetable.column()));
      }
    }
  }
}
