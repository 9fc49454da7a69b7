package org.rmlkit.internal.target;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.problem.prior.Prior;
import org.rmlkit.spi.Parameter;

/**
 * The coordinates of z that a run's fields were made from. They go into the ledger with the run,
 * since finding them from the cells takes seconds for a large field and fails for a smooth one.
 */
final class FieldOrigins {
  /** Up to here a field is inverted in a tenth of a second, so its runs outlive a change of it. */
  private static final int MOST_CELLS_INVERTED = 500;

  /** Of a prior's width: above what single precision loses, and far below any change of a prior. */
  private static final double TOLERANCE = 1e-4;

  private final Prior prior;
  private final int[] cells;
  private final int[] coordinates;
  private final double[] widths;
  private final double[] medians;

  /**
   * Finds a prior's fields, as the arrays that do not have one coordinate for each entry.
   *
   * @param areKept false where there is no ledger, to save the work
   */
  FieldOrigins(Prior prior, boolean areKept) {
    this.prior = prior;
    IntStream.Builder fieldCells = IntStream.builder();
    IntStream.Builder fieldCoordinates = IntStream.builder();
    for (Parameter parameter : prior.parameters()) {
      int[] own = areKept && parameter.size() > 1 ? prior.coordinatesOf(parameter) : new int[0];
      if (own.length > 0 && own.length != parameter.size()) {
        IntStream.range(parameter.offset(), parameter.offset() + parameter.size())
            .forEach(fieldCells);
        Arrays.stream(own).forEach(fieldCoordinates);
      }
    }
    cells = fieldCells.build().toArray();
    coordinates = fieldCoordinates.build().toArray();
    widths = cells.length == 0 ? new double[0] : prior.entryWidths();
    medians = cells.length == 0 ? new double[0] : prior.toPhysical(new double[prior.dimension()]);
  }

  double[] of(double[] position) {
    return Vectors.select(position, coordinates);
  }

  /**
   * Returns a z that gives x, if today's priors allow it.
   *
   * @param known x, with NaN for what the model never saw
   * @param origin what {@link #of} gave when the run was made
   */
  Optional<double[]> position(double[] known, double[] origin) {
    Optional<double[]> position = Optional.empty();
    if (origin.length > 0 && origin.length == coordinates.length) {
      position = fromOrigin(known, origin);
    }
    return position.isEmpty() && cells.length <= MOST_CELLS_INVERTED
        ? prior.toGaussian(known)
        : position;
  }

  private Optional<double[]> fromOrigin(double[] known, double[] origin) {
    double[] withoutFields = known.clone();
    Arrays.stream(cells).forEach(cell -> withoutFields[cell] = Double.NaN);
    return prior
        .toGaussian(withoutFields)
        .map(
            position -> {
              for (int i = 0; i < coordinates.length; i++) {
                position[coordinates[i]] = origin[i];
              }
              return position;
            })
        .filter(position -> agree(prior.toPhysical(position), known));
  }

  /** Far out in a skewed prior, the distance from the median is a better scale than the width. */
  private boolean agree(double[] parameters, double[] known) {
    return IntStream.range(0, known.length)
        .filter(entry -> !Double.isNaN(known[entry]))
        .allMatch(
            entry ->
                Math.abs(parameters[entry] - known[entry])
                    <= TOLERANCE
                        * Math.max(widths[entry], Math.abs(known[entry] - medians[entry])));
  }
}
