package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.ErrorGroup;
import org.rmlkit.internal.problem.observations.Observations;

/**
 * An error group's place in r.
 *
 * @param places the index in r of each of its rows
 * @param restRows absent if every row is censored, since C is then 0
 * @param firstRestRow the index in r of the first of those
 */
record ResidualGroup(
    Observations observations,
    ErrorGroup errors,
    int[] places,
    Optional<RestRows> restRows,
    int firstRestRow) {

  /**
   * Places a group.
   *
   * @param typical a typical x
   */
  static ResidualGroup of(
      Observations observations,
      ErrorGroup errors,
      int[] fittedRows,
      int firstRestRow,
      double[] typical) {
    int[] rows = errors.rows();
    int measured =
        (int)
            Arrays.stream(rows)
                .filter(row -> observations.censoring(row) == Censoring.NONE)
                .count();
    ErrorTerm term = ErrorTerm.at(typical, errors, observations);
    double centre = 0;
    for (int i = 0; term != null && i < rows.length; i++) {
      RowScore exactFit = term.scoreOf(i, observations.values());
      centre += exactFit.isPossible() ? exactFit.rest() : 0;
    }
    return new ResidualGroup(
        observations,
        errors,
        Arrays.stream(rows).map(row -> Arrays.binarySearch(fittedRows, row)).toArray(),
        measured == 0 ? Optional.empty() : Optional.of(new RestRows(measured, centre)),
        firstRestRow);
  }

  /** Returns the group's errors at x, or null if x makes a setting invalid. */
  @Nullable ErrorTerm at(double[] parameters) {
    return ErrorTerm.at(parameters, errors, observations);
  }

  /** Returns the group's score, or null if its likelihood is zero. */
  ErrorTerm.@Nullable Score score(double[] parameters, double[] predicted) {
    ErrorTerm term = at(parameters);
    return term == null ? null : term.score(predicted);
  }

  /** Puts a value for each of the group's rows into a vector by fitted row. */
  void put(double[] byGroupRow, double[] byFittedRow) {
    for (int i = 0; i < places.length; i++) {
      byFittedRow[places[i]] = byGroupRow[i];
    }
  }
}
