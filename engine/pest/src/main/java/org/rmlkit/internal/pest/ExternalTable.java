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
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.TableOptions;
import org.rmlkit.internal.table.TableReader;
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

  private final DataTable table;
  private final Map<String, Optional<String>> columns = new HashMap<>();
  private final Map<String, List<String>> texts = new HashMap<>();
  private final Map<String, double[]> numbers = new HashMap<>();

  private ExternalTable(DataTable table) {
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
      ExternalTable external = new ExternalTable(read(control, line, known.get(0)));
      if (external.column(known.get(0)).isEmpty()) {
        throw line.invalid(
            "The table has no column "
                + quote(known.get(0))
                + ", only "
                + Wording.list(external.table.columnNames())
                + ". Add a header row that names it, and 'sep w' here if blanks part the columns.");
      }
      List<String> others = new ArrayList<>(external.table.columnNames());
      known.forEach(name -> external.column(name).ifPresent(others::remove));
      others.forEach(name -> notes.dropped("In '" + section + "', the columns", name));
      IntStream.range(0, external.table.rowCount()).mapToObj(external::row).forEach(reader);
    }
  }

  private static DataTable read(ControlFile control, Line line, String firstColumn) {
    List<String> words = line.words();
    boolean isAligned = false;
    List<String> missing = new ArrayList<>();
    for (int i = 1; i < words.size(); i += 2) {
      String option = Line.key(words.get(i));
      if (i + 1 == words.size() || !option.matches("sep|missing_values?")) {
        throw line.invalid(
            "Write a file's name, in quotes if it has a blank, and after it only 'sep w' or"
                + " 'missing_values X'.");
      }
      if (option.equals("sep")) {
        isAligned = words.get(i + 1).equalsIgnoreCase("w");
      } else {
        missing.add(words.get(i + 1));
      }
    }
    Path file = control.existing(words.get(0), line::invalid);
    TableOptions options =
        new TableOptions(Optional.of(firstColumn), Optional.empty(), Optional.empty(), missing);
    return isAligned ? TableReader.readAligned(file, options) : TableReader.read(file, options);
  }

  private Optional<String> column(String name) {
    return columns.computeIfAbsent(
        name, unused -> table.find(name).or(() -> table.find(ALIASES.getOrDefault(name, name))));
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
