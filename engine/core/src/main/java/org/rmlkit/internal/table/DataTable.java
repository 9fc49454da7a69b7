package org.rmlkit.internal.table;

import java.util.List;
import java.util.Optional;
import org.rmlkit.spi.InvalidInputException;
import org.rmlkit.spi.Table;

/** A table that knows where each row was written. */
public interface DataTable extends Table {
  /** Returns an exception whose message starts with the place of a row, counted from 0. */
  InvalidInputException invalid(int row, String message);

  /** Returns a column that {@link #find} finds, or refuses the name. */
  Column column(String name);

  /** Reads any cells as numbers, with this table's decimal mark and marks for no value. */
  default double[] numbersOf(Column cells) {
    return new NumberColumns(List.of(), Separator.COMMA, Optional.empty()).read(cells);
  }

  /** Returns what the reader passed over that might have been data, each with its place. */
  default List<String> warnings() {
    return List.of();
  }

  @Override
  default Optional<String> find(String name) {
    return Table.super.find(name).or(() -> Table.super.find(Cells.composed(name.strip())));
  }

  @Override
  default List<String> texts(String name) {
    Column column = column(name);
    String[] texts = new String[column.size()];
    for (int i = 0; i < texts.length; i++) {
      texts[i] = Cells.asName(column.cell(i));
    }
    return List.of(texts);
  }
}
