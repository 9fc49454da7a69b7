package org.rmlkit.internal.reading.observations;

import static org.rmlkit.internal.table.Wording.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.rmlkit.internal.problem.observations.Censoring;
import org.rmlkit.internal.problem.observations.ErrorCorrelation;
import org.rmlkit.internal.problem.observations.ErrorGroup;
import org.rmlkit.internal.problem.observations.ErrorWidth;
import org.rmlkit.spi.ErrorModel;

/**
 * The errors of one file, or of consecutive rows. As many rows as can be stay Gaussian with a known
 * sd, which is the cheaper form; the rest go into error groups.
 *
 * @param deviations for each row that has a value, the sd or else the typical size of its error
 * @param correlation how the known Gaussian errors are correlated, if they are
 */
record ItemErrors(
    double[] deviations, Optional<ErrorCorrelation> correlation, List<ErrorGroup> groups) {

  /**
   * Sorts the rows, and refuses a value that its error model cannot give.
   *
   * @param recipes one for each row that has a value
   * @param firstIndex the index of the first row among all the observations
   */
  static ItemErrors of(
      MeasuredValues measured,
      List<ErrorRecipe> recipes,
      Optional<ErrorSeries> series,
      int firstIndex,
      ErrorParameters parameters) {
    int[] fitted = measured.fitted();
    boolean isEstimatedSeries =
        series.isPresent()
            && (series.get().entries().findAny().isPresent()
                || !recipes.stream().allMatch(ErrorRecipe::isKnownGaussian));
    double[] deviations = new double[fitted.length];
    // Each set of parameters gets rows of r that carry the information on it.
    Map<List<Object>, List<Integer>> members = new LinkedHashMap<>();
    for (int i = 0; i < fitted.length; i++) {
      int row = fitted[i];
      ErrorRecipe recipe = recipes.get(i);
      check(measured, row, recipe, series);
      deviations[i] =
          recipe
              .typical()
              .gaussianSd()
              .orElseGet(() -> ErrorWidth.near(measured.values()[row], recipe.typical()));
      if (isEstimatedSeries || measured.isCensored(row) || !recipe.isKnownGaussian()) {
        List<Object> key = isEstimatedSeries ? List.of() : List.of(recipe.type(), recipe.entries());
        members.computeIfAbsent(key, unused -> new ArrayList<>()).add(i);
      }
      if (recipe.typical().isDiscrete() && measured.includeLimit().get(row)) {
        measured.values()[row] += measured.censorings().get(row) == Censoring.BELOW ? 1 : -1;
      }
    }
    List<ErrorGroup> groups = new ArrayList<>();
    for (List<Integer> indices : members.values()) {
      int[] rows = indices.stream().mapToInt(i -> firstIndex + fitted[i]).toArray();
      groups.add(group(rows, indices.stream().map(recipes::get).toList(), series));
    }
    return new ItemErrors(
        deviations,
        series.filter(unused -> !isEstimatedSeries).map(known -> known.at(parameters.medians())),
        groups);
  }

  private static void check(
      MeasuredValues measured, int row, ErrorRecipe recipe, Optional<ErrorSeries> series) {
    ErrorModel model = recipe.typical();
    String type = quote(recipe.type());
    if (series.isPresent() && !model.allowsCorrelation()) {
      throw series
          .get()
          .source()
          .invalid(
              "Errors of the type "
                  + type
                  + " cannot be correlated. Leave 'correlation' out, or use normal or lognormal errors.");
    }
    if (series.isPresent()) {
      refuseIfCensored(measured, row);
    }
    String value = quote(measured.cells().cell(row));
    if (measured.isCensored(row) && !model.allowsCensoring()) {
      throw measured
          .cells()
          .invalid(
              row,
              value
                  + " is censored, which errors of the type "
                  + type
                  + " do not allow. Leave the row out, or choose another type.");
    }
    Optional<String> objection = model.objectionTo(measured.values()[row]);
    if (objection.isPresent()) {
      throw measured
          .cells()
          .invalid(
              row, value + " cannot be a measurement with " + type + " errors. " + objection.get());
    }
    if (isBelowEveryCount(measured, row, model)) {
      throw measured
          .cells()
          .invalid(
              row,
              "No measurement with %s errors is %s. Write 0 for a count of none, or correct the limit."
                  .formatted(type, value));
    }
  }

  /** A low count is likeliest where 0 is predicted. */
  private static boolean isBelowEveryCount(MeasuredValues measured, int row, ErrorModel model) {
    double limit = measured.values()[row];
    return model.isDiscrete()
        && measured.censorings().get(row) == Censoring.BELOW
        && !measured.includeLimit().get(row)
        && model.logChanceBelow(limit, 0) == Double.NEGATIVE_INFINITY
        && model.logChanceBelow(limit, limit) == Double.NEGATIVE_INFINITY;
  }

  /** The chance of correlated errors beyond their limits has no closed form. */
  static void refuseIfCensored(MeasuredValues measured, int row) {
    if (measured.isCensored(row)) {
      throw measured
          .cells()
          .invalid(
              row,
              quote(measured.cells().cell(row))
                  + " is censored, and a censored value cannot have correlated errors. Move the censored rows to a file of their own, without the correlation.");
    }
  }

  private static ErrorGroup group(
      int[] rows, List<ErrorRecipe> recipes, Optional<ErrorSeries> series) {
    IdentityHashMap<ErrorRecipe, Integer> indices = new IdentityHashMap<>();
    List<ErrorRecipe> distinct = new ArrayList<>();
    for (ErrorRecipe recipe : recipes) {
      if (indices.putIfAbsent(recipe, distinct.size()) == null) {
        distinct.add(recipe);
      }
    }
    int[] indexByRow = recipes.stream().mapToInt(indices::get).toArray();
    Function<double[], ErrorModel[]> models =
        parameters -> {
          ErrorModel[] made = new ErrorModel[distinct.size()];
          Arrays.setAll(made, i -> distinct.get(i).at(parameters));
          ErrorModel[] byRow = new ErrorModel[rows.length];
          Arrays.setAll(byRow, i -> made[indexByRow[i]]);
          return byRow;
        };
    int[] entries =
        IntStream.concat(
                distinct.stream()
                    .flatMap(recipe -> recipe.entries().stream())
                    .mapToInt(Integer::intValue),
                series.stream().flatMapToInt(ErrorSeries::entries))
            .distinct()
            .sorted()
            .toArray();
    return new ErrorGroup(
        recipes.get(0).type(), rows, entries, models, series.map(line -> line::at));
  }
}
