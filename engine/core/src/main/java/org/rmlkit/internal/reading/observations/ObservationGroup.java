package org.rmlkit.internal.reading.observations;

import java.util.List;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.table.DataTable;

/**
 * The observations of one file, or of consecutive rows in the problem.
 *
 * @param source where the problem states them
 * @param covariates the table's columns that are not used for anything else
 * @param names one for each row
 */
record ObservationGroup(
    Node source,
    DataTable table,
    List<String> covariates,
    List<String> names,
    MeasuredValues measured,
    ItemErrors errors) {

  /** Returns the name of a row that has none, from its index among all the observations. */
  static String defaultName(int index) {
    return "obs" + (index + 1);
  }
}
