package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.TableOptions;
import org.rmlkit.internal.table.TableReader;
import org.rmlkit.internal.table.TextFiles;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.spi.InvalidInputException;

/** A table that a section of a version 2 control file names. */
final class ExternalTable {
  private static final Map<String, String> ALIASES =
      Map.of(
          "parnme", "name",
          "partrans", "transform",
          "parchglim", "change_limit",
          "parval1", "value",
          "parlbnd", "lower_bound",
          "parubnd", "upper_bound",
          "pargp", "group",
          "obsnme", "name",
          "obsval", "value",
          "obgnme", "group");

  /** As much as the reader of tables takes. */
  private static final int MOST_MEGABYTES = 64;

  private record Content(List<String> columns, Stream<Fields> rows) {}

  private final DataTable table;
  private final List<String> columns;
  private final Map<String, List<String>> texts = new HashMap<>();
  private final Map<String, double[]> numbers = new HashMap<>();

  private ExternalTable(DataTable table, List<String> columns) {
    this.columns = columns;
    this.table = table;
  }

  /**
   * Hands over each row of each table of {@code * SECTION external}.
   *
   * @param known the columns that the caller accounts for; any other is noted
   */
  static void forEachRow(
      ControlFile control,
      String section,
      List<String> known,
      Notes notes,
      Consumer<Fields> reader) {
    for (Line line : control.section(section + " external")) {
      List<String> words = line.words();
      boolean hasBlanks = false;
      List<String> missing = new ArrayList<>();
      for (int i = 1; i < words.size(); i += 2) {
        String option = Line.key(words.get(i));
        if (i + 1 == words.size() || !option.matches("sep|missing_values?")) {
          throw line.invalid(
              "Write a file's name, in quotes if it has a blank, and after it only 'sep w' or"
                  + " 'missing_values X'.");
        }
        if (option.equals("sep")) {
          hasBlanks = words.get(i + 1).equalsIgnoreCase("w");
        } else {
          missing.add(words.get(i + 1));
        }
      }
      Path file = control.existing(words.get(0), line::invalid);
      Content content =
          hasBlanks ? withBlanks(file, known, missing) : withCommas(file, known, missing);
      if (!content.columns.contains(known.get(0))) {
        throw line.invalid(
            "The table has no column "
                + quote(known.get(0))
                + ", only "
                + Wording.list(content.columns)
                + ". Add a header row that names it, and 'sep w' here if blanks part the columns.");
      }
      content.columns.stream()
          .filter(name -> !known.contains(name))
          .forEach(name -> notes.dropped("In '" + section + "', the columns", name));
      noteHashRows(file, hasBlanks, content.columns.size(), notes);
      content.rows.forEach(reader);
    }
  }

  /** PEST++ skips every line that starts with #, even the row of an observation named "#1". */
  private static void noteHashRows(Path file, boolean hasBlanks, int width, Notes notes) {
    List<String> lines = TextFiles.read(file, MOST_MEGABYTES).lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith("#")
          && line.substring(1).strip().split(hasBlanks ? "\\s+" : ",", -1).length >= width) {
        notes.dropped(
            "Lines of "
                + file.getFileName()
                + " that start with #, which PEST++ skips too. If one is data, rename it",
            "line " + (i + 1));
      }
    }
  }

  /** Returns a header in which each known column has its formal name. */
  private static List<String> formalNames(List<String> header, List<String> known) {
    List<String> names = new ArrayList<>(header.stream().map(Line::key).toList());
    for (String formal : known) {
      int alias = names.indexOf(ALIASES.getOrDefault(formal, formal));
      if (alias >= 0 && !names.contains(formal)) {
        names.set(alias, formal);
      }
    }
    return names;
  }

  private static Content withBlanks(Path file, List<String> known, List<String> missing) {
    List<Line> lines = Line.readAll(file);
    List<String> columns = formalNames(lines.isEmpty() ? List.of() : lines.get(0).words(), known);
    return new Content(
        columns,
        lines.stream()
            .skip(1)
            .map(line -> Fields.of(line, columns, cells(line, columns.size(), missing))));
  }

  /** PEST++ splits at each blank, so pyEMU writes an empty cell as two blanks in a row. */
  private static List<String> cells(Line line, int count, List<String> missing) {
    List<String> cells =
        line.words().size() == count ? line.words() : List.of(line.text().split("[ \t]", -1));
    if (cells.size() != count) {
      throw line.invalid(
          "The row has "
              + Wording.count(line.words().size(), "cell")
              + ", but the header has "
              + count
              + ". Fill the empty cells with a word, and name that after 'missing_values'.");
    }
    return cells.stream()
        .map(
            cell ->
                cell.equalsIgnoreCase("nan")
                        || cell.equalsIgnoreCase("na")
                        || missing.stream().anyMatch(cell::equalsIgnoreCase)
                    ? ""
                    : cell)
        .toList();
  }

  private static Content withCommas(Path file, List<String> known, List<String> missing) {
    DataTable table =
        TableReader.readWithoutHashLines(
            file,
            new TableOptions(
                Optional.of(known.get(0)), Optional.empty(), Optional.empty(), missing));
    ExternalTable external = new ExternalTable(table, formalNames(table.columnNames(), known));
    return new Content(
        external.columns, IntStream.range(0, table.rowCount()).mapToObj(external::row));
  }

  private Optional<String> column(String name) {
    return columns.contains(name)
        ? Optional.of(table.columnNames().get(columns.indexOf(name)))
        : Optional.empty();
  }

  private Fields row(int row) {
    return new Fields() {
      @Override
      public String text(String name) {
        return column(name)
            .map(column -> texts.computeIfAbsent(column, table::texts).get(row))
            .orElse("");
      }

      @Override
      public double optionalNumber(String name) {
        if (Cells.isDate(text(name))) {
          throw invalid(name + " is a date. Correct it; a spreadsheet may have converted it.");
        }
        return column(name)
            .map(column -> numbers.computeIfAbsent(column, table::numbers)[row])
            .orElse(Double.NaN);
      }

      @Override
      public InvalidInputException invalid(String message) {
        return table.invalid(row, message);
      }
    };
  }
}
