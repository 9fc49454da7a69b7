package org.rmlkit.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.internal.statistics.ChainMixing;

/**
 * How well chains have mixed over all entries of x.
 *
 * @param essByEntry NaN for a fixed entry
 * @param rHat the largest of any entry
 */
public record Convergence(Draws draws, double[] essByEntry, double rHat) {
  public static Convergence of(Prior prior, Draws draws) {
    List<Optional<ChainMixing>> mixing =
        EntryFigures.measure(prior, draws.rows(), column -> ChainMixing.of(column, draws.chains()));
    return new Convergence(
        draws,
        mixing.stream()
            .mapToDouble(each -> each.map(ChainMixing::ess).orElse(Double.NaN))
            .toArray(),
        mixing.stream().flatMap(Optional::stream).mapToDouble(ChainMixing::rHat).max().orElse(1));
  }

  /** Returns these figures with an R-hat that also covers further quantities, if they vary. */
  public Convergence alsoIn(Draws others) {
    double[][] rows = others.rows();
    double largest =
        IntStream.range(0, rows.length == 0 ? 0 : rows[0].length)
            .parallel()
            .mapToObj(quantity -> EntryFigures.column(rows, quantity))
            .filter(column -> Arrays.stream(column).anyMatch(value -> value != column[0]))
            .mapToDouble(column -> ChainMixing.of(column, others.chains()).rHat())
            .reduce(rHat, Math::max);
    return new Convergence(draws, essByEntry, largest);
  }

  public double ess() {
    return EntryFigures.smallest(essByEntry);
  }

  public boolean chainsAgree() {
    return rHat <= Sample.ChainHealth.LARGEST_R_HAT;
  }
}
