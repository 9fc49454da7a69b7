package org.rmlkit.internal.pest;

import static org.rmlkit.internal.table.Wording.quote;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.rmlkit.internal.results.Csv;
import org.rmlkit.spi.InvalidInputException;

/** Draws in the layout of the parameter ensembles of PESTPP-IES. */
public final class EnsembleExport {
  private final List<String> columns;
  private final List<double[]> rows;

  /** Takes {@code size} of the draws, in an order that depends on their number alone. */
  public EnsembleExport(List<String> names, double[][] draws, int size) {
    columns = names.stream().map(Line::key).toList();
    Set<String> seen = new HashSet<>();
    for (String name : columns) {
      if (!seen.add(name) || !Csv.text(name).equals(name) || name.contains(" ")) {
        throw new InvalidInputException(
            "The parameter "
                + quote(name)
                + " cannot go into an ensemble: PEST++ ignores letter case, takes no blanks, commas"
                + " or quotes, and a spreadsheet runs a name that starts with = + - or @. Rename"
                + " it, or use draws.csv.");
      }
    }
    // Neighbouring draws are alike, and ies_num_reals keeps only the first rows.
    List<double[]> shuffled = new ArrayList<>(Arrays.asList(draws));
    Collections.shuffle(shuffled, new Random(draws.length));
    rows = shuffled.subList(0, size);
  }

  /** Writes the CSV text. */
  public void writeTo(Writer out) throws IOException {
    out.write("real_name," + String.join(",", columns) + "\n");
    for (int row = 0; row < rows.size(); row++) {
      out.write(
          Arrays.stream(rows.get(row))
              .mapToObj(Csv::number)
              .collect(Collectors.joining(",", row + ",", "\n")));
    }
  }
}
