package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.DataTable;
import org.rmlkit.internal.table.DateColumn;
import org.rmlkit.internal.table.SiteColumns;
import org.rmlkit.internal.table.Wording;

/** Reads {@code value: [MW-1, MW-2]}, which names a column of measurements for each site. */
final class SiteList {
  private SiteList() {}

  /** Returns the table with a row for each measurement. */
  static SiteColumns apply(Node list, DataTable table) {
    if (list.items().isEmpty()) {
      throw list.invalid("The list is empty. Name the columns of measurements." + hint(table));
    }
    Set<String> sites = new LinkedHashSet<>();
    for (Node item : list.items()) {
      String name = item.asText();
      String column =
          table
              .find(name)
              .orElseThrow(
                  () ->
                      item.invalid(
                          "The table has no column "
                              + quote(name)
                              + ". "
                              + Wording.choose(name, table.columnNames())));
      if (!sites.add(column)) {
        throw item.invalid(quote(name) + " is listed twice. Remove one.");
      }
      if (DateColumn.holdsDates(table.column(column))) {
        throw item.invalid(quote(name) + " holds dates, not measurements. Take it off the list.");
      }
    }
    if (table.find(SiteColumns.SITE).isPresent()) {
      throw list.invalid(
          "With a list, 'site' holds the name of each measurement's column, but the table has a"
              + " column of that name. Rename it.");
    }
    return new SiteColumns(table, List.copyOf(sites));
  }

  /** Returns a sentence that suggests such a list, if the table looks as if it needs one. */
  static String hint(DataTable table) {
    List<String> sites = SiteColumns.candidates(table);
    if (sites.size() < 2) {
      return "";
    }
    List<String> inYaml =
        sites.stream()
            .map(
                site ->
                    site.matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_ ./()-]*")
                        ? site
                        : "'" + site.replace("'", "''") + "'")
            .toList();
    return " If each site has a column, list them: value: [" + Wording.list(inYaml) + "].";
  }
}
