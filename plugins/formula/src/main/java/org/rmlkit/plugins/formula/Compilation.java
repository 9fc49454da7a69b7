package org.rmlkit.plugins.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.rmlkit.plugins.formula.Term.Known;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Settings;

/** One tape in the making: its rows, and the names that it has besides parameters and columns. */
final class Compilation {
  private final Scope scope;
  private final int[] rows;
  private final TapeBuilder builder;
  private final Map<String, Supplier<Term>> definitions = new LinkedHashMap<>();
  private final Map<String, Term> finished = new HashMap<>();
  private final List<String> unfinished = new ArrayList<>();
  private final Map<String, Term> replacedColumns = new HashMap<>();
  private final Set<String> columnsRead = new LinkedHashSet<>();
  private final Set<String> columnsInIndices = new LinkedHashSet<>();
  private int depth;
  private int openIndices;

  /** Starts a tape for these observations, in rising order. */
  Compilation(Scope scope, int... rows) {
    this(scope, rows, new TapeBuilder(rows));
  }

  private Compilation(Scope scope, int[] rows, TapeBuilder builder) {
    this.scope = scope;
    this.rows = rows;
    this.builder = builder;
  }

  /** Goes on with the same tape, in which names may now be given other meanings. */
  Compilation withoutDefinitions() {
    return new Compilation(scope, rows, builder);
  }

  Scope scope() {
    return scope;
  }

  TapeBuilder builder() {
    return builder;
  }

  Term parse(Settings expression) {
    return Parser.parse(expression, this);
  }

  Tape tapeOf(Settings expression) {
    return builder.build(List.of(parse(expression)));
  }

  /** Gives a name a meaning, which is worked out when a formula first uses it. */
  void define(String name, Supplier<Term> meaning) {
    definitions.put(name, meaning);
  }

  /** Makes formulas read something else in place of a column's cells. */
  void replaceColumn(String column, Term replacement) {
    replacedColumns.put(column, replacement);
  }

  Set<String> definedNames() {
    return definitions.keySet();
  }

  /** Returns the meaning of a name if it was defined here, and refuses one that needs itself. */
  Optional<Term> defined(String name, Function<String, InvalidInputException> refusal) {
    Supplier<Term> meaning = definitions.get(name);
    if (meaning != null && !finished.containsKey(name)) {
      if (unfinished.contains(name)) {
        List<String> circle = unfinished.subList(unfinished.indexOf(name), unfinished.size());
        throw refusal.apply(
            "'%s' is defined by itself: %s -> %s. Write one of them without the others."
                .formatted(name, String.join(" -> ", circle), name));
      }
      unfinished.add(name);
      finished.put(name, meaning.get());
      unfinished.remove(name);
    }
    return Optional.ofNullable(finished.get(name));
  }

  /** Returns this tape's rows of the column that the name matches. */
  Optional<Term> column(String name) {
    Optional<String> column = scope.findColumn(name);
    if (column.isPresent() && replacedColumns.containsKey(column.get())) {
      return column.map(replacedColumns::get);
    }
    return column.flatMap(found -> scope.column(noted(found), rows)).map(Known::new);
  }

  /** Returns the numbers that stand for a column's names; see {@link Scope#nameCodes}. */
  Optional<Known> nameCodes(String name) {
    return scope
        .findColumn(name)
        .flatMap(column -> scope.nameCodes(noted(column), rows))
        .map(Known::new);
  }

  /** Compiles the part of a formula that stands in brackets. */
  Term asIndex(Supplier<Term> part) {
    openIndices++;
    Term index = part.get();
    openIndices--;
    return index;
  }

  Set<String> columnsRead() {
    return columnsRead;
  }

  Set<String> columnsInIndices() {
    return columnsInIndices;
  }

  /** Names a row of this tape for a message. */
  String describeRow(int row) {
    return scope.describeRow(rows[row]);
  }

  /** Returns the depth of nesting so far, through all definitions, and goes one level deeper. */
  int descend() {
    return depth++;
  }

  void ascend() {
    depth--;
  }

  private String noted(String column) {
    columnsRead.add(column);
    if (openIndices > 0) {
      columnsInIndices.add(column);
    }
    return column;
  }
}
