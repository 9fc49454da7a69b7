package org.rmlkit.internal.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rmlkit.internal.algebra.Vectors;
import org.rmlkit.internal.answer.Draws;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.ErrorGroup;
import org.rmlkit.internal.problem.observations.Observations;
import org.rmlkit.internal.statistics.Thinning;
import org.rmlkit.internal.table.Wording;
import org.rmlkit.internal.target.Likelihood;
import org.rmlkit.internal.target.Point;
import org.rmlkit.internal.target.Target;

/**
 * Finds an estimated sd that has fallen to nothing, because the model fits the data exactly. The
 * likelihood then has no upper limit, and the draws show only where the arithmetic ends.
 */
public final class CollapseRule {
  /**
   * A thousand roundings of a double: no measurement has so small a share of its value as error.
   */
  private static final double ROUNDING = 1e-13;

  /** An sd counts as fallen only if the priors' median gives a thousand times as much. */
  private static final double FALL = 1e-3;

  /** A row that misses by more sds than this is no part of an exact fit. */
  private static final double FITTED = 10;

  /** A collapse holds most draws, so a few show it. */
  private static final int DRAWS_TRIED = 21;

  /** More names would hide the advice. */
  private static final int MOST_NAMED = 3;

  private final Target target;
  private final Likelihood likelihood;
  private final Observations observations;
  private final double[] medians;

  /** For each row, the least error that could be real. */
  private final double[] floors;

  private CollapseRule(Target target) {
    this.target = target;
    likelihood = target.likelihood();
    observations = target.observations();
    medians = target.prior().toPhysical(new double[target.dimension()]);
    floors = likelihood.deviations(medians);
    Arrays.setAll(
        floors, row -> ROUNDING * Math.max(floors[row], Math.abs(observations.values()[row])));
  }

  /** Returns the reason, if the best run so far shows a collapse. More runs would not help then. */
  public static Optional<String> ofRuns(Target target) {
    return target
        .watch()
        .bestFit()
        .filter(best -> target.likelihood().estimatesNoise() && best.predicted().length > 0)
        .flatMap(best -> new CollapseRule(target).at(best));
  }

  /** Tells whether the best run's sd has fallen for any row, so that the draws are worth a look. */
  public static boolean isSuspected(Target target) {
    return target
        .watch()
        .bestFit()
        .filter(best -> target.likelihood().estimatesNoise())
        .filter(best -> new CollapseRule(target).hasFallen(best.parameters()))
        .isPresent();
  }

  private boolean hasFallen(double[] parameters) {
    return fallenRows(parameters, floors, FALL).findAny().isPresent();
  }

  /**
   * Returns the reason, if the runs or most of the draws show a collapse.
   *
   * @param isFinal whether the sampler ended by itself. Until then a stand-in's draws show nothing,
   *     since it may yet leave a spike that holds no mass.
   */
  public static Optional<String> of(Target target, Draws sample, boolean isFinal) {
    double[][] draws =
        isFinal || sample.approximation().isEmpty() ? sample.rows() : new double[0][];
    return ofRuns(target)
        .or(
            () ->
                target.likelihood().estimatesNoise() && draws.length > 0
                    ? new CollapseRule(target).among(draws)
                    : Optional.empty());
  }

  /**
   * As many rows as the model has unknowns can be met by chance. The density then has a spike at an
   * sd of 0, but one that holds no mass.
   */
  private Optional<String> at(Point best) {
    double[] residuals = likelihood.residuals(best.parameters(), best.predicted());
    IntStream exact =
        fallenRows(best.parameters(), floors, FALL)
            .filter(row -> Math.abs(residuals[row]) < FITTED);
    if (target.prior().isAtLimit(best.position())) {
      // A narrow log-normal prior ends above the floors, and then leaves residuals of about 0.
      double[] halves = Vectors.scaled(0.5, likelihood.deviations(medians));
      exact =
          IntStream.concat(
              exact,
              fallenRows(best.parameters(), halves, 1)
                  .filter(row -> Math.abs(residuals[row]) < FALL));
    }
    int[] rows = exact.distinct().sorted().toArray();
    return rows.length > target.modelCoordinates().length
        ? Optional.of(reason(rows))
        : Optional.empty();
  }

  private Optional<String> among(double[][] draws) {
    int[] tried = Thinning.indices(draws.length, DRAWS_TRIED);
    List<int[]> fallen =
        Arrays.stream(tried)
            .mapToObj(draw -> fallenRows(draws[draw], floors, FALL).toArray())
            .filter(rows -> rows.length > 0)
            .toList();
    return 2 * fallen.size() > tried.length ? Optional.of(reason(fallen.get(0))) : Optional.empty();
  }

  /** Returns the rows where a tiny miss is over one sd here, and usually under a share of one. */
  private IntStream fallenRows(double[] parameters, double[] tiny, double share) {
    double[] nearly = observations.values().clone();
    Arrays.setAll(nearly, row -> nearly[row] + tiny[row]);
    double[] here = likelihood.residuals(parameters, nearly);
    double[] usually = likelihood.residuals(medians, nearly);
    // A residual that overflows is NaN.
    return Arrays.stream(likelihood.fittedRows())
        .filter(row -> observations.censoring(row) == Censoring.NONE)
        .filter(row -> !(Math.abs(here[row]) < 1) && Math.abs(usually[row]) < share);
  }

  private String reason(int[] rows) {
    List<String> names = target.prior().entryNames();
    List<String> settings =
        observations.errorGroups().stream()
            .filter(
                group ->
                    Arrays.stream(group.rows())
                        .anyMatch(row -> Arrays.binarySearch(rows, row) >= 0))
            .map(ErrorGroup::entries)
            .flatMapToInt(Arrays::stream)
            .distinct()
            .mapToObj(names::get)
            .toList();
    return "The model fits %s exactly, so the estimated size of their errors (%s) collapses towards 0, and the spread of the draws means nothing. Give the data a known sd, or give that prior a 'min' above 0, such as the precision of the measurements."
        .formatted(Wording.count(rows.length, "observation"), Wording.list(settings, MOST_NAMED));
  }
}
