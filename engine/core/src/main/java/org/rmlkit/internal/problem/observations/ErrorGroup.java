package org.rmlkit.internal.problem.observations;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.spi.ErrorModel;

/**
 * Fitted rows whose errors are not Gaussian with a known sd, and that depend on the same
 * parameters. Its functions take x, and throw an {@link org.rmlkit.spi.InvalidInputException} where
 * x makes a setting invalid.
 *
 * @param type the error model's name
 * @param rows the indices among all observations, in order
 * @param entries the entries of x that the settings name
 * @param models gives each row's error model
 * @param correlation gives the correlation of the rows' residuals, if they have one
 */
public record ErrorGroup(
    String type,
    int[] rows,
    int[] entries,
    Function<double[], ErrorModel[]> models,
    Optional<Function<double[], ErrorCorrelation>> correlation) {

  /** Returns the group of the rows that remain when some observations are left out. */
  ErrorGroup without(BitSet leftOut) {
    int[] kept = IntStream.range(0, rows.length).filter(i -> !leftOut.get(rows[i])).toArray();
    if (kept.length == rows.length) {
      return this;
    }
    return new ErrorGroup(
        type,
        Arrays.stream(kept).map(i -> rows[i]).toArray(),
        entries,
        models.andThen(all -> Arrays.stream(kept).mapToObj(i -> all[i]).toArray(ErrorModel[]::new)),
        correlation.map(whole -> whole.andThen(factor -> factor.restrictedTo(kept))));
  }
}
