package org.rmlkit.internal.problem.observations;

import java.util.List;
import java.util.stream.IntStream;
import org.rmlkit.spi.Table;

/**
 * The data d.
 *
 * @param names one for each output of the model
 * @param values the measured values; NaN in a row that is predicted but not fitted
 * @param covariates the other columns
 * @param noise the errors of the rows that have a value
 */
public record Observations(
    List<String> names, double[] values, Table covariates, Noise noise, Groups groups) {
  /** Makes observations that all belong to one group. */
  public Observations(List<String> names, double[] values, Table covariates, Noise noise) {
    this(names, values, covariates, noise, Groups.single(values.length));
  }

  /** Returns the indices of the rows that have a value. */
  public int[] fittedRows() {
    return IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])).toArray();
  }
}
