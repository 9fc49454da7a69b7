package org.rmlkit.internal.reading.observations;

import java.util.function.IntFunction;
import org.rmlkit.internal.table.Column;
import org.rmlkit.spi.InvalidInputException;

/** Other texts in the places of a column's cells. */
record ColumnView(Column places, IntFunction<String> cells) implements Column {
  @Override
  public int size() {
    return places.size();
  }

  @Override
  public String cell(int row) {
    return cells.apply(row);
  }

  @Override
  public InvalidInputException invalid(int row, String message) {
    return places.invalid(row, message);
  }
}
