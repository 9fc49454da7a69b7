package org.rmlkit.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.rmlkit.spi.Table;

/** A table of measured values, which refuses a spreadsheet's closing row of sums or means. */
public record Measurements(DataTable table) implements Table {
  private static final Set<String> SUMMARIES =
      Set.of("total", "totals", "sum", "grand total", "mean", "average", "avg");

  /** A label stands among the first columns, and a table may have 100,000. */
  private static final int LABEL_COLUMNS = 20;

  /** Such rows come in small groups, as a sum, a mean and an sd. */
  private static final int CLOSING_ROWS = 5;

  /** Allows for the rounding of the printed summary. */
  private static final double TOLERANCE = 5e-3;

  @Override
  public List<String> columnNames() {
    return table.columnNames();
  }

  @Override
  public int rowCount() {
    return table.rowCount();
  }

  @Override
  public Optional<String> find(String name) {
    return table.find(name);
  }

  @Override
  public List<String> texts(String name) {
    return table.texts(name);
  }

  @Override
  public double[] numbers(String name) {
    double[] values = table.numbers(name);
    for (int row = Math.max(2, values.length - CLOSING_ROWS); row < values.length; row++) {
      double[] above = Arrays.stream(values, 0, row).filter(Double::isFinite).toArray();
      double sum = Arrays.stream(above).sum();
      if (isClose(values[row], sum) || isClose(values[row], sum / above.length)) {
        refuseIfLabelled(row);
      }
    }
    return values;
  }

  private static boolean isClose(double value, double summary) {
    return Math.abs(value - summary) <= TOLERANCE * Math.abs(summary);
  }

  private void refuseIfLabelled(int row) {
    for (String name : columnNames().subList(0, Math.min(LABEL_COLUMNS, columnNames().size()))) {
      String label = table.column(name).cell(row);
      if (SUMMARIES.contains(label.toLowerCase(Locale.ROOT).replace(":", ""))) {
        throw table.invalid(
            row,
            "The row "
                + Wording.quote(label)
                + " is the sum or the mean of those above it, and would count as a measurement."
                + " Delete it, or move it to the top if it was measured.");
      }
    }
  }
}
