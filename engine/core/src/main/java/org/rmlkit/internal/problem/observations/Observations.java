package org.rmlkit.internal.problem.observations;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rmlkit.spi.Table;

/**
 * The data d.
 *
 * @param names one for each output of the model
 * @param values the measured values; the limit in a censored row, and NaN in a row that is
 *     predicted but not fitted
 * @param covariates the other columns
 * @param noise the errors of the rows that have a value; for a row of an error group, only their
 *     typical size
 * @param groups the sets of rows that the user tells apart, whatever their errors
 * @param censorings one for each row
 * @param errorGroups the rows whose errors are not Gaussian with a known sd
 * @param warnings what may not be meant as it was written, each with its place
 */
public record Observations(
    List<String> names,
    double[] values,
    Table covariates,
    Noise noise,
    Groups groups,
    List<Censoring> censorings,
    List<ErrorGroup> errorGroups,
    List<String> warnings) {

  /** Makes observations that belong to one group, and whose errors are Gaussian and known. */
  public Observations(List<String> names, double[] values, Table covariates, Noise noise) {
    this(
        names,
        values,
        covariates,
        noise,
        Groups.single(values.length),
        Collections.nCopies(values.length, Censoring.NONE),
        List.of(),
        List.of());
  }

  /** Returns the indices of the rows that have a value. */
  public int[] fittedRows() {
    return IntStream.range(0, values.length).filter(row -> !Double.isNaN(values[row])).toArray();
  }

  public Censoring censoring(int row) {
    return censorings.get(row);
  }

  public Observations withWarning(String warning) {
    return new Observations(
        names,
        values,
        covariates,
        noise,
        groups,
        censorings,
        errorGroups,
        Stream.concat(warnings.stream(), Stream.of(warning)).toList());
  }

  /** Returns the same data, had some rows not been measured. */
  public Observations without(BitSet rows) {
    int[] fitted = fittedRows();
    double[] remaining = values.clone();
    rows.stream().forEach(row -> remaining[row] = Double.NaN);
    return new Observations(
        names,
        remaining,
        covariates,
        noise.restrictedTo(
            IntStream.range(0, fitted.length).filter(i -> !rows.get(fitted[i])).toArray()),
        groups,
        censorings,
        errorGroups.stream()
            .map(group -> group.without(rows))
            .filter(group -> group.rows().length > 0)
            .toList(),
        warnings);
  }
}
