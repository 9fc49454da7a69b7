package org.rmlkit.internal.reading.observations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.observations.Groups;
import org.rmlkit.spi.Table;

/** Names each row's group: by its cell in the column {@code group}, or else after its item. */
final class GroupNames {
  private GroupNames() {}

  static Groups of(List<ObservationGroup> items, Table covariates) {
    List<String> names = new ArrayList<>();
    Set<String> files = new HashSet<>();
    for (ObservationGroup item : items) {
      Node source = item.source();
      if (source.isMapping() && source.has("file")) {
        String name = source.text("file");
        for (int copy = 2; !files.add(name); copy++) {
          name = source.text("file") + " (" + copy + ")";
        }
        names.addAll(Collections.nCopies(item.names().size(), name));
      } else {
        names.addAll(item.names());
      }
    }
    List<String> cells = covariates.find(Groups.COLUMN).map(covariates::texts).orElse(List.of());
    for (int row = 0; row < cells.size(); row++) {
      if (!cells.get(row).isBlank()) {
        names.set(row, cells.get(row).strip());
      }
    }
    return Groups.of(names);
  }
}
