package org.rmlkit.internal.reading.observations;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.Cells;
import org.rmlkit.internal.table.Column;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.DateColumn;
import org.rmlkit.spi.InvalidInputException;

/** Observations that are written in the problem itself, seen as a table. */
final class InlineTable implements DataTable {
  private final List<Node> rows;
  private final List<String> columns;

  InlineTable(List<Node> rows) {
    Set<String> keys = new LinkedHashSet<>();
    rows.forEach(row -> keys.addAll(row.entries().keySet()));
    this.rows = rows;
    this.columns = List.copyOf(keys);
  }

  @Override
  public InvalidInputException invalid(int row, String message) {
    return rows.get(row).invalid(message);
  }

  @Override
  public List<String> columnNames() {
    return columns;
  }

  @Override
  public int rowCount() {
    return rows.size();
  }

  @Override
  public double[] numbers(String name) {
    Column column = column(name);
    if (DateColumn.holdsDates(column)) {
      return DateColumn.read(column, Optional.empty());
    }
    return rows.stream()
        .mapToDouble(
            row ->
                !row.has(name) || Cells.isMissing(row.text(name)) ? Double.NaN : row.number(name))
        .toArray();
  }

  @Override
  public Column column(String name) {
    return new Column() {
      @Override
      public int size() {
        return rows.size();
      }

      @Override
      public String cell(int row) {
        return rows.get(row).child(name).map(Node::asText).orElse("");
      }

      @Override
      public InvalidInputException invalid(int row, String message) {
        return rows.get(row).child(name).orElse(rows.get(row)).invalid(message);
      }
    };
  }
}
