package org.rmlkit.internal.reading.observations;

import java.util.List;
import java.util.Optional;
import org.rmlkit.internal.document.Node;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.table.DataTable;

/**
 * The observations of one file, or of consecutive rows in the problem.
 *
 * @param source where the problem states them
 * @param covariates the table's columns that are not used for anything else
 * @param names one for each row
 * @param values one for each row; NaN if it is only predicted
 * @param deviations the errors' sd, one for each row that has a value
 * @param correlation how those errors are correlated, if they are
 */
record ObservationGroup(
    Node source,
    DataTable table,
    List<String> covariates,
    List<String> names,
    double[] values,
    double[] deviations,
    Optional<ErrorCorrelation> correlation) {

  /** Returns the name of a row that has none, from its index among all the observations. */
  static String defaultName(int index) {
    return "obs" + (index + 1);
  }
}
